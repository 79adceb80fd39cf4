/** The app's commands and events, typed. Nothing else in the window talks to Tauri. */

import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import type {
  EngineError,
  EntryDetail,
  EntryPage,
  EntryQuery,
  LlmEdit,
  LlmSettings,
  NewRule,
  NewSource,
  Progress,
  Rule,
  Severity,
  Source,
  SourceEdit,
  Template,
} from "./types";

export const api = {
  listSources: () => invoke<Source[]>("list_sources"),
  listTemplates: () => invoke<Template[]>("list_templates"),
  addSource: (source: NewSource) => invoke<Source>("add_source", { source }),
  editSource: (name: string, edit: SourceEdit) => invoke<Source>("edit_source", { name, edit }),
  removeSource: (name: string) => invoke<Source>("remove_source", { name }),
  checkNow: (names: string[]) => invoke<number>("check_now", { names }),
  listEntries: (query: EntryQuery, limit: number) => invoke<EntryPage>("list_entries", { query, limit }),
  readEntry: (id: string) => invoke<EntryDetail>("read_entry", { id }),
  markSeen: (id: string) => invoke<null>("mark_seen", { id }),
  markAllSeen: (query: EntryQuery) => invoke<null>("mark_all_seen", { query }),
  correctEntry: (id: string, severity: Severity | null) => invoke<EntryDetail>("correct_entry", { id, severity }),
  summariseEntry: (id: string) => invoke<EntryDetail>("summarise_entry", { id }),
  listRules: () => invoke<Rule[]>("list_rules"),
  addRule: (rule: NewRule) => invoke<Rule>("add_rule", { rule }),
  removeRule: (id: number) => invoke<Rule>("remove_rule", { id }),
  llmSettings: () => invoke<LlmSettings>("llm_settings"),
  editLlm: (edit: LlmEdit) => invoke<LlmSettings>("edit_llm", { edit }),
  testLlm: () => invoke<string>("test_llm"),
  takeRequestedEntry: () => invoke<string | null>("take_requested_entry"),
  openLink: (url: string) => invoke<null>("open_link", { url }),
};

interface Events {
  "store-changed": null;
  "entry-requested": null;
  progress: Progress | null;
}

export function on<Name extends keyof Events>(name: Name, handle: (payload: Events[Name]) => void) {
  return listen<Events[Name]>(name, (event) => {
    handle(event.payload);
  });
}

/** What a failed command threw. Tauri's own refusals are bare strings. */
export function asError(thrown: unknown): EngineError {
  const isEngineError = typeof thrown === "object" && thrown !== null && "code" in thrown && "message" in thrown;
  return isEngineError ? (thrown as EngineError) : { code: "internal", message: String(thrown) };
}
