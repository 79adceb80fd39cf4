//! Renders a page in a hidden web view.
//!
//! The view keeps no data and has no capability, so every command of the app refuses it.

use std::pin::Pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use tauri::webview::{NewWindowResponse, PermissionResponse};
use tauri::{AppHandle, Url, WebviewUrl, WebviewWindow, WebviewWindowBuilder};
use tokio::sync::mpsc;
use triage_engine::{Code, Error, Renderer, Result};

use crate::{log, window};

const POLL: Duration = Duration::from_millis(250);
/// A page is done when its text has stayed the same for so many polls. One that still shows little gets longer.
const QUIET_POLLS: usize = 6;
const QUIET_POLLS_IF_EMPTY: usize = 24;
/// A page with a ticking clock never settles.
const MOST_POLLS: usize = 80;

const TEXT_LENGTH: &str =
    r#"document.readyState == "complete" && location.protocol != "about:" ? document.body.innerText.length : null"#;

pub(crate) struct HiddenWindow(pub(crate) AppHandle);

impl Renderer for HiddenWindow {
    fn render<'a>(
        &'a self,
        url: &'a Url,
        user_agent: &'a str,
    ) -> Pin<Box<dyn Future<Output = Result<String>> + Send + 'a>> {
        Box::pin(async move {
            let failed = |why: String| {
                Error::new(Code::Render, format!("{url} could not be rendered ({why}). The next check tries again."))
            };
            let view = View::open(&self.0, url, user_agent).map_err(|cause| failed(cause.to_string()))?;
            view.settle().await;
            let markup = view.evaluate("document.documentElement.outerHTML", Duration::from_secs(5)).await;
            markup.ok_or_else(|| failed("the page did not answer".to_owned()))
        })
    }
}

/// Destroyed when it is dropped, however the rendering ends.
struct View(WebviewWindow);

impl View {
    fn open(app: &AppHandle, url: &Url, user_agent: &str) -> tauri::Result<View> {
        static COUNT: AtomicUsize = AtomicUsize::new(0);

        let label = format!("renderer-{}", COUNT.fetch_add(1, Ordering::Relaxed));
        let origin = url.origin();
        WebviewWindowBuilder::new(app, label, WebviewUrl::External(url.clone()))
            .visible(false)
            .focused(false)
            .incognito(true)
            .user_agent(user_agent)
            .inner_size(1280.0, 2000.0)
            .on_navigation(move |target| target.origin() == origin && !window::is_own(target))
            .on_new_window(|_, _| NewWindowResponse::Deny)
            .on_download(|_, _| false)
            .on_permission_request(|_, _| PermissionResponse::Deny)
            // A dialog would show on the desktop, and hold the page up until someone answered it.
            .initialization_script("window.alert = window.confirm = window.prompt = window.print = () => {};")
            .build()
            .map(View)
    }

    async fn settle(&self) {
        let (mut last, mut quiet) = (None, 0);
        for _ in 0..MOST_POLLS {
            let (length, ()) = tokio::join!(self.evaluate::<usize>(TEXT_LENGTH, POLL), tokio::time::sleep(POLL));
            quiet = if length.is_some() && length == last { quiet + 1 } else { 0 };
            last = length;
            if quiet >= if length < Some(500) { QUIET_POLLS_IF_EMPTY } else { QUIET_POLLS } {
                break;
            }
        }
    }

    /// Before the first page has loaded the callback is never called, and an exception gives no JSON.
    async fn evaluate<T: serde::de::DeserializeOwned>(&self, script: &str, patience: Duration) -> Option<T> {
        let (sender, mut receiver) = mpsc::unbounded_channel();
        self.0.eval_with_callback(script, move |json| drop(sender.send(json))).ok()?;
        serde_json::from_str(&tokio::time::timeout(patience, receiver.recv()).await.ok()??).ok()
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.destroy().unwrap_or_else(|error| log(&error));
    }
}
