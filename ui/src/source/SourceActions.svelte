<script lang="ts">
  import { api } from "../lib/api";
  import Dialog from "../lib/Dialog.svelte";
  import IconButton from "../lib/IconButton.svelte";
  import { triage } from "../lib/triage.svelte";
  import type { Source } from "../lib/types";
  import SourceForm from "./SourceForm.svelte";

  let { source, editing = $bindable() }: { source: Source; editing: boolean } = $props();

  let removing = $state(false);
  const paused = $derived(source.status === "paused");

  const close = () => (editing = removing = false);
</script>

<IconButton icon="edit" label="Edit source" onclick={() => (editing = true)} />
<IconButton
  icon={paused ? "play" : "pause"}
  label={paused ? "Resume checks" : "Pause checks"}
  onclick={() => triage.attempt(api.editSource(source.name, { paused: !paused }))}
/>
<IconButton icon="trash" label="Remove source" onclick={() => (removing = true)} />

{#if editing}
  <SourceForm {source} onclose={close} />
{:else if removing}
  <Dialog
    title="Remove {source.name}?"
    action="Remove"
    destructive
    onsubmit={() => api.removeSource(source.name)}
    onclose={close}
  >
    <p>Its entries are deleted with it. To keep them and stop the checks, pause it instead.</p>
  </Dialog>
{/if}
