//! Declares the app's commands, so that only a window with a capability for them can call them.

use tauri_build::{AppManifest, Attributes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The commands are those that the main window is granted.
    let capability: serde_json::Value = serde_json::from_str(include_str!("capabilities/main.json"))?;
    let granted = capability["permissions"].as_array().into_iter().flatten();
    let names = granted.filter_map(|permission| permission.as_str()?.strip_prefix("allow-"));
    let commands: Vec<&str> = names.map(|name| &*name.replace('-', "_").leak()).collect();
    Ok(tauri_build::try_build(Attributes::new().app_manifest(AppManifest::new().commands(commands.leak())))?)
}
