<script lang="ts">
  import type { Snippet } from "svelte";
  import Icon from "./Icon.svelte";
  import type { IconName } from "./icons";

  const { icon, title, children }: { icon?: IconName; title: string; children?: Snippet } = $props();
</script>

<div class="placeholder">
  {#if icon}<span class="icon"><Icon name={icon} /></span>{/if}
  <h2>{title}</h2>
  {@render children?.()}
</div>

<style>
  .placeholder {
    display: grid;
    flex: 1;
    gap: var(--s3);
    place-content: center;
    justify-items: center;
    padding: var(--s5);
    color: var(--text-soft);
    text-align: center;
  }

  .placeholder > :global(p) {
    max-width: 44ch;
    overflow-wrap: anywhere;
  }

  .icon {
    --icon: 28px;
    display: flex;
    opacity: 0.6;
  }

  h2 {
    color: var(--text);
    font-size: 15px;
    font-weight: 600;
  }
</style>
