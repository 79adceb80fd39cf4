//! Mends the small faults that make a strict XML parser give up on a whole feed.

use std::sync::LazyLock;

use regex::Regex;

use crate::error::{MAX_DEPTH, ReadError};
use crate::text::pattern;

static TAG: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r#"^<(?<closing>/)?(?<name>[A-Za-z_][A-Za-z0-9_.:-]*)"#,
        r#"(?<attributes>(?:[ \t\r\n]+[A-Za-z0-9_.:-]+[ \t\r\n]*=[ \t\r\n]*(?:"[^"]*"|'[^']*'))*)[ \t\r\n]*"#,
        r#"(?<empty>/)?>"#,
    ))
});
static ENTITY: LazyLock<Regex> = LazyLock::new(|| pattern("^&#?[A-Za-z0-9]{1,32};"));

/// Elements that hold text or escaped HTML, where publishers also put HTML as it is.
const TEXT_ELEMENTS: [&str; 3] = ["description", "content:encoded", "title"];

/// Well-formed XML from `xml`, which starts at its root element.
///
/// Control characters go, a stray `&` or `<` is escaped, HTML entities are resolved, and tags are balanced.
pub(super) fn repair(xml: &str) -> Result<String, ReadError> {
    let mut mended = String::with_capacity(xml.len() + 64);
    let mut open: Vec<&str> = Vec::new();
    let mut rest = xml;
    while let Some(at) = rest.find('<') {
        push_text(&mut mended, &rest[..at]);
        rest = &rest[at..];
        let length = if let Some(data) = rest.strip_prefix("<![CDATA[") {
            let data = data.split_once("]]>").map_or(data, |(data, _)| data);
            mended.extend(["<![CDATA[", &data.replace(is_forbidden, ""), "]]>"]);
            data.len() + "<![CDATA[]]>".len()
        } else if let Some(end) =
            [("<!--", "-->"), ("<?", "?>")].iter().find(|it| rest.starts_with(it.0)).map(|it| it.1)
        {
            rest.find(end).map_or(rest.len(), |at| at + end.len())
        } else if let Some(tag) = TAG.captures(rest).filter(|tag| is_structure(&open, tag)) {
            let name = tag.name("name").map_or("", |name| name.as_str());
            if tag.name("closing").is_some() {
                close(&mut mended, &mut open, name);
            } else {
                push_start(&mut mended, name, &tag["attributes"], open.is_empty());
                open.push(name);
                if tag.name("empty").is_some() {
                    close(&mut mended, &mut open, name);
                }
            }
            if open.len() > MAX_DEPTH {
                return Err(ReadError::TooDeep);
            }
            if open.is_empty() {
                return Ok(mended);
            }
            tag[0].len()
        } else {
            mended.push_str("&lt;");
            1
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    Err(ReadError::Malformed { format: "XML", cause: "it ends before its root element does".to_owned() })
}

/// Inside a text element, only the end of an open element is XML; any other tag is the publisher's HTML.
fn is_structure(open: &[&str], tag: &regex::Captures) -> bool {
    !open.last().is_some_and(|inner| TEXT_ELEMENTS.contains(inner))
        || (tag.name("closing").is_some() && open.contains(&&tag["name"]))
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
    while let Some(at) = text.find(|c| c == '&' || c == '<' || is_forbidden(c)) {
        mended.push_str(&text[..at]);
        text = &text[at..];
        let piece = ENTITY.find(text).map_or(&text[..text.ceil_char_boundary(1)], |entity| entity.as_str());
        let meant = html_escape::decode_html_entities(piece).replace(is_forbidden, "");
        // A reference to a forbidden character is left undecoded, and is dropped like the character.
        if !meant.starts_with("&#") {
            mended.push_str(&html_escape::encode_quoted_attribute(&meant));
        }
        text = &text[piece.len()..];
    }
    mended.push_str(text);
}

fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}
