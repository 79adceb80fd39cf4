//! What the window can ask for. A new command also goes in `build.rs` and `capabilities/main.json`.

#![expect(clippy::needless_pass_by_value, reason = "Tauri hands commands their arguments by value")]

use tauri::ipc::Invoke;
use tauri::{AppHandle, Manager, State, Url, command};
use triage_engine::{
    Code, Engine, EntryDetail, EntryPage, EntryQuery, Error, LlmEdit, LlmSettings, NewRule, NewSource, Result, Rule,
    Severity, Source, SourceEdit, Template,
};

use crate::checking;
use crate::window::RequestedEntry;

/// The engine, or why its store could not be opened.
pub(crate) struct Opened(pub(crate) Result<Engine>);

pub(crate) fn engine(app: &AppHandle) -> Result<&Engine> {
    app.state::<Opened>().inner().0.as_ref().map_err(|error| Error::new(error.code, &error.message))
}

pub(crate) fn handler() -> impl Fn(Invoke) -> bool {
    tauri::generate_handler![
        add_rule,
        add_source,
        check_now,
        correct_entry,
        edit_llm,
        edit_source,
        list_entries,
        list_rules,
        list_sources,
        list_templates,
        llm_settings,
        mark_all_seen,
        mark_seen,
        open_link,
        read_entry,
        remove_rule,
        remove_source,
        summarise_entry,
        take_requested_entry,
        test_llm,
    ]
}

#[command(async)]
fn list_sources(app: AppHandle) -> Result<Vec<Source>> {
    engine(&app)?.sources()
}

#[command(async)]
fn list_templates() -> Vec<Template> {
    triage_engine::templates()
}

#[command(async)]
fn add_source(app: AppHandle, source: NewSource) -> Result<Source> {
    engine(&app)?.add_source(&source)
}

#[command(async)]
fn edit_source(app: AppHandle, name: String, edit: SourceEdit) -> Result<Source> {
    engine(&app)?.edit_source(&name, edit)
}

#[command(async)]
fn remove_source(app: AppHandle, name: String) -> Result<Source> {
    engine(&app)?.remove_source(&name)
}

#[command]
async fn check_now(app: AppHandle, names: Vec<String>) -> Result<usize> {
    checking::check(&app, &names).await
}

#[command(async)]
fn list_entries(app: AppHandle, query: EntryQuery, limit: usize) -> Result<EntryPage> {
    engine(&app)?.list_entries(&query, limit)
}

#[command(async)]
fn read_entry(app: AppHandle, id: String) -> Result<EntryDetail> {
    engine(&app)?.entry(&id)
}

#[command(async)]
fn mark_seen(app: AppHandle, id: String) -> Result<()> {
    engine(&app)?.mark_seen(&id)
}

#[command(async)]
fn mark_all_seen(app: AppHandle, query: EntryQuery) -> Result<()> {
    engine(&app)?.mark_all_seen(&query)
}

#[command(async)]
fn correct_entry(app: AppHandle, id: String, severity: Option<Severity>) -> Result<EntryDetail> {
    engine(&app)?.correct(&id, severity)
}

#[command(async)]
fn list_rules(app: AppHandle) -> Result<Vec<Rule>> {
    engine(&app)?.rules()
}

#[command(async)]
fn add_rule(app: AppHandle, rule: NewRule) -> Result<Rule> {
    engine(&app)?.add_rule(&rule)
}

#[command(async)]
fn remove_rule(app: AppHandle, id: i64) -> Result<Rule> {
    engine(&app)?.remove_rule(id)
}

#[command(async)]
fn llm_settings(app: AppHandle) -> Result<LlmSettings> {
    engine(&app)?.llm_settings()
}

#[command(async)]
fn edit_llm(app: AppHandle, edit: LlmEdit) -> Result<LlmSettings> {
    engine(&app)?.edit_llm(edit)
}

#[command]
async fn test_llm(app: AppHandle) -> Result<String> {
    engine(&app)?.test_llm().await
}

#[command]
async fn summarise_entry(app: AppHandle, id: String) -> Result<EntryDetail> {
    engine(&app)?.summarise(&id).await
}

#[command]
fn take_requested_entry(requested: State<RequestedEntry>) -> Option<String> {
    requested.replace(None)
}

/// Opens a web page in the user's browser. Any other scheme could start any program.
#[command(async)]
fn open_link(url: Url) -> Result<()> {
    if !matches!(url.scheme(), "http" | "https") {
        return Err(Error::new(Code::ForbiddenAddress, format!("{url} is not a web address.")));
    }
    open::that_detached(url.as_str()).map_err(|cause| Error::io("open the browser", cause))
}
