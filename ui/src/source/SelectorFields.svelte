<script lang="ts">
  import type { Recipe } from "../lib/types";

  const SELECTORS = {
    selector: "Entry",
    titleSelector: "Title",
    dateSelector: "Date",
    contentSelector: "Body",
    linkSelector: "Link",
    nextSelector: "Next page",
  };

  type Field = keyof typeof SELECTORS;

  const {
    recipe = $bindable(),
    fields = Object.keys(SELECTORS) as Field[],
  }: { recipe: Recipe; fields?: readonly Field[] } = $props();
</script>

{#each fields as field (field)}
  <label class="field">
    {SELECTORS[field]}
    <input
      class="code"
      name={field}
      bind:value={recipe[field]}
      placeholder="Automatic"
      autocomplete="off"
      spellcheck="false"
    />
  </label>
{/each}
