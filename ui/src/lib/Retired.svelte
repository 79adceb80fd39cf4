<script lang="ts">
  import type { Retirement } from "./types";

  const { retirement }: { retirement: Retirement } = $props();
</script>

<code>{retirement.subject}</code>
{#if retirement.replacement}
  <span class="soft" role="img" aria-label="replaced by">→</span>
  <code>{retirement.replacement}</code>
{/if}
