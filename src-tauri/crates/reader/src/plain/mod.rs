//! Markdown, MDX, reStructuredText and plain text. Each becomes HTML, and is then read like any page.

mod lines;
mod markdown;
mod mdx;
mod rst;

pub(crate) use lines::to_html as lines_to_html;
pub(crate) use markdown::note_to_html;

use triage_patterns::Pattern;

use crate::error::{MAX_PARTS, ReadError};
use crate::recipe::Recipe;
use crate::{Document, Kind, Reading, html};

pub(crate) fn to_html(text: &str) -> Result<String, ReadError> {
    require_few_parts(text).map(|()| markup_to_html(&tidied(text)))
}

/// The parser of Markdown holds all parts at once, so they are counted first, at two marks for each.
fn require_few_parts(text: &str) -> Result<(), ReadError> {
    let marks = text
        .bytes()
        .filter(|byte| matches!(byte, b'\n' | b'\r' | b'*' | b'_' | b'`' | b'[' | b'<' | b'>' | b'|' | b'&'));
    if marks.count() / 2 > MAX_PARTS { Err(ReadError::TooManyParts) } else { Ok(()) }
}

fn markup_to_html(text: &str) -> String {
    markdown::to_html(&if rst::is_rst(text) { rst::to_markdown(text) } else { mdx::to_markdown(text) })
}

/// With Unix's line ends, and without the colours of a tool whose output was saved.
fn tidied(text: &str) -> String {
    static COLOUR: Pattern = Pattern::fixed(r"\x1b\[[0-9;]*m");

    COLOUR.replace_all(text, "").replace("\r\n", "\n").replace(['\r', '\u{c}'], "\n")
}

/// No file says for sure whether it is marked up, so one whose headings do not give its entries is read both ways.
pub(crate) fn read(
    text: &str,
    document: &Document,
    given: &Recipe,
    kept: Option<&Recipe>,
) -> Result<Reading, ReadError> {
    require_few_parts(text)?;
    let text = &tidied(text);
    let (marked_up, score) = html::read(&markup_to_html(text), document, given, kept)?;
    let is_heading = |line: &str| line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
    let is_bold = |line: &str| {
        line.strip_prefix("**").is_some_and(|rest| rest.starts_with(char::is_alphabetic) && rest.ends_with("**"))
    };
    let has_marks = text.lines().filter(|line| is_heading(line) || is_bold(line)).nth(1).is_some();
    let by_headings =
        marked_up.recipe.as_ref().and_then(|it| it.selector.as_deref()).is_none_or(|it| it.starts_with(['h', 's']));
    let is_surely_marked_up = has_marks || (by_headings && marked_up.entries.len() > 2);
    if !is_surely_marked_up {
        let (plain, plain_score) = html::read(&lines::to_html(text), document, given, kept)?;
        if plain_score > score * if by_headings { 1.2 } else { 0.97 }
            || (marked_up.entries.is_empty() && !plain.entries.is_empty())
        {
            return Ok(Reading { kind: Kind::Text, ..plain });
        }
    }
    Ok(Reading { kind: Kind::Markdown, is_shell: false, ..marked_up })
}
