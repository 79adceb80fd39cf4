//! Declares the app's commands, so that only a window with a capability for them can call them.

use tauri_build::{AppManifest, Attributes};

const COMMANDS: &[&str] = &[
    "add_rule",
    "add_source",
    "check_now",
    "correct_entry",
    "edit_llm",
    "edit_source",
    "list_entries",
    "list_rules",
    "list_sources",
    "list_templates",
    "llm_settings",
    "mark_all_seen",
    "mark_seen",
    "open_link",
    "read_entry",
    "remove_rule",
    "remove_source",
    "summarise_entry",
    "take_requested_entry",
    "test_llm",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(tauri_build::try_build(Attributes::new().app_manifest(AppManifest::new().commands(COMMANDS)))?)
}
