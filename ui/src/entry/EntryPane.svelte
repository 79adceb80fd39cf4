<script lang="ts">
  import { api } from "../lib/api";
  import { formatDay } from "../lib/format";
  import Icon from "../lib/Icon.svelte";
  import Placeholder from "../lib/Placeholder.svelte";
  import SeverityMark from "../lib/SeverityMark.svelte";
  import { triage } from "../lib/triage.svelte";
  import Body from "./Body.svelte";
  import Reason from "./Reason.svelte";

  const entry = $derived(triage.entry);

  const openLink = (url: string) => triage.attempt(api.openLink(url));
</script>

<section aria-label="Entry">
  {#if entry}
    <header>
      <SeverityMark severity={entry.severity} />
      <span class="source truncate soft">{entry.source}</span>
      <button class="button" title={entry.url} onclick={() => openLink(entry.url)}>
        <Icon name="external" />Open in browser
      </button>
    </header>
    {#key entry.id}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, which the keyboard has to be able to do) -->
      <article tabindex="0">
        <h1>{entry.title}</h1>
        <p class="facts soft">
          {#if entry.date}<time datetime={entry.date}>{formatDay(entry.date, "long")}</time>{/if}
          {#each new Set(entry.labels) as label (label)}<span class="label">{label}</span>{/each}
        </p>
        <Reason {entry} />
        <Body html={entry.html} onlink={openLink} />
      </article>
    {/key}
  {:else if triage.page?.rows.length}
    <Placeholder title="No entry selected">
      <p>Choose one from the list, or move through it with J and K.</p>
    </Placeholder>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  header {
    display: flex;
    flex: none;
    gap: var(--s3);
    align-items: center;
    height: var(--bar);
    padding: 0 var(--s3) 0 var(--s6);
    border-bottom: 1px solid var(--line);
  }

  .source {
    flex: 1;
  }

  article {
    flex: 1;
    padding: var(--s5) max(var(--s6), 100% - 740px) var(--s6) var(--s6);
    overflow-y: auto;
    overflow-wrap: anywhere;
  }

  h1 {
    font-size: 22px;
    font-weight: 650;
    letter-spacing: -0.01em;
    line-height: 1.25;
  }

  .facts {
    display: flex;
    flex-wrap: wrap;
    gap: var(--s1) var(--s2);
    align-items: center;
    margin: var(--s2) 0 var(--s5);
  }

  .label {
    padding: 0 var(--s2);
    border: 1px solid var(--line);
    border-radius: 10px;
    font-size: 12px;
  }
</style>
