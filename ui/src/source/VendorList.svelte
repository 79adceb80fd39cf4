<script lang="ts">
  import { api } from "../lib/api";
  import { triage } from "../lib/triage.svelte";
  import type { Template } from "../lib/types";

  let { search, slug = $bindable() }: { search: string; slug: string | undefined } = $props();

  let templates = $state.raw<Template[]>([]);
  void triage.attempt(api.listTemplates()).then((all) => (templates = all ?? []));

  const wanted = $derived(search.trim().toLowerCase());
  const matches = $derived(templates.filter((it) => `${it.slug} ${it.name}`.toLowerCase().includes(wanted)));

  // Typing picks the best match, so that Enter adds it.
  $effect(() => {
    if (wanted) slug = (matches.find((it) => it.slug === wanted) ?? matches[0])?.slug;
  });
</script>

<div role="radiogroup" aria-label="Vendors">
  {#each matches as template (template.slug)}
    <label>
      <input type="radio" name="template" value={template.slug} bind:group={slug} />
      {template.name}
      <span class="truncate soft">{new URL(template.url).host}</span>
    </label>
  {:else}
    <p class="soft">No built-in vendor matches. Paste the address of its changelog or feed instead.</p>
  {/each}
</div>

<style>
  div {
    max-height: 200px;
    padding: var(--s1);
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  label,
  p {
    display: flex;
    gap: var(--s2);
    align-items: center;
    padding: 5px var(--s2);
    border-radius: 4px;
  }

  label {
    white-space: nowrap;
  }

  label:hover {
    background: var(--hover);
  }

  label:has(:checked) {
    background: var(--accent-wash);
  }

  input {
    margin: 0;
    accent-color: var(--accent);
  }

  span {
    margin-left: auto;
    font-size: 12px;
  }
</style>
