<script lang="ts">
  import type { Snippet } from "svelte";
  import { triage } from "../lib/triage.svelte";
  import type { EntryQuery } from "../lib/types";

  interface Props {
    view: EntryQuery;
    label: string;
    /** How many of its entries are unseen. */
    count: number;
    urgent?: boolean;
    /** The icon. */
    children: Snippet;
  }

  const { view, label, count, urgent = false, children }: Props = $props();

  const current = $derived(triage.view.source === view.source && triage.view.severity === view.severity);
</script>

<li>
  <button aria-current={current} title={label} onclick={() => triage.show(view)}>
    {@render children()}
    <span class="label truncate">{label}</span>
    {#if count > 0}<span class={["count", { urgent }]}>{count}</span>{/if}
  </button>
</li>

<style>
  button {
    display: flex;
    gap: var(--s2);
    align-items: center;
    width: 100%;
    height: 28px;
    padding: 0 var(--s2);
    border-radius: var(--radius);
    color: var(--text-soft);
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-current="true"] {
    background: var(--accent-wash);
    color: var(--accent-text);
  }

  .label {
    flex: 1;
    color: var(--text);
  }

  .count {
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  .urgent {
    color: var(--breaking);
    font-weight: 650;
  }
</style>
