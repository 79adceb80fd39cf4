/** Ways to keep asynchronous work in order. */

/** Runs each piece of work after the one before it has ended, so that fast keys act on what the last one left. */
export function inTurn() {
  let last: Promise<unknown> = Promise.resolve();
  return <T>(work: () => T | Promise<T>): Promise<T> => (last = last.then(work, work));
}

/** Runs `work` one call at a time. Calls that come meanwhile share a single further run. */
export function coalesced(work: () => Promise<void>) {
  const enqueue = inTurn();
  let waiting: Promise<void> | null = null;
  return () =>
    (waiting ??= enqueue(() => {
      waiting = null;
      return work();
    }));
}
