//! Preferences, rules and summaries.

use jiff::Timestamp;
use tauri::{AppHandle, command};
use tauri_plugin_autostart::ManagerExt;
use triage_engine::{Code, Error, LlmEdit, LlmSettings, NewRule, Preferences, Result, Rule};

use super::engine;
use crate::window;

#[command(async)]
pub(super) fn preferences(app: AppHandle) -> Result<Preferences> {
    engine(&app)?.preferences()
}

#[command(async)]
pub(super) fn set_preferences(app: AppHandle, preferences: Preferences) -> Result<()> {
    engine(&app)?.set_preferences(&preferences)?;
    window::follow_theme(&app);
    Ok(())
}

#[command(async)]
pub(super) fn paused_until(app: AppHandle) -> Result<Option<Timestamp>> {
    engine(&app)?.paused_until()
}

#[command(async)]
pub(super) fn pause_notifications(app: AppHandle, until: Option<Timestamp>) -> Result<()> {
    engine(&app)?.pause_notifications(until)
}

/// Gives whether the app starts at login, after making it so or not where `wanted` says.
#[command(async)]
pub(super) fn start_at_login(app: AppHandle, wanted: Option<bool>) -> Result<bool> {
    let launcher = app.autolaunch();
    let changed = wanted.map_or(Ok(()), |wanted| if wanted { launcher.enable() } else { launcher.disable() });
    changed.and_then(|()| launcher.is_enabled()).map_err(|cause| {
        Error::new(Code::Io, format!("Could not reach the list of programs that start at login: {cause}."))
    })
}

#[command(async)]
pub(super) fn list_rules(app: AppHandle) -> Result<Vec<Rule>> {
    engine(&app)?.rules()
}

#[command(async)]
pub(super) fn add_rule(app: AppHandle, rule: NewRule) -> Result<Rule> {
    engine(&app)?.add_rule(&rule)
}

#[command(async)]
pub(super) fn remove_rule(app: AppHandle, id: i64) -> Result<Rule> {
    engine(&app)?.remove_rule(id)
}

#[command(async)]
pub(super) fn llm_settings(app: AppHandle) -> Result<LlmSettings> {
    engine(&app)?.llm_settings()
}

#[command(async)]
pub(super) fn edit_llm(app: AppHandle, edit: LlmEdit) -> Result<LlmSettings> {
    engine(&app)?.edit_llm(edit)
}

#[command]
pub(super) async fn test_llm(app: AppHandle) -> Result<String> {
    engine(&app)?.test_llm().await
}
