//! The `watch` command: the scheduler, with no desktop.

use std::io::{self, Write};

use triage_engine::{Engine, Error, Result};

use crate::print;

/// A check is written whole or not at all, so one that a signal cuts short leaves nothing behind, and is still due.
pub(crate) async fn execute(engine: &Engine, once: bool) -> Result<()> {
    if once {
        return engine.catch_up().await.map(|refusals| refusals.iter().for_each(print::error));
    }
    keep_watch(engine, stop_signal()?).await
}

/// Ends at the first signal to stop. Signals are caught from this call on.
pub(crate) fn stop_signal() -> Result<impl Future<Output = ()>> {
    listen().map_err(|cause| Error::io("listen for signals", cause))
}

/// Checks, delivers and summarises until `stopped`.
pub(crate) async fn keep_watch(engine: &Engine, stopped: impl Future<Output = ()>) -> Result<()> {
    let scheduled = engine.sources()?.iter().filter(|source| source.next_run_at.is_some()).count();
    log(&format!("Watching {}. Stop with Ctrl+C.", print::counted(scheduled, "source", "sources")));
    tokio::select! {
        () = engine.keep_checking(|error| print::error(&error)) => {}
        () = engine.keep_asking_model(|error| print::error(&error)) => {}
        () = stopped => log("Stopped."),
    }
    Ok(())
}

/// A log that nobody reads is no reason to stop.
fn log(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

#[cfg(unix)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
