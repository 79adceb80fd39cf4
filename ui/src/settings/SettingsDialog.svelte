<script lang="ts">
  import Dialog from "../lib/Dialog.svelte";
  import { triage } from "../lib/triage.svelte";
  import RuleList from "./RuleList.svelte";
  import SummarySettings from "./SummarySettings.svelte";

  const { onclose }: { onclose: () => void } = $props();
</script>

<Dialog title="Settings" {onclose}>
  <RuleList />
  {#if triage.llm}<SummarySettings saved={triage.llm} />{/if}
</Dialog>
