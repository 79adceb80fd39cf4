<script lang="ts">
  import { api } from "../lib/api";
  import Icon from "../lib/Icon.svelte";
  import IconButton from "../lib/IconButton.svelte";
  import { type Filters, list } from "../state/list.svelte";
  import { stored } from "../state/stored.svelte";

  let isOpen = $state(false);

  const { text, ...filters } = $derived(list.filters);
  const isNarrowed = $derived(Object.values(filters).some(Boolean));

  /** A field's getter and setter. */
  function set<Field extends keyof Filters>(field: Field) {
    return (value: Filters[Field] | "") =>
      list.change({ filters: { ...list.filters, [field]: value === "" ? undefined : value } });
  }

  function onkeydown(event: KeyboardEvent) {
    if (!["Escape", "Enter", "ArrowDown"].includes(event.key) || event.isComposing) return;
    event.preventDefault();
    if (event.key === "Escape") void set("text")("");
    else void list.refresh().then(() => list.open(0));
    (document.getElementById("rows") ?? document.getElementById("filters"))?.focus();
  }

  function toggle() {
    isOpen = !isOpen && !isNarrowed;
    if (isNarrowed) void list.change({ filters: { text } });
  }

  function focusFirst(fields: HTMLElement) {
    fields.querySelector("select")?.focus();
  }

  function leaveOnEscape(event: KeyboardEvent) {
    if (event.key === "Escape") document.getElementById("filters")?.focus();
  }
</script>

<search>
  <div class="line">
    <Icon name="search" />
    <input
      id="search"
      aria-label="Search"
      placeholder="Search: +must -not &quot;a phrase&quot;"
      autocomplete="off"
      spellcheck="false"
      bind:value={() => text ?? "", set("text")}
      {onkeydown}
    />
    <IconButton
      id="filters"
      icon="filter"
      label={isNarrowed ? "Clear the filters" : "Filters"}
      key="F"
      pressed={isOpen || isNarrowed}
      onclick={toggle}
    />
  </div>
  {#if isOpen || isNarrowed}
    <div class="field filters" role="presentation" onkeydown={leaveOnEscape} {@attach focusFirst}>
      <select aria-label="Severity" bind:value={() => filters.severity ?? "", set("severity")}>
        <option value="">Any severity</option>
        <option value="WARNING">WARNING and up</option>
        <option value="BREAKING">BREAKING</option>
      </select>
      <select
        aria-label="Source"
        disabled={!!list.scope.source}
        bind:value={() => list.query.source ?? "", set("source")}
      >
        <option value="">Any source</option>
        {#each stored.sources ?? [] as { name } (name)}<option>{name}</option>{/each}
      </select>
      <select aria-label="Tag" bind:value={() => filters.tag ?? "", set("tag")}>
        <option value="">Any tag</option>
        {#await api.listTags() then tags}{#each tags.toSorted() as tag (tag)}<option>{tag}</option>{/each}{/await}
      </select>
      <select aria-label="Order" bind:value={() => list.order, (order) => list.change({ order })}>
        <option value="severity">Most severe first</option>
        <option value="date">Newest first</option>
      </select>
      <label class="hint">
        From<input type="date" max="9999-12-31" name="since" bind:value={() => filters.since ?? "", set("since")} />
      </label>
      <label class="hint">
        To<input type="date" max="9999-12-31" name="until" bind:value={() => filters.until ?? "", set("until")} />
      </label>
    </div>
  {/if}
</search>

<style>
  search {
    display: block;
    border-bottom: 1px solid var(--line);
  }

  .line {
    display: flex;
    gap: var(--s2);
    align-items: center;
    height: 36px;
    padding: 0 var(--s2) 0 var(--s4);
    color: var(--text-soft);
  }

  .line:has(input:focus) {
    color: var(--accent-text);
    box-shadow: 0 1px var(--accent);
  }

  #search {
    flex: 1;
    min-width: 0;
    height: 100%;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
    color: var(--text);
  }

  .filters {
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 6px;
    padding: var(--s1) var(--s3) var(--s3) var(--s4);
    font-size: 12px;
  }

  .filters :is(input, select) {
    min-height: 26px;
    padding-block: 2px;
    color: var(--text);
  }

  label {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
</style>
