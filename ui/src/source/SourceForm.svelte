<script lang="ts">
  import { untrack } from "svelte";
  import { api } from "../lib/api";
  import Dialog from "../lib/Dialog.svelte";
  import { triage } from "../lib/triage.svelte";
  import type { Settings, Source } from "../lib/types";
  import SelectorFields from "./SelectorFields.svelte";
  import VendorList from "./VendorList.svelte";

  /** Edits `source`, or without one adds a source. */
  const { source, onclose }: { source?: Source; onclose: () => void } = $props();

  const before = untrack(() => source);
  let name = $state(before?.name ?? "");
  let target = $state(before?.settings.url ?? "");
  let settings = $state<Settings>({ ...before?.settings });

  const isAddress = $derived(/[:/]|\w\.\w/.test(target));

  function chosen(): Settings {
    const typed = target.trim();
    const template = isAddress ? before?.settings.template : (settings.template ?? typed);
    const fields = Object.entries({ ...settings, template, url: isAddress ? typed : "" });
    return Object.fromEntries(fields.filter(([, value]) => value));
  }

  async function save() {
    const saved = before
      ? await api.editSource(before.name, { name, settings: chosen() })
      : await api.addSource({ name, settings: chosen(), schedule: "hourly" });
    await triage.show({ source: saved.name });
  }
</script>

<Dialog title={before ? "Edit source" : "Add source"} action={before ? "Save" : "Add"} onsubmit={save} {onclose}>
  <label class="field">
    Vendor or address
    <input
      name="target"
      bind:value={target}
      required={!settings.template}
      placeholder="Search the vendors, or paste a changelog’s address"
      autocomplete="off"
      spellcheck="false"
    />
  </label>
  {#if !isAddress}<VendorList search={target} bind:slug={settings.template} />{/if}
  <label class="field">
    Name
    <input name="name" bind:value={name} required={!!before} placeholder="Optional" autocomplete="off" />
  </label>
  {#if isAddress}<SelectorFields bind:settings />{/if}
</Dialog>
