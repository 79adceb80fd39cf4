<script lang="ts">
  import type { EntryDetail } from "../lib/types";

  const { entry }: { entry: EntryDetail } = $props();

  const signals = $derived(entry.severitySignals.map((signal) => `“${signal}”`).join(", "));
</script>

{#if entry.evidence}
  <figure data-severity={entry.severity}>
    <blockquote>{entry.evidence}</blockquote>
    <figcaption class="soft">
      Ranked {entry.severity}{entry.change === "changed" ? ", after an edit," : ""} for {signals}
    </figcaption>
  </figure>
{/if}

<style>
  figure {
    margin: 0 0 var(--s5);
    padding: var(--s3) var(--s4);
    border-left: 3px solid var(--warning);
    border-radius: 0 var(--radius) var(--radius) 0;
    background: var(--warning-wash);
  }

  [data-severity="BREAKING"] {
    border-color: var(--breaking);
    background: var(--breaking-wash);
  }

  blockquote {
    margin: 0 0 var(--s1);
    font-size: 14px;
  }

  figcaption {
    font-size: 12px;
  }
</style>
