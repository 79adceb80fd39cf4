//! Turns the bytes of a changelog into entries.
//!
//! [`read`] decodes a [`Document`], tells its format, and splits it by a [`Recipe`]. It does no I/O and reads no
//! clock, and nothing that a document holds can make it panic or run past its limits.

mod charset;
mod dates;
mod entry;
mod error;
mod feed;
mod format;
mod html;
mod links;
mod recipe;
mod text;

pub use charset::decode_unicode;
pub use dates::DateOrder;
pub use entry::{Body, Entry, Retirement};
pub use error::ReadError;
use format::Format;
use jiff::civil::Date;
pub use recipe::Recipe;
use serde::Serialize;
use ts_rs::TS;
use url::Url;

/// A document as it was fetched.
pub struct Document<'a> {
    /// Its content.
    pub bytes: &'a [u8],
    /// Where it came from, after redirects.
    pub url: &'a Url,
    /// The `Content-Type` header.
    pub content_type: Option<&'a str>,
    /// The day that "3 days ago" counts back from.
    pub today: Date,
}

/// The format that a document turned out to be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A web page.
    Html,
    /// RSS, Atom or JSON Feed.
    Feed,
}

/// All that was found in a document.
#[derive(Debug)]
pub struct Reading {
    /// Its format.
    pub kind: Kind,
    /// Its entries, in page order.
    pub entries: Vec<Entry>,
    /// A date that was left unread because nothing tells whether its day or its month comes first.
    pub unsettled_date: Option<String>,
}

impl Reading {
    fn new(kind: Kind, entries: Vec<Entry>) -> Reading {
        Reading { kind, entries, unsettled_date: None }
    }
}

/// Reads the entries of a document.
pub fn read(document: &Document, recipe: &Recipe) -> Result<Reading, ReadError> {
    let text = charset::decode(document.bytes, document.content_type);
    let mut reading = match format::sniff(&text) {
        Format::XmlFeed(xml) => feed::read_xml(xml, document)?,
        Format::JsonFeed => feed::read(text.trim_start(), document)?,
        Format::Html => html::read(&text, document, recipe)?,
    };
    reading.entries.retain(|entry| !html::is_unreleased(&entry.title));
    reading.entries = entry::without_repeats(reading.entries);
    if reading.entries.len() > error::MAX_ENTRIES {
        return Err(ReadError::TooManyEntries);
    }
    Ok(reading)
}
