//! Styles and text for a terminal.

use anstyle::{AnsiColor, Style};
use triage_engine::Severity;

pub(super) const BREAKING: Style = AnsiColor::Red.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const INFO: Style = AnsiColor::Blue.on_default().bold();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();

pub(super) fn style_of(severity: Severity) -> Style {
    match severity {
        Severity::Breaking => BREAKING,
        Severity::Warning => WARNING,
        Severity::Info => INFO,
    }
}

/// Outside text on one line, with nothing in it that a terminal would obey.
pub(super) fn inert(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Outside text, wrapped to the terminal. Its first line follows `lead`, and the others are indented as far.
pub(super) fn wrapped(lead: &str, text: &str, style: Style) -> String {
    let indent = textwrap::core::display_width(lead);
    let width = textwrap::termwidth().min(120).saturating_sub(indent).max(20);
    let options = textwrap::Options::new(width)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        // An address that is split can no longer be clicked.
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    let lines: Vec<String> =
        textwrap::wrap(&inert(text), options).iter().map(|line| format!("{style}{line}{style:#}\n")).collect();
    format!("{lead}{}", lines.join(&" ".repeat(indent)))
}
