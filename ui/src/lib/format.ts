/** Dates and counts, as the window writes them. */

/** `day` is YYYY-MM-DD, the publisher's own day, so no time zone may shift it. */
export function formatDay(day: string, month: "short" | "long" = "short"): string {
  const date = new Date(`${day}T00:00:00Z`);
  const isRecent = month === "short" && date.getUTCFullYear() === new Date().getFullYear();
  return date.toLocaleDateString("en", {
    timeZone: "UTC",
    day: "numeric",
    month,
    year: isRecent ? undefined : "numeric",
  });
}

export function formatTime(time: string): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? {} : ({ day: "numeric", month: "short" } as const);
  return date.toLocaleString("en", { ...day, hour: "numeric", minute: "2-digit" });
}

export function counted(count: number, one: string, several = `${one}s`): string {
  return `${String(count)} ${count === 1 ? one : several}`;
}
