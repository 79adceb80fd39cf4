/** What the window shows, kept in step with the store. */

import { api, asError, on } from "./api";
import { counted } from "./format";
import type { EngineError, EntryDetail, EntryPage, EntryQuery, LlmSettings, Progress, Source } from "./types";

const PAGE_SIZE = 200;

class Triage {
  /** `null` until the first load. */
  sources = $state.raw<Source[] | null>(null);
  view = $state.raw<EntryQuery>({});
  page = $state.raw<EntryPage | null>(null);
  selectedId = $state<string | null>(null);
  entry = $state.raw<EntryDetail | null>(null);
  llm = $state.raw<LlmSettings | null>(null);
  progress = $state.raw<Progress | null>(null);
  /** What the last "Check now" came to, for a few seconds. */
  outcome = $state<string | null>(null);
  error = $state.raw<EngineError | null>(null);

  /** The source that the view is narrowed to. */
  source = $derived(this.sources?.find((source) => source.name === this.view.source));

  #limit = PAGE_SIZE;
  #latestLoad = 0;

  async start() {
    await on("store-changed", () => void this.refresh());
    await on("entry-requested", () => void this.#openRequested());
    await on("progress", (progress) => (this.progress = progress));
    await this.refresh();
    await this.#openRequested();
  }

  /** Runs a command, and shows its error if it fails. */
  async attempt<T>(work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (thrown) {
      this.error = asError(thrown);
      return undefined;
    }
  }

  async refresh() {
    const load = ++this.#latestLoad;
    const loaded = await this.attempt(
      Promise.all([api.listSources(), api.listEntries(this.view, this.#limit), api.llmSettings()]),
    );
    if (!loaded || load !== this.#latestLoad) return;
    [this.sources, this.page, this.llm] = loaded;
    if (this.view.source !== undefined && !this.source) await this.show({});
    if (!loaded[0].some((source) => source.name === this.entry?.source)) this.entry = null;
    if (this.entry) await this.update(api.readEntry(this.entry.id));
  }

  async show(view: EntryQuery) {
    this.view = view;
    this.#limit = PAGE_SIZE;
    this.selectedId = this.entry = null;
    await this.refresh();
  }

  async showMore() {
    if (!this.page?.hasMore || this.page.rows.length < this.#limit) return;
    this.#limit += PAGE_SIZE;
    await this.refresh();
  }

  async select(id: string) {
    this.selectedId = id;
    await this.update(api.readEntry(id));
    await this.attempt(api.markSeen(id));
  }

  /** Shows the entry that a command gives, unless the user has moved on. */
  async update(work: Promise<EntryDetail>) {
    const entry = await this.attempt(work);
    if (entry?.id === this.selectedId) this.entry = entry;
  }

  async step(by: 1 | -1) {
    const rows = this.page?.rows ?? [];
    const next = rows[Math.max(0, rows.findIndex((row) => row.id === this.selectedId) + by)];
    if (next) await this.select(next.id);
  }

  /** Checks the named sources, or all. */
  async check(...names: string[]) {
    const count = await this.attempt(api.checkNow(names));
    if (count === undefined) return;
    this.outcome = count === 0 ? "Nothing new" : counted(count, "new entry", "new entries");
    setTimeout(() => (this.outcome = null), 5000);
  }

  async #openRequested() {
    const id = await this.attempt(api.takeRequestedEntry());
    if (!id) return;
    await this.show({});
    await this.select(id);
  }
}

export const triage = new Triage();
