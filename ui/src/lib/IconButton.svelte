<script lang="ts">
  import Icon from "./Icon.svelte";
  import type { IconName } from "./icons";

  interface Props {
    icon: IconName;
    label: string;
    id?: string;
    /** The key that does the same. */
    key?: string;
    disabled?: boolean;
    /** For a button that is on or off. */
    pressed?: boolean;
    onclick: () => unknown;
  }

  const { icon, label, id, key, disabled = false, pressed, onclick }: Props = $props();
</script>

<button
  {id}
  class="button quiet"
  type="button"
  title={key ? `${label} (${key})` : label}
  aria-label={label}
  aria-pressed={pressed}
  {disabled}
  {onclick}
>
  <Icon name={icon} filled={pressed} />
</button>

<style>
  .button[aria-pressed="true"] {
    color: var(--accent-text);
  }
</style>
