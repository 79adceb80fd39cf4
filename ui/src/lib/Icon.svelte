<script lang="ts">
  import { type IconName, PATHS } from "./icons";

  const { name, label }: { name: IconName; label?: string } = $props();
</script>

<svg viewBox="0 0 16 16" role="img" aria-label={label} aria-hidden={!label}><path d={PATHS[name]} /></svg>

<style>
  svg {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
