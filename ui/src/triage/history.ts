/** What can be undone. The app keeps how to undo each step; this keeps what to say about it. */

import { api } from "../lib/api";
import { inTurn } from "../lib/queue";
import { app } from "../state/app.svelte";
import { notices } from "../state/notices.svelte";

export interface Step {
  /** What was done, as a sentence. */
  text: string;
  /** Puts the user back where they were. */
  onundone?: () => Promise<unknown>;
}

const steps: Step[] = [];

/** Triage goes one action at a time, in the order of the keys. */
export const enqueue = inTurn();

export function record(step: Step, { quietly = false } = {}) {
  steps.push(step);
  if (!quietly) notices.say(step.text, undo);
}

export function undo() {
  return enqueue(async () => {
    const step = steps.pop();
    if (!step) {
      notices.say("There is nothing to undo.");
    } else if ((await notices.attempt(api.undo())) !== undefined) {
      await app.refresh();
      await step.onundone?.();
      notices.say(`Undone: ${step.text}`);
    }
  });
}

/** Takes `step` back without a word, if it is the latest, so that a better one can take its place. */
export async function withdraw(step: Step | undefined) {
  if (step && steps.at(-1) === step && steps.pop()) await api.undo();
}
