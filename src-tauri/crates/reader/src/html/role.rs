//! What an element is for, judged by its tag and its classes.

use scraper::node::Element;
use scraper::{ElementRef, Node};

use crate::text::listed;

/// Shows no text, or none that is part of the content.
pub(super) fn is_silent(element: &Element) -> bool {
    matches!(element.name(), "head" | "title" | "script" | "style" | "template" | "svg" | "iframe" | "object")
        || matches!(element.name(), "select" | "textarea" | "video" | "audio" | "canvas" | "noembed" | "noframes")
        || element.classes().any(|class| {
            // A heading for screen readers alone is often the only one that an entry has.
            (matches!(class, "sr-only" | "visually-hidden" | "screen-reader-text") && heading_level(element).is_none())
                || matches!(class, "headerlink" | "hash-link")
                || class.starts_with("material-icons")
                || class.starts_with("material-symbols")
        })
}

/// Part of the site around the content. `in_content` tells a card's own header from the page's.
pub(super) fn is_chrome(element: &Element, in_content: bool) -> bool {
    let named = |name: &str| matches!(name, "toc" | "table-of-contents" | "breadcrumb" | "breadcrumbs" | "pagination");
    let framing = |name: &str| {
        matches!(name, "sidebar" | "widget-area" | "navbar" | "site-footer" | "site-header") || is_overlay(name)
    };
    match element.name() {
        "nav" | "dialog" => true,
        "html" | "body" | "main" => false,
        "footer" | "aside" if !in_content => true,
        // "Was this page helpful?"
        "div" | "form" | "section"
            if element.classes().any(|class| listed("feedback page-feedback md-feedback", class)) =>
        {
            true
        }
        _ => {
            matches!(
                element.attr("role"),
                Some("navigation" | "menu" | "menubar" | "banner" | "contentinfo" | "dialog")
            ) || element.classes().chain(element.id()).any(|name| named(name) || (!in_content && framing(name)))
        }
    }
}

fn is_overlay(name: &str) -> bool {
    name.split(['-', '_']).any(|word| listed("popup cookie cookies consent gdpr onetrust", &word.to_ascii_lowercase()))
}

/// A date whose day, month and year are each in a box of their own.
pub(super) fn is_a_date_in_pieces(element: ElementRef) -> bool {
    if element.child_elements().nth(1).is_none() || element.descendants().nth(16).is_some() {
        return false;
    }
    let pieces: Vec<&str> = element.text().map(str::trim).filter(|piece| !piece.is_empty()).collect();
    let is_a_day =
        |text: &str| triage_dates::find(text).is_some_and(|(date, place)| date.is_a_day() && place.len() == text.len());
    pieces.len() > 1 && pieces.iter().all(|piece| piece.len() <= 12) && is_a_day(&pieces.join(" "))
}

/// Holds a publisher's label, such as "Deprecation", or a badge, such as "Latest".
pub(super) fn is_badge(element: ElementRef) -> bool {
    const WORDS: &str = "badge badges tag tags label labels pill chip category categories cat lozenge";
    const LONGEST: usize = 60;

    let named = |class: &str| class.split(['-', '_']).any(|word| listed(WORDS, &word.to_ascii_lowercase()));
    matches!(element.value().name(), "span" | "div" | "a" | "p" | "small" | "li" | "ul" | "sup" | "mark")
        && element.value().classes().any(named)
        && element.descendants().nth(30).is_none()
        && element.text().map(|text| text.trim().len()).sum::<usize>() <= LONGEST
}

pub(super) fn heading_level(element: &Element) -> Option<u8> {
    match element.name().as_bytes() {
        [b'h', level @ b'1'..=b'6'] => Some(level - b'0'),
        _ if element.attr("role") == Some("heading") => {
            Some(element.attr("aria-level").and_then(|level| level.parse().ok()).unwrap_or(2).clamp(1, 6))
        }
        _ => None,
    }
}

/// Flows with the text around it. Unknown elements are taken to be blocks.
pub(super) fn is_inline(name: &str) -> bool {
    is_formatting(name)
        || matches!(name, "a" | "span" | "time" | "date" | "relative-time" | "label" | "small" | "button")
}

fn is_formatting(name: &str) -> bool {
    matches!(name, "b" | "strong" | "i" | "em" | "u" | "s" | "del" | "ins" | "strike" | "mark" | "font" | "big")
        || matches!(name, "code" | "tt" | "kbd" | "samp" | "var" | "abbr" | "cite" | "q" | "dfn" | "sub" | "sup")
        || matches!(name, "img" | "picture" | "wbr" | "nobr" | "bdi" | "ruby" | "rt" | "input" | "g-emoji")
}

/// A box of spans and links with no text of its own is laid out by CSS: each child is a line, not a word.
pub(super) fn stacks_children(element: ElementRef) -> bool {
    let is_box = matches!(element.value().name(), "div" | "article" | "section" | "header" | "footer" | "a" | "li");
    is_box
        && element.children().all(|child| match child.value() {
            Node::Text(text) => text.trim().is_empty(),
            Node::Element(inner) if is_formatting(inner.name()) => matches!(inner.name(), "img" | "picture"),
            Node::Element(inner) if is_inline(inner.name()) => !ElementRef::wrap(child).is_some_and(ends_in_a_space),
            _ => true,
        })
}

/// Words split over several spans keep their spaces. Indentation, which has a line break, does not count.
fn ends_in_a_space(element: ElementRef) -> bool {
    let last = element.last_child().and_then(|child| child.value().as_text());
    last.is_some_and(|text| &text[text.trim_end().len()..] == " ")
}

/// The tags that give a body its structure, and so are kept.
pub(super) fn container_tag(name: &str) -> Option<&'static str> {
    ["ul", "ol", "li", "table", "tr", "td", "th", "blockquote", "dl", "dt", "dd"].into_iter().find(|tag| *tag == name)
}
