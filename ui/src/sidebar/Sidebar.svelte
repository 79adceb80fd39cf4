<script lang="ts">
  import { formatTime } from "../lib/format";
  import Icon from "../lib/Icon.svelte";
  import IconButton from "../lib/IconButton.svelte";
  import { triage } from "../lib/triage.svelte";
  import type { Source } from "../lib/types";
  import ViewLink from "./ViewLink.svelte";

  const { sources, onadd, onsettings }: { sources: Source[]; onadd: () => void; onsettings: () => void } = $props();

  const total = (count: (source: Source) => number) => sources.reduce((sum, source) => sum + count(source), 0);

  const initial = (name: string) => /\p{L}|\p{N}/u.exec(name)?.[0];

  const status = $derived.by(() => {
    if (triage.progress) return `Checking ${String(triage.progress.done)} of ${String(triage.progress.total)}…`;
    const latest = sources
      .flatMap((source) => source.lastCheckedAt ?? [])
      .toSorted()
      .at(-1);
    return triage.outcome ?? (latest ? `Checked ${formatTime(latest)}` : "Not checked yet");
  });
</script>

<nav aria-label="Views and sources">
  <ul>
    <ViewLink view={{}} label="All entries" count={total((source) => source.unseen)}><Icon name="inbox" /></ViewLink>
    <ViewLink view={{ severity: "BREAKING" }} label="Breaking" count={total((source) => source.unseenBreaking)} urgent>
      <Icon name="diamond" />
    </ViewLink>
  </ul>

  <div class="heading">
    <h2>Sources</h2>
    <IconButton icon="plus" label="Add source" onclick={onadd} />
  </div>
  <ul class="sources">
    {#each sources as source (source.name)}
      <ViewLink view={{ source: source.name }} label={source.name} count={source.unseen}>
        {#if source.problem}
          <span class="failing"><Icon name="alert" label="Failing" /></span>
        {:else if !source.nextRunAt}
          <Icon name="pause" label="Not on a schedule" />
        {:else}
          <span class="initial" aria-hidden="true">{initial(source.name)}</span>
        {/if}
      </ViewLink>
    {/each}
  </ul>

  <footer>
    <span class="truncate soft" role="status">{status}</span>
    <IconButton icon="refresh" label="Check now" disabled={triage.progress !== null} onclick={() => triage.check()} />
    <IconButton icon="settings" label="Settings" onclick={onsettings} />
  </footer>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(190px, 18vw, 240px);
    padding-top: 10px;
    border-right: 1px solid var(--line);
    background: var(--surface-side);
  }

  ul {
    margin: 0;
    padding: 0 var(--s2);
    list-style: none;
  }

  .sources {
    flex: 1;
    overflow-y: auto;
  }

  .heading,
  footer {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 0 var(--s2) 0 var(--s4);
  }

  .heading {
    margin-top: var(--s4);
  }

  h2 {
    color: var(--text-soft);
    font-size: 12px;
    font-weight: 600;
  }

  .failing {
    display: flex;
    color: var(--warning);
  }

  .initial {
    flex: none;
    width: 16px;
    border-radius: 4px;
    background: var(--line);
    font-size: 10px;
    font-weight: 650;
    line-height: 16px;
    text-align: center;
    text-transform: uppercase;
  }

  footer span {
    flex: 1;
  }

  footer {
    height: 44px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
</style>
