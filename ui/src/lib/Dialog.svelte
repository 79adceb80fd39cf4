<script lang="ts">
  import type { Snippet } from "svelte";
  import { asError } from "./api";

  interface Props {
    title: string;
    /** The label of the button that submits. Without one, the dialog is no form and has only "Done". */
    action?: string;
    destructive?: boolean;
    /** The dialog closes when this resolves, and shows the error if it throws. */
    onsubmit?: () => Promise<unknown>;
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
      await onsubmit?.();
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
  <svelte:element
    this={action ? "form" : "div"}
    class="sheet"
    role="group"
    onsubmit={action ? submit : undefined}
    oninput={() => (problem = null)}
  >
    <h2>{title}</h2>
    <div class="content">{@render children()}</div>
    {#if problem}<p class="problem" role="alert">{problem}</p>{/if}
    <footer>
      <button class="button" type="button" onclick={onclose}>{action ? "Cancel" : "Done"}</button>
      {#if action}<button class={["button", destructive ? "danger" : "primary"]} type="submit" disabled={busy}>
          {action}
        </button>{/if}
    </footer>
  </svelte:element>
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

  .sheet {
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
    /* The scroll bar goes in the dialog's margin, not over the fields. */
    margin-right: calc(-1 * var(--s5));
    padding-right: var(--s5);
    overflow: auto;
  }

  h2 {
    font-size: 16px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  footer {
    display: flex;
    gap: var(--s2);
    justify-content: end;
  }
</style>
