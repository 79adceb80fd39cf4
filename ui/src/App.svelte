<script lang="ts">
  import icon from "../../icons/icon.svg";
  import EntryPane from "./entry/EntryPane.svelte";
  import IconButton from "./lib/IconButton.svelte";
  import Placeholder from "./lib/Placeholder.svelte";
  import { triage } from "./lib/triage.svelte";
  import ListPane from "./list/ListPane.svelte";
  import SettingsDialog from "./settings/SettingsDialog.svelte";
  import Sidebar from "./sidebar/Sidebar.svelte";
  import SourceForm from "./source/SourceForm.svelte";

  let adding = $state(false);
  let inSettings = $state(false);

  void triage.start();

  function onkeydown(event: KeyboardEvent) {
    const by = ({ j: 1, ArrowDown: 1, k: -1, ArrowUp: -1 } as const)[event.key];
    const isScrollingEntry = event.key.startsWith("Arrow") && document.activeElement?.closest("article");
    if (!by || isScrollingEntry || event.ctrlKey || event.metaKey || document.querySelector("dialog")) return;
    event.preventDefault();
    void triage.step(by);
  }
</script>

<svelte:window {onkeydown} />

<main>
  {#if triage.sources === null}
    {#if triage.error}
      <Placeholder title="Changelog Triage cannot open its data"><p>{triage.error.message}</p></Placeholder>
    {/if}
  {:else if triage.sources.length === 0}
    <Placeholder title="Know what will break before it does">
      <img src={icon} alt="" width="64" height="64" />
      <p>
        Add the changelogs that your software depends on. They are checked every hour, and you are notified only of
        breaking changes.
      </p>
      <button class="button primary" onclick={() => (adding = true)}>Add source</button>
    </Placeholder>
  {:else}
    <Sidebar sources={triage.sources} onadd={() => (adding = true)} onsettings={() => (inSettings = true)} />
    <ListPane />
    <EntryPane />
  {/if}
</main>

{#if adding}<SourceForm onclose={() => (adding = false)} />{/if}

{#if inSettings}<SettingsDialog onclose={() => (inSettings = false)} />{/if}

{#if triage.error && triage.sources}
  <div class="toast" role="alert">
    <p>{triage.error.message}</p>
    <IconButton icon="close" label="Dismiss" onclick={() => (triage.error = null)} />
  </div>
{/if}

<style>
  main {
    display: flex;
    height: 100vh;
  }

  img {
    order: -1;
  }

  .toast {
    position: fixed;
    right: var(--s4);
    bottom: var(--s4);
    display: flex;
    gap: var(--s2);
    align-items: center;
    max-width: 440px;
    padding: var(--s2) var(--s2) var(--s2) var(--s4);
    border: 1px solid var(--breaking);
    border-radius: var(--radius);
    background: var(--breaking-wash);
    overflow-wrap: anywhere;
  }
</style>
