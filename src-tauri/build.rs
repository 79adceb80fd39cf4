//! Declares the app's commands, so that only a window with a capability for them can call them.

use tauri_build::{AppManifest, Attributes};

const COMMANDS: &[&str] = &[
    "add_source",
    "check_now",
    "edit_source",
    "list_entries",
    "list_sources",
    "list_templates",
    "mark_all_seen",
    "open_entry",
    "open_link",
    "remove_source",
    "take_requested_entry",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(tauri_build::try_build(Attributes::new().app_manifest(AppManifest::new().commands(COMMANDS)))?)
}
