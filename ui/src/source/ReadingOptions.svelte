<script lang="ts">
  import type { Settings } from "../lib/types";
  import FollowOptions from "./FollowOptions.svelte";

  let { settings = $bindable() }: { settings: Settings } = $props();

  let headers = $state(
    Object.entries(settings.headers ?? {})
      .map(([name, value]) => `${name}: ${value}`)
      .join("\n"),
  );

  function readHeaders() {
    const lines = headers.split("\n").filter((line) => line.trim());
    const pairs = lines.map((line) => /^([^:]*):(.*)$/.exec(line) ?? [line, "", line]);
    settings.headers = Object.fromEntries(pairs.map(([, name = "", value = ""]) => [name.trim(), value.trim()]));
  }
</script>

<details>
  <summary>More options</summary>
  <div class="folded">
    <label class="choice wide">
      <input type="checkbox" bind:checked={settings.includePrereleases} />Include prereleases
    </label>
    <FollowOptions bind:value={settings.followLinks} />
    <label class="field">
      Run the page’s scripts
      <select bind:value={settings.render}>
        <option value={undefined}>If it is empty</option>
        <option value={true}>Always</option>
        <option value={false}>Never</option>
      </select>
    </label>
    <label class="field">
      Older pages to read at first
      <input type="number" min="0" max="255" bind:value={settings.backfillPages} placeholder="0" />
    </label>
    <label class="field wide">
      Token
      <input
        type="password"
        name="token"
        bind:value={settings.token}
        placeholder="For GitHub, GitLab or a private changelog"
        autocomplete="off"
      />
    </label>
    <label class="field wide">
      Headers
      <textarea rows="2" bind:value={headers} oninput={readHeaders} placeholder="Name: value" spellcheck="false"
      ></textarea>
      <span class="hint">Secrets are kept in your system’s keyring, and sent only to this source’s own site.</span>
    </label>
  </div>
</details>
