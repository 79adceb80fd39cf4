<script lang="ts">
  import { formatTime } from "../lib/format";
  import type { Check } from "../lib/types";

  /** The oldest first. */
  const { checks }: { checks: Check[] } = $props();

  const longest = $derived(Math.max(1, ...checks.map((check) => check.durationMs)));
  const caption = $derived(`How long each check took, up to ${longest.toLocaleString("en")} ms. Failed ones are red.`);
</script>

<div role="img" aria-label={caption}>
  {#each checks as { startedAt, durationMs, problem }, at (at)}
    <span
      class={{ problem }}
      style:height="{(100 * durationMs) / longest}%"
      title="{formatTime(startedAt)}: {durationMs} ms"
    ></span>
  {/each}
</div>
<p class="hint" aria-hidden="true">{caption}</p>

<style>
  div {
    display: flex;
    flex: none;
    gap: 1px;
    align-items: end;
    height: 72px;
    margin-bottom: var(--s1);
    border-bottom: 1px solid var(--line-strong);
  }

  span {
    flex: 0 1 14px;
    min-height: 3px;
    border-radius: 2px 2px 0 0;
    background: var(--accent);
  }

  .problem {
    background: var(--breaking-fill);
  }
</style>
