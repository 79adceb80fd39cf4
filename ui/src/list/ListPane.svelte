<script lang="ts">
  import { api } from "../lib/api";
  import IconButton from "../lib/IconButton.svelte";
  import Placeholder from "../lib/Placeholder.svelte";
  import { triage } from "../lib/triage.svelte";
  import SourceActions from "../source/SourceActions.svelte";
  import Row from "./Row.svelte";

  let editing = $state(false);

  const title = $derived(triage.view.source ?? (triage.view.severity ? "Breaking" : "All entries"));
  const rows = $derived(triage.page?.rows ?? []);
  const inView = $derived(triage.source ? [triage.source] : (triage.sources ?? []));
  const failing = $derived(inView.filter((source) => source.problem));
  const awaitsFirstCheck = $derived(inView.some((source) => !source.lastCheckedAt && source.nextRunAt));

  function onscroll({ currentTarget: list }: { currentTarget: HTMLElement }) {
    if (list.scrollTop + 3 * list.clientHeight > list.scrollHeight) void triage.showMore();
  }
</script>

<section aria-label="Entries">
  <header>
    <h1 class="truncate">{title}</h1>
    {#if triage.source}<SourceActions source={triage.source} bind:editing />{/if}
    <IconButton
      icon="seen"
      label="Mark all as seen"
      disabled={rows.length === 0}
      onclick={() => triage.attempt(api.markAllSeen(triage.view))}
    />
  </header>

  {#if failing[0]}
    {@const first = failing[0]}
    <div class="problem" role="status">
      {#if triage.source}
        <p>{first.problem?.message}</p>
        <span class="fixes">
          <button class="button" onclick={() => (editing = true)}>Edit source</button>
          <button class="button" disabled={triage.progress !== null} onclick={() => triage.check(first.name)}>
            Try again
          </button>
        </span>
      {:else}
        <p>{first.name}{failing.length > 1 ? ` and ${String(failing.length - 1)} more` : ""} may be missing entries.</p>
        <button class="button" onclick={() => triage.show({ source: first.name })}>See why</button>
      {/if}
    </div>
  {/if}

  {#if triage.source && !triage.source.nextRunAt}
    <p class="notice soft">
      {triage.source.status === "paused" ? "Paused." : "Not on a schedule: checked only when you ask."}
    </p>
  {/if}

  {#if rows.length > 0}
    {#key triage.view}
      <ul {onscroll}>
        {#each rows as row (row.id)}<Row {row} />{/each}
      </ul>
    {/key}
  {:else if awaitsFirstCheck}
    <Placeholder title="Reading the changelog…"><p>Its entries will appear here in a moment.</p></Placeholder>
  {:else if triage.view.severity}
    <Placeholder title="No breaking changes"><p>You will be notified when one is announced.</p></Placeholder>
  {:else}
    <Placeholder title="No entries yet">
      <p>{failing[0] ? "Check the address, or try again later." : "Use “Check now” to read the changelog."}</p>
    </Placeholder>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(310px, 32vw, 440px);
    border-right: 1px solid var(--line);
  }

  header {
    display: flex;
    flex: none;
    align-items: center;
    height: var(--bar);
    padding: 0 var(--s2) 0 var(--s5);
    border-bottom: 1px solid var(--line);
  }

  h1 {
    flex: 1;
    font-size: 14px;
    font-weight: 600;
  }

  .problem {
    display: flex;
    flex-wrap: wrap;
    gap: var(--s2);
    align-items: center;
    justify-content: space-between;
    padding: var(--s2) var(--s4) var(--s2) var(--s5);
    border-bottom: 1px solid var(--line);
    background: var(--warning-wash);
    overflow-wrap: anywhere;
  }

  .fixes {
    display: flex;
    gap: var(--s2);
  }

  .notice {
    padding: var(--s2) var(--s5);
    border-bottom: 1px solid var(--line);
    background: var(--surface-side);
  }

  ul {
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
</style>
