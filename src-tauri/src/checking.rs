//! "Check now", from the tray or the window.

use tauri::AppHandle;
use triage_engine::Result;

use crate::{commands, window};

/// Checks the named sources, or all, while the window shows how far that has come. Gives how many entries came up.
pub(crate) async fn check(app: &AppHandle, names: &[String]) -> Result<usize> {
    let report = commands::engine(app)?.check(names, |progress| window::tell(app, "progress", Some(progress))).await;
    window::tell(app, "progress", None::<()>);
    Ok(report?.total_new_entries)
}
