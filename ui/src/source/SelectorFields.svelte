<script lang="ts">
  import type { Settings } from "../lib/types";

  const FIELDS = [
    ["selector", "Entry"],
    ["titleSelector", "Title"],
    ["dateSelector", "Date"],
    ["contentSelector", "Content"],
    ["linkSelector", "Link"],
  ] as const;

  let { settings = $bindable() }: { settings: Settings } = $props();
</script>

<details>
  <summary>Selectors</summary>
  <p class="soft">For a web page, a CSS selector that matches each entry. Those left empty are worked out from it.</p>
  <div>
    {#each FIELDS as [field, label] (field)}
      <label class="field">
        {label}
        <input name={field} bind:value={settings[field]} autocomplete="off" spellcheck="false" />
      </label>
    {/each}
  </div>
</details>

<style>
  summary {
    font-weight: 500;
  }

  p {
    margin: var(--s2) 0;
  }

  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--s2) var(--s3);
  }

  label:first-child {
    grid-column: 1 / -1;
  }

  input {
    font:
      12px ui-monospace,
      monospace;
  }
</style>
