<script lang="ts">
  import { untrack } from "svelte";
  import { api, asError } from "../lib/api";
  import Dialog from "../lib/Dialog.svelte";
  import Form from "../lib/Form.svelte";
  import Placeholder from "../lib/Placeholder.svelte";
  import type { Page } from "../lib/types";
  import { compact, type Draft, Preview } from "../source/draft.svelte";
  import PreviewList from "../source/PreviewList.svelte";
  import SelectorFields from "../source/SelectorFields.svelte";
  import PageView from "./PageView.svelte";
  import { Picking } from "./picking.svelte";
  import Tools from "./Tools.svelte";

  const FIELDS = ["selector", "titleSelector", "dateSelector", "contentSelector"] as const;

  const { draft = $bindable() }: { draft: Draft } = $props();

  const before = untrack(() => draft.settings);
  const preview = new Preview();
  const picking = new Picking();
  picking.recipe = Object.fromEntries(FIELDS.map((field) => [field, before[field]]));

  let page = $state.raw<Page>();
  let problem = $state<string>();
  let isStyled = $state(true);

  api.fetchPage(before).then(
    (fetched) => (page = fetched),
    (thrown: unknown) => (problem = asError(thrown).message),
  );

  const settings = $derived.by(() => {
    const isPicked = picking.earlier.length > 0;
    // Those options were for the selector that the clicks have replaced.
    const outdated = isPicked ? { needsDateOrVersion: undefined, splitDays: undefined, linkSelector: undefined } : {};
    return compact({
      ...before,
      ...outdated,
      ...Object.fromEntries(FIELDS.map((field) => [field, picking.recipe[field]])),
    });
  });

  const read = (again = false) => page && preview.show(settings, { page, again });

  $effect(() => {
    if (settings.selector && page) untrack(() => void read());
  });

  const onclose = () => (draft.isPicking = false);

  function use() {
    draft.options = settings;
    void draft.preview.show(draft.settings);
    onclose();
  }
</script>

<Dialog title="Point at an entry" width={1400} height={1000} {onclose}>
  <Form
    action="Use these entries"
    disabled={!settings.selector || !preview.glance?.rows.length}
    onsubmit={use}
    oncancel={onclose}
  >
    <div class="columns">
      <div class="frame">
        {#if page}
          <PageView {page} settings={before} {picking} {isStyled} />
        {:else if problem}
          <Placeholder icon="alert" title="The page cannot be shown"><p>{problem}</p></Placeholder>
        {:else}
          <Placeholder icon="busy" title="Fetching the page…" />
        {/if}
      </div>
      <div class="panel">
        <Tools {picking} />
        <details>
          <summary>Selectors</summary>
          <div class="folded">
            <SelectorFields bind:recipe={picking.recipe} fields={FIELDS} />
          </div>
        </details>
        {#if settings.selector}<PreviewList {preview} onretry={() => read(true)} />{/if}
      </div>
    </div>
    {#snippet aside()}
      <label class="choice"><input type="checkbox" bind:checked={isStyled} />The page’s own styling</label>
      <span class="hint truncate">Turn it off if something is hidden or covered.</span>
    {/snippet}
  </Form>
</Dialog>

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(290px, 26vw, 360px);
    gap: var(--s4);
    min-height: 0;
  }

  .panel {
    display: flex;
    flex-direction: column;
    gap: 10px;
    min-height: 0;
  }
</style>
