<script lang="ts">
  import type { Schedule } from "../lib/types";

  const USUAL = ["every 15 minutes", "every 30 minutes", "hourly", "every 6 hours", "daily", "weekly", "manual"];

  let { value = $bindable(), id }: { value: Schedule; id?: string } = $props();

  const words = (schedule: Schedule) =>
    schedule === "manual" ? "Only when I ask" : schedule.replace(/^./, (first) => first.toUpperCase());
</script>

<select {id} name="schedule" bind:value>
  {#each USUAL.includes(value) ? USUAL : [value, ...USUAL] as schedule (schedule)}
    <option value={schedule}>{words(schedule)}</option>
  {/each}
</select>
