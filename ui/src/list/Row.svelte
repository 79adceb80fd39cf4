<script lang="ts">
  import { daysUntil, formatDay, formatDue } from "../lib/format";
  import SeverityMark from "../lib/SeverityMark.svelte";
  import { triage } from "../lib/triage.svelte";
  import type { EntryRow } from "../lib/types";

  const { row }: { row: EntryRow } = $props();

  const selected = $derived(row.id === triage.selectedId);
  const unseen = $derived(!row.seen && !row.muted);
  const excerpt = $derived(row.excerpt.replace(/^\s*- /gm, "").replace(`${row.title}\n`, ""));

  function follow(button: HTMLElement) {
    if (selected) button.focus();
  }
</script>

<li>
  <button
    class={{ unseen }}
    aria-current={selected}
    tabindex={selected || !triage.selectedId ? 0 : -1}
    onclick={() => triage.select(row.id)}
    {@attach follow}
  >
    {#if unseen}<span class="dot" role="img" aria-label="Unseen"></span>{/if}
    <span class="facts soft">
      <SeverityMark severity={row.severity} />
      <span class="source truncate">{row.source}</span>
      {#if row.deadline && daysUntil(row.deadline) >= 0}<span class="due">due {formatDue(row.deadline)}</span>{/if}
      {#if row.muted}<span>Muted</span>{/if}
      {#if row.change === "changed"}<span>Edited</span>{/if}
      {#if row.date}<time datetime={row.date}>{formatDay(row.date)}</time>{/if}
    </span>
    <span class="title truncate">{row.title}</span>
    {#if excerpt && excerpt !== row.title}<span class="truncate soft">{excerpt}</span>{/if}
  </button>
</li>

<style>
  button {
    position: relative;
    display: grid;
    gap: 1px;
    width: 100%;
    padding: var(--s2) var(--s4) 9px var(--s5);
    border-bottom: 1px solid var(--line);
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-current="true"] {
    outline: none;
    background: var(--accent-wash);
    box-shadow: inset 2px 0 var(--accent);
  }

  .dot {
    position: absolute;
    top: 32px;
    left: 10px;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--accent);
  }

  .facts {
    display: flex;
    gap: var(--s2);
    align-items: center;
    min-width: 0;
    font-size: 12px;
    white-space: nowrap;
  }

  .source {
    flex: 1;
  }

  .due {
    color: var(--breaking);
  }

  .unseen .title {
    font-weight: 600;
  }
</style>
