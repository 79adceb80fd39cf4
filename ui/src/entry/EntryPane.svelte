<script lang="ts">
  import { api } from "../lib/api";
  import { formatDay } from "../lib/format";
  import Icon from "../lib/Icon.svelte";
  import Placeholder from "../lib/Placeholder.svelte";
  import SeverityMark from "../lib/SeverityMark.svelte";
  import { triage } from "../lib/triage.svelte";
  import Body from "./Body.svelte";
  import Facts from "./Facts.svelte";
  import Reason from "./Reason.svelte";

  const entry = $derived(triage.entry);

  const openLink = (url: string) => triage.attempt(api.openLink(url));
</script>

<section aria-label="Entry">
  {#if entry}
    <header>
      <SeverityMark severity={entry.severity} />
      <span class="source truncate soft">{entry.source}</span>
      <label class="field">
        <select
          aria-label="Correct the severity"
          bind:value={
            () => (entry.basis === "correction" ? entry.severity : null),
            (severity) => triage.update(api.correctEntry(entry.id, severity))
          }
        >
          <option value={null}>{entry.basis === "correction" ? "Automatic" : "Correct…"}</option>
          {#each ["BREAKING", "WARNING", "INFO"] as const as severity (severity)}<option value={severity}>
              {severity}
            </option>{/each}
        </select>
      </label>
      <button class="button" title={entry.url} onclick={() => openLink(entry.url)}>
        <Icon name="external" />Open
      </button>
    </header>
    {#key entry.id}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, which the keyboard has to be able to do) -->
      <article tabindex="0">
        <h1>{entry.title}</h1>
        <p class="facts soft">
          {#if entry.date}<time datetime={entry.date}>{formatDay(entry.date, "long")}</time>{/if}
          {#each new Set( [...entry.labels, ...entry.tags.filter((tag) => !entry.labels.some((label) => label.toLowerCase() === tag))] ) as label (label)}<span
              class="label"
            >
              {label}
            </span>{/each}
        </p>
        <Reason {entry} />
        <Facts {entry} />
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
    gap: var(--s2);
    align-items: center;
    height: var(--bar);
    padding: 0 var(--s3) 0 var(--s6);
    border-bottom: 1px solid var(--line);
  }

  .field select {
    min-height: 28px;
    padding: 0 var(--s5) 0 var(--s2);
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
