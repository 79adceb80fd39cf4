//! The window. It is made on demand and destroyed on close, since a web view costs more memory than all the rest.

use std::sync::{Mutex, PoisonError};

use serde::Serialize;
use tauri::{AppHandle, Emitter, Manager, Url, WebviewUrl, WebviewWindowBuilder, async_runtime};

use crate::log;

const LABEL: &str = "main";

/// The entry that a notification's click asked for, until the window has loaded and takes it.
#[derive(Default)]
pub(crate) struct RequestedEntry(Mutex<Option<String>>);

impl RequestedEntry {
    pub(crate) fn replace(&self, id: Option<String>) -> Option<String> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), id)
    }
}

pub(crate) fn show(app: &AppHandle) {
    let app = app.clone();
    // Making a window inside an event handler deadlocks on Windows.
    async_runtime::spawn(async move { raise(&app).unwrap_or_else(|error| log(&error)) });
}

pub(crate) fn show_entry(app: &AppHandle, id: String) {
    app.state::<RequestedEntry>().replace(Some(id));
    show(app);
    tell(app, "entry-requested", ());
}

/// Sends an event to the window, if it is open.
pub(crate) fn tell(app: &AppHandle, event: &str, payload: impl Serialize + Clone) {
    app.emit_to(LABEL, event, payload).unwrap_or_else(|error| log(&error));
}

fn raise(app: &AppHandle) -> tauri::Result<()> {
    if let Some(window) = app.get_webview_window(LABEL) {
        window.unminimize()?;
        return window.set_focus();
    }
    WebviewWindowBuilder::new(app, LABEL, WebviewUrl::default())
        .title("Changelog Triage")
        .inner_size(1240.0, 780.0)
        .min_inner_size(860.0, 520.0)
        .on_navigation(is_own)
        .build()
        .map(drop)
}

/// Whether an address is the app's own interface, which is all that the window may show.
pub(crate) fn is_own(url: &Url) -> bool {
    url.scheme() == "tauri" || url.host_str() == Some("tauri.localhost")
}
