<script lang="ts">
  import type { Snippet } from "svelte";
  import { asError } from "./api";

  interface Props {
    title: string;
    /** The label of the button that submits. */
    action: string;
    destructive?: boolean;
    /** The dialog closes when this resolves, and shows the error if it throws. */
    onsubmit: () => Promise<unknown>;
    onclose: () => void;
    children: Snippet;
  }

  const { title, action, destructive = false, onsubmit, onclose, children }: Props = $props();

  let busy = $state(false);
  let problem = $state<string | null>(null);

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    busy = true;
    try {
      await onsubmit();
      onclose();
    } catch (thrown) {
      problem = asError(thrown).message;
    } finally {
      busy = false;
    }
  }

  function open(dialog: HTMLDialogElement) {
    dialog.showModal();
  }
</script>

<dialog aria-label={title} {onclose} {@attach open}>
  <form onsubmit={submit} oninput={() => (problem = null)}>
    <h2>{title}</h2>
    <div class="content">{@render children()}</div>
    {#if problem}<p role="alert">{problem}</p>{/if}
    <footer>
      <button class="button" type="button" onclick={onclose}>Cancel</button>
      <button class={["button", destructive ? "danger" : "primary"]} type="submit" disabled={busy}>{action}</button>
    </footer>
  </form>
</dialog>

<style>
  dialog {
    width: 500px;
    max-height: none;
    margin-top: 8vh;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--surface-raised);
    color: inherit;
    box-shadow: 0 16px 48px rgb(0 0 0 / 25%);
  }

  dialog::backdrop {
    background: rgb(10 10 20 / 40%);
  }

  form {
    display: flex;
    flex-direction: column;
    gap: var(--s4);
    max-height: 86vh;
    padding: var(--s5);
  }

  .content {
    display: grid;
    grid-auto-rows: max-content;
    gap: var(--s4);
    overflow: auto;
  }

  h2 {
    font-size: 16px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  [role="alert"] {
    color: var(--breaking);
    overflow-wrap: anywhere;
  }

  footer {
    display: flex;
    gap: var(--s2);
    justify-content: end;
  }
</style>
