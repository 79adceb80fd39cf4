//! Small operations on plain text.

use std::borrow::Cow;

use regex::Captures;
use triage_patterns::Pattern;

/// The pattern of a character reference.
pub(crate) const REFERENCE: &str = "&#?[A-Za-z0-9]{1,32};";

/// Characters that show nothing, or that reorder what follows them.
pub(crate) fn is_invisible(c: char) -> bool {
    (c.is_control() && !c.is_whitespace())
        || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Resolves `&amp;`, `&#39;` and their kin. Outside a page, one with no semicolon is text, and one of no character is dropped.
pub fn decode_references(text: &str) -> Cow<'_, str> {
    static ANYWHERE: Pattern = Pattern::fixed(REFERENCE);

    let decoded = |found: &Captures| htmlize::unescape_attribute(&found[0]).replace(char::REPLACEMENT_CHARACTER, "");
    ANYWHERE.replace_all(text, decoded)
}

/// The text on one line, with single spaces and nothing invisible.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    let mut push = |words: &str| {
        if !words.is_empty() {
            line.extend([if line.is_empty() { "" } else { " " }, words]);
        }
    };
    for part in text.split('\n').map(str::trim_ascii) {
        if is_one_line(part) {
            push(part);
        } else {
            part.replace(is_invisible, "").split_whitespace().for_each(&mut push);
        }
    }
    line
}

/// Whether trimmed text is already as [`one_line`] would make it.
pub(crate) fn is_one_line(text: &str) -> bool {
    // Folding over all the bytes, with no early end, lets the compiler take many at a time.
    let is_printable = text.bytes().fold(true, |is_printable, byte| is_printable & matches!(byte, b' '..=b'~'));
    let is_odd = |c: char| !matches!(c, ' '..='~') && (c.is_whitespace() || is_invisible(c));
    (is_printable || !text.contains(is_odd)) && !text.contains("  ")
}

/// The runs of letters and digits, in lower case.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| if word.contains(char::is_uppercase) { word.to_lowercase().into() } else { word.into() })
}

/// Whether `word` is in a list that is written with white space between its words.
pub(crate) fn listed(list: &str, word: &str) -> bool {
    list.contains(word) && list.split_ascii_whitespace().any(|item| item == word)
}

/// A line cut down to the length of a title, at the end of a word.
pub(crate) fn as_title(line: &str) -> String {
    const LONGEST: usize = 160;

    let Some((limit, _)) = line.char_indices().nth(LONGEST) else { return line.to_owned() };
    let end = line[..limit].rfind(' ').filter(|&space| space > limit / 2).unwrap_or(limit);
    format!("{}…", line[..end].trim_end_matches([',', ';', ':', '.']))
}
