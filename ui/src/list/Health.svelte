<script lang="ts">
  import Banner from "../lib/Banner.svelte";
  import type { Source } from "../lib/types";
  import { setPaused } from "../source/changes";
  import { app } from "../state/app.svelte";
  import { isFailing } from "../state/stored.svelte";

  /** `sources` are those whose entries the list can hold. */
  const { sources }: { sources: Source[] } = $props();

  const [first, ...others] = $derived(sources.filter(isFailing));
</script>

{#if app.source?.problem}
  {@const { name, problem } = app.source}
  <Banner text={problem.message} warns>
    <button class="button" onclick={() => (app.dialog = "edit")}>Edit source</button>
    <button class="button" disabled={app.progress !== null} onclick={() => app.check(name)}>Try again</button>
  </Banner>
{:else if first}
  <Banner
    text="{first.name}{others.length > 0 ? ` and ${String(others.length)} more` : ''} may be missing entries."
    warns
  >
    <button class="button" onclick={() => app.showList({ source: first.name })}>See why</button>
  </Banner>
{/if}

{#if app.source?.status === "paused"}
  {@const source = app.source}
  <Banner text="Checks are paused.">
    <button class="button" onclick={() => setPaused(source, false)}>Resume</button>
  </Banner>
{:else if app.source && !app.source.nextRunAt}
  <Banner text="Not on a schedule: checked only when you ask." />
{/if}
