import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [svelte()],
  // The window's content security policy allows no `data:` address.
  build: { assetsInlineLimit: 0 },
  logLevel: "warn",
});
