<script lang="ts">
  import Icon from "./Icon.svelte";
  import type { IconName } from "./icons";

  interface Props {
    icon: IconName;
    label: string;
    disabled?: boolean;
    onclick: () => unknown;
  }

  const { icon, label, disabled = false, onclick }: Props = $props();
</script>

<button class="button quiet" type="button" title={label} aria-label={label} {disabled} {onclick}>
  <Icon name={icon} />
</button>
