//! Outside text in Markdown.

use super::terminal::inert;

/// Text that renders as itself, and mentions nobody when it is posted to a forge or a chat.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in inert(text).chars() {
        match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => escaped.extend(['\\', c]),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '@' => escaped.push_str("@\u{200b}"),
            _ => escaped.push(c),
        }
    }
    escaped
}

pub(super) fn link(text: &str, url: &str) -> String {
    let url = url.replace('(', "%28").replace(')', "%29").replace('\\', "%5C");
    format!("[{}]({url})", escaped(text))
}
