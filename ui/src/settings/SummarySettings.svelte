<script lang="ts">
  import { untrack } from "svelte";
  import { api, asError } from "../lib/api";
  import { triage } from "../lib/triage.svelte";
  import type { LlmSettings } from "../lib/types";

  const { saved }: { saved: LlmSettings } = $props();

  let { enabled, baseUrl, model, dailyCap } = $state(untrack(() => saved));
  let key = $state("");
  let busy = $state(false);
  let outcome = $state<{ text: string; failed: boolean } | null>(null);

  const hasKey = $derived(saved.hasKey && baseUrl === saved.baseUrl);

  async function attempt(work: () => Promise<string>) {
    busy = true;
    outcome = await work().then(
      (text) => ({ text, failed: false }),
      (thrown: unknown) => ({ text: asError(thrown).message, failed: true }),
    );
    busy = false;
  }

  async function save() {
    triage.llm = await api.editLlm({ enabled, baseUrl, model, dailyCap, key: key || undefined });
    [key, baseUrl] = ["", triage.llm.baseUrl];
    return "Saved.";
  }

  async function test() {
    await save();
    return `It works. Generated sample: ${await api.testLlm()}`;
  }

  async function deleteKey() {
    triage.llm = await api.editLlm({ key: "" });
    return "The key is deleted.";
  }

  function reveal(line: HTMLElement) {
    line.scrollIntoView({ block: "nearest" });
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void attempt(save);
  }
</script>

<section aria-labelledby="summaries">
  <h3 id="summaries">Summaries</h3>
  <p class="hint">
    New entries are sent to an OpenAI-compatible endpoint, which can be a local one. It never decides a severity.
  </p>
  <form class="folded" {onsubmit}>
    <label class="choice wide">
      <input type="checkbox" name="enabled" bind:checked={enabled} />Summarise new entries
    </label>
    <label class="field wide">Endpoint<input name="baseUrl" bind:value={baseUrl} required spellcheck="false" /></label>
    <label class="field">Model<input bind:value={model} required spellcheck="false" /></label>
    <label class="field">
      Most summaries a day<input type="number" min="0" max="1000000" bind:value={dailyCap} required />
    </label>
    <label class="field wide">
      Key
      <input
        type="password"
        name="key"
        bind:value={key}
        placeholder={hasKey ? "Kept in your keyring" : "A local endpoint may need none"}
        autocomplete="off"
      />
    </label>
    <div class="actions wide">
      <button class="button" type="submit" disabled={busy}>Save</button>
      <button class="button" type="button" disabled={busy} onclick={() => attempt(test)}>Save and test</button>
      {#if hasKey}<button class="button danger" type="button" disabled={busy} onclick={() => attempt(deleteKey)}>
          Delete key
        </button>{/if}
    </div>
    {#if outcome}
      <p class={["wide", { problem: outcome.failed }]} role="status" {@attach reveal}>
        {outcome.text}
      </p>
    {/if}
  </form>
</section>

<style>
  .actions {
    display: flex;
    gap: var(--s2);
  }
</style>
