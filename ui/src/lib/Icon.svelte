<script lang="ts">
  import { type IconName, PATHS } from "./icons";

  const { name, label, filled = false }: { name: IconName; label?: string; filled?: boolean } = $props();
</script>

<svg class={{ filled, busy: name === "busy" }} viewBox="0 0 16 16" role="img" aria-label={label} aria-hidden={!label}>
  <path d={PATHS[name]} />
</svg>

<style>
  svg {
    flex: none;
    width: var(--icon, 16px);
    height: var(--icon, 16px);
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  .filled {
    fill: currentColor;
  }

  @media (prefers-reduced-motion: no-preference) {
    .busy {
      animation: turn 1s linear infinite;
    }
  }

  @keyframes turn {
    to {
      rotate: 360deg;
    }
  }
</style>
