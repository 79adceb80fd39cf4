//! Tells a document's format from its content, since servers label feeds and pages as anything.

use std::sync::LazyLock;

use regex::Regex;

use crate::text::pattern;

static ROOT: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?s-u)<!--(?u:.)*?-->|<([A-Za-z][A-Za-z0-9:]*)[\s>]"));

pub(crate) enum Format<'a> {
    /// RSS or Atom, from its root element on.
    XmlFeed(&'a str),
    JsonFeed,
    Html,
}

pub(crate) fn sniff(text: &str) -> Format<'_> {
    let opening = &text[..text.floor_char_boundary(8 * 1024)];
    if opening.trim_start().starts_with('{') && text.contains("jsonfeed.org") {
        return Format::JsonFeed;
    }
    match ROOT.captures_iter(opening).find_map(|found| found.get(1)) {
        Some(root) if matches!(root.as_str(), "rss" | "feed" | "rdf:RDF") => Format::XmlFeed(&text[root.start() - 1..]),
        _ => Format::Html,
    }
}
