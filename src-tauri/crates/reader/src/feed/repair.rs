//! Mends the small faults that make a strict XML parser give up on a whole feed.

use std::borrow::Cow;
use std::sync::LazyLock;

use triage_patterns::Pattern;

use crate::error::{MAX_DEPTH, MAX_ENTRIES, MAX_PARTS, ReadError};
use crate::text::{REFERENCE, decode_references};

static TAG: Pattern = Pattern::fixed(
    r#"^</?[A-Za-z_][A-Za-z0-9_.:-]*(?:[ \t\r\n]+[A-Za-z0-9_.:-]+[ \t\r\n]*=[ \t\r\n]*(?:"[^"]*"|'[^']*'))*[ \t\r\n]*/?>"#,
);
static CDATA_END: Pattern = Pattern::fixed("]]>");
static ENTITY: LazyLock<Pattern> = LazyLock::new(|| Pattern::new(format!("^{REFERENCE}")));

const OWN_ENTITIES: [&str; 4] = ["&lt;", "&gt;", "&quot;", "&amp;"];
/// Elements that hold text or escaped HTML, where publishers also put HTML as it is.
const TEXT_ELEMENTS: [&str; 3] = ["description", "content:encoded", "title"];

/// Well-formed XML from `xml`, which starts at its root element.
///
/// Control characters go, a stray `&` or `<` is escaped, HTML entities are resolved, and tags are balanced.
pub(super) fn repair(xml: &str) -> Result<String, ReadError> {
    let mut mended = String::with_capacity(xml.len() + 64);
    let mut open: Vec<&str> = Vec::new();
    let (mut rest, mut elements, mut items) = (xml, 0, 0);
    while let Some(at) = rest.find('<') {
        push_text(&mut mended, &rest[..at]);
        rest = &rest[at..];
        let length = if let Some(data) = rest.strip_prefix("<![CDATA[") {
            let data = &data[..CDATA_END.regex().find(data).map_or(data.len(), |end| end.start())];
            let is_suspect = data.bytes().fold(false, |found, byte| found | may_be_forbidden(byte));
            let allowed = if is_suspect { Cow::Owned(data.replace(is_forbidden, "")) } else { data.into() };
            mended.extend(["<![CDATA[", &allowed, "]]>"]);
            data.len() + "<![CDATA[]]>".len()
        } else if let Some(end) =
            [("<!--", "-->"), ("<?", "?>")].iter().find(|it| rest.starts_with(it.0)).map(|it| it.1)
        {
            rest.find(end).map_or(rest.len(), |at| at + end.len())
        } else if let Some(tag) = Tag::opening(rest).filter(|tag| tag.is_structure(&open)) {
            if !tag.is_end {
                push_start(&mut mended, tag.name, tag.attributes, open.is_empty());
                open.push(tag.name);
                (elements, items) = (elements + 1, items + usize::from(matches!(tag.name, "item" | "entry")));
            }
            if tag.is_end || tag.text.ends_with("/>") {
                close(&mut mended, &mut open, tag.name);
            }
            if items > MAX_ENTRIES {
                return Err(ReadError::TooManyEntries);
            }
            if elements > MAX_PARTS {
                return Err(ReadError::TooManyParts);
            }
            if open.len() > MAX_DEPTH {
                return Err(ReadError::TooDeep);
            }
            if open.is_empty() {
                return Ok(mended);
            }
            tag.text.len()
        } else {
            mended.push_str("&lt;");
            1
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    Err(ReadError::Malformed { format: "XML", cause: "it ends before its root element does".to_owned() })
}

struct Tag<'a> {
    text: &'a str,
    name: &'a str,
    attributes: &'a str,
    is_end: bool,
}

impl Tag<'_> {
    /// The tag that `xml` opens with.
    fn opening(xml: &str) -> Option<Tag<'_>> {
        let text = TAG.regex().find(xml)?.as_str();
        let inner = text.trim_start_matches(['<', '/']).trim_end_matches(['/', '>']).trim_ascii_end();
        let (name, attributes) = inner.split_at(inner.find(|c: char| c.is_ascii_whitespace()).unwrap_or(inner.len()));
        Some(Tag { text, name, attributes, is_end: text.starts_with("</") })
    }

    /// Inside a text element, only the end of an open element is XML; any other tag is the publisher's HTML.
    fn is_structure(&self, open: &[&str]) -> bool {
        !open.last().is_some_and(|inner| TEXT_ELEMENTS.contains(inner)) || (self.is_end && open.contains(&self.name))
    }
}

fn push_start(mended: &mut String, name: &str, attributes: &str, is_root: bool) {
    mended.extend(["<", name]);
    if is_root && name == "rss" {
        // Every version of RSS reads as 2.0, and the usual prefixes work even where they are not declared.
        mended.push_str(r#" version="2.0""#);
        let usual =
            [("content", "http://purl.org/rss/1.0/modules/content/"), ("dc", "http://purl.org/dc/elements/1.1/")];
        for (prefix, namespace) in usual.iter().filter(|(prefix, _)| !attributes.contains(&format!("xmlns:{prefix}=")))
        {
            mended.push_str(&format!(r#" xmlns:{prefix}="{namespace}""#));
        }
        push_text(mended, &attributes.replacen("version", "declared-version", 1));
    } else {
        push_text(mended, attributes);
    }
    mended.push('>');
}

/// Closes `name` and whatever was left open inside it. An end tag that closes nothing is dropped.
fn close(mended: &mut String, open: &mut Vec<&str>, name: &str) {
    if let Some(at) = open.iter().rposition(|element| *element == name) {
        for element in open.drain(at..).rev() {
            mended.extend(["</", element, ">"]);
        }
    }
}

fn push_text(mended: &mut String, mut text: &str) {
    while let Some(at) = text.bytes().position(|byte| matches!(byte, b'&' | b'<') || may_be_forbidden(byte)) {
        let own = OWN_ENTITIES.iter().find(|entity| text[at..].starts_with(**entity)).map_or(0, |entity| entity.len());
        mended.push_str(&text[..at + own]);
        text = &text[at + own..];
        if own > 0 {
            continue;
        }
        let piece = ENTITY.regex().find(text).map_or(&text[..text.ceil_char_boundary(1)], |entity| entity.as_str());
        mended.push_str(&htmlize::escape_all_quotes(decode_references(piece).replace(is_forbidden, "")));
        text = &text[piece.len()..];
    }
    mended.push_str(text);
}

/// Whether a forbidden character can open with this byte.
fn may_be_forbidden(byte: u8) -> bool {
    ((byte < b' ') & !matches!(byte, b'\t' | b'\n' | b'\r')) | (byte == 0xEF)
}

fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}
