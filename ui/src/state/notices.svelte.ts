/** The one message at the foot of the window: what was done, or what went wrong. */

import { asError } from "../lib/api";

interface Notice {
  text: string;
  isError?: boolean;
  onundo?: () => unknown;
}

const SHOWN_FOR_MS = 8000;

class Notices {
  current = $state.raw<Notice | null>(null);

  say(text: string, onundo?: () => unknown) {
    const notice = (this.current = { text, onundo });
    setTimeout(() => {
      if (this.current === notice) this.current = null;
    }, SHOWN_FOR_MS);
  }

  /** Runs a command. If it fails, its error shows until it is dismissed. */
  async attempt<T>(work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (thrown) {
      this.current = { text: asError(thrown).message, isError: true };
      return undefined;
    }
  }
}

export const notices = new Notices();
