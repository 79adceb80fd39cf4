//! The tray icon and its menu.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};

use tauri::image::Image;
use tauri::menu::MenuBuilder;
use tauri::tray::TrayIconBuilder;
use tauri::{AppHandle, async_runtime, include_image};
use triage_engine::Engine;

use crate::{checking, log, window};

const ID: &str = "changelog-triage";
const CALM: Image = include_image!("../icons/tray.png");
const BREAKING: Image = include_image!("../icons/tray-breaking.png");

/// The count that the icon stands for. Setting an icon writes a file on Linux, so it is done only on a change.
static SHOWN: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn create(app: &AppHandle) -> tauri::Result<()> {
    let menu = MenuBuilder::new(app).text("open", "Open").text("check", "Check now").separator().text("quit", "Quit");
    TrayIconBuilder::with_id(ID)
        .icon(CALM)
        .tooltip(tooltip(0))
        .menu(&menu.build()?)
        .on_menu_event(|app, event| match event.id().as_ref() {
            "open" => window::show(app),
            "check" => {
                let app = app.clone();
                async_runtime::spawn(async move { checking::check(&app, &[]).await.inspect_err(log) });
            }
            "quit" => app.exit(0),
            _ => {}
        })
        .build(app)
        .map(drop)
}

/// Shows whether unseen BREAKING entries wait.
pub(crate) fn refresh(app: &AppHandle, engine: &Engine) -> Result<(), Box<dyn Error>> {
    let waiting = engine.sources()?.iter().map(|source| source.unseen_breaking).sum();
    if let Some(tray) = app.tray_by_id(ID).filter(|_| SHOWN.swap(waiting, Ordering::Relaxed) != waiting) {
        tray.set_icon(Some(if waiting > 0 { BREAKING } else { CALM }))?;
        tray.set_tooltip(Some(tooltip(waiting)))?;
    }
    Ok(())
}

fn tooltip(waiting: usize) -> String {
    match waiting {
        0 => "Changelog Triage".to_owned(),
        _ => format!("Changelog Triage: {waiting} unseen BREAKING"),
    }
}
