//! The desktop shell: a tray icon, a window on demand, and notifications. The logic is all in the engine.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod checking;
mod commands;
mod notifier;
mod renderer;
mod tray;
mod window;

use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;
use tauri::{AppHandle, Manager, RunEvent, async_runtime};
use triage_engine::{Engine, Environment};

/// Watches changelogs from the tray, and notifies you of what will break.
#[derive(Parser)]
#[command(version)]
struct Args {
    /// Start in the tray, without opening the window
    #[arg(long)]
    hidden: bool,
    /// The data folder [default: $CHANGELOG_TRIAGE_DATA_DIR, or the platform's]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<std::path::PathBuf>,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let app = tauri::Builder::default()
        // This has to come first: a second launch ends here, and asks the running app for its window.
        .plugin(tauri_plugin_single_instance::init(|app, _, _| window::show(app)))
        .manage(window::RequestedEntry::default())
        .invoke_handler(commands::handler())
        .setup(move |app| Ok(start(app.handle(), args)?))
        .build(tauri::generate_context!());
    match app {
        Ok(app) => app.run(|app, event| match event {
            // Closing the window asks to exit with no code, and the tray goes on. Quit gives a code.
            RunEvent::ExitRequested { code: None, api, .. } if commands::engine(app).is_ok() => api.prevent_exit(),
            #[cfg(target_os = "macos")]
            RunEvent::Reopen { .. } => window::show(app),
            _ => {}
        }),
        Err(error) => {
            log(&error);
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn start(app: &AppHandle, args: Args) -> tauri::Result<()> {
    let renderer = Arc::new(renderer::HiddenWindow(app.clone()));
    let opened = Engine::open(Environment { data_dir: args.data_dir, renderer, ..Environment::default() });
    let engine = opened.as_ref().inspect_err(log).ok().cloned();
    app.manage(commands::Opened(opened));
    // Where the store cannot be opened, the window is the one place to say why.
    if !args.hidden || engine.is_none() {
        window::show(app);
    }
    let Some(engine) = engine else { return Ok(()) };

    tray::create(app)?;
    let (scheduler, notifier) = (engine.clone(), Arc::new(notifier::Desktop::new(app.clone())));
    async_runtime::spawn(async move { scheduler.keep_checking(notifier, |error| log(&error)).await });
    let summariser = engine.clone();
    async_runtime::spawn(async move { summariser.keep_summarising(|error| log(&error)).await });
    let app = app.clone();
    async_runtime::spawn(async move {
        let refresh = || {
            tray::refresh(&app, &engine).unwrap_or_else(|error| log(&error));
            window::tell(&app, "store-changed", ());
        };
        engine.keep_watching(refresh).await;
    });
    Ok(())
}

/// For failures that have no caller to be returned to.
fn log(error: &impl std::fmt::Display) {
    eprintln!("changelog-triage-app: {error}");
}
