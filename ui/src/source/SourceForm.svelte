<script lang="ts">
  import { untrack } from "svelte";
  import { api } from "../lib/api";
  import Dialog from "../lib/Dialog.svelte";
  import { triage } from "../lib/triage.svelte";
  import type { Settings, Source } from "../lib/types";
  import ReadingOptions from "./ReadingOptions.svelte";
  import RecipeFields from "./RecipeFields.svelte";
  import VendorList from "./VendorList.svelte";

  /** Edits `source`, or without one adds a source. */
  const { source, onclose }: { source?: Source; onclose: () => void } = $props();

  const before = untrack(() => source);
  let name = $state(before?.name ?? "");
  let target = $state(before?.settings.url ?? "");
  let scheduled = $state(before?.schedule !== "manual");
  let settings = $state<Settings>({ ...before?.settings });

  const isAddress = $derived(/[:/]|\w\.\w/.test(target));
  const twin = $derived(triage.sources?.find((other) => other.name !== before?.name && other.url === target.trim()));

  function chosen(): Settings {
    const typed = target.trim();
    const template = isAddress ? before?.settings.template : (settings.template ?? typed);
    const fields = Object.entries<unknown>({ ...settings, template, url: isAddress ? typed : "" });
    return Object.fromEntries(fields.filter(([, value]) => value !== "" && value !== null));
  }

  async function save() {
    const fields = { name, settings: chosen(), schedule: scheduled ? "hourly" : "manual" } as const;
    const saved = await (before ? api.editSource(before.name, fields) : api.addSource(fields));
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
    {#if twin}<span class="hint" role="status">You already watch this address, as “{twin.name}”.</span>{/if}
  </label>
  {#if !isAddress}<VendorList search={target} bind:slug={settings.template} />{/if}
  <label class="field">
    Name
    <input name="name" bind:value={name} required={!!before} placeholder="Optional" autocomplete="off" />
  </label>
  {#if before}
    <label class="choice"><input type="checkbox" name="scheduled" bind:checked={scheduled} />Check it every hour</label>
  {/if}
  {#if isAddress}<RecipeFields bind:settings detected={before?.recipe ?? null} />{/if}
  <ReadingOptions bind:settings />
</Dialog>
