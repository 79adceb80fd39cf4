//! Writes results as text, Markdown or JSON.

mod lists;
mod markdown;
mod report;
mod table;
mod terminal;

use std::io::{self, IsTerminal, Write};

pub(crate) use lists::{Llm, Rules, Sources, Templates, Trials};
use serde::Serialize;
use terminal::{BREAKING, inert};
use triage_engine::{Error, Result};

use crate::args::Format;

/// A result that people can read as well as programs.
pub(crate) trait Printable: Serialize {
    /// For a terminal, with colours.
    fn text(&self) -> String;

    fn markdown(&self) -> String;
}

/// Fails unless all of it was written.
pub(crate) fn print(value: &impl Printable, format: Option<Format>) -> Result<()> {
    let stdout = io::stdout().lock();
    let format = format.unwrap_or(if stdout.is_terminal() { Format::Text } else { Format::Json });
    let write = || match format {
        Format::Text => write_all(anstream::AutoStream::auto(stdout), &value.text()),
        Format::Markdown => write_all(stdout, &value.markdown()),
        Format::Json => write_all(stdout, &serde_json::to_string_pretty(value)?),
    };
    write().map_err(|cause| Error::io("write the output", cause))
}

fn write_all(mut to: impl Write, text: &str) -> io::Result<()> {
    to.write_all(format!("{}\n", text.trim_end()).as_bytes())?;
    to.flush()
}

pub(crate) fn error(error: &Error) {
    // With standard error closed as well, the exit status is all that is left to say it.
    let _ = writeln!(anstream::stderr(), "{BREAKING}error:{BREAKING:#} {}", inert(&error.message));
}

/// "1 source", "2 sources".
fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
