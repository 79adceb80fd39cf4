//! Everything that can be copied or saved as text.

use serde::Deserialize;
use ts_rs::TS;

use crate::Engine;
use crate::digest::Week;
use crate::entries::Selection;
use crate::error::Result;

/// A document to make.
#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Export {
    /// Entries as Markdown, without their private notes.
    Entries(Selection),
    /// A digest as Markdown.
    DigestMarkdown(Week),
    /// A digest as a page.
    DigestHtml(Week),
    /// The deadlines ahead, as iCalendar.
    Calendar,
    /// The sources, for a feed reader.
    SourcesOpml,
    /// The sources, as an input for `run`.
    SourcesJson,
}

impl Export {
    /// A name to suggest for its file.
    pub fn file_name(&self) -> String {
        match self {
            Export::Entries(_) => "changelog-entries.md".to_owned(),
            Export::DigestMarkdown(week) => format!("changelog-digest-{week}.md"),
            Export::DigestHtml(week) => format!("changelog-digest-{week}.html"),
            Export::Calendar => "changelog-deadlines.ics".to_owned(),
            Export::SourcesOpml => "changelog-sources.opml".to_owned(),
            Export::SourcesJson => "changelog-sources.json".to_owned(),
        }
    }
}

impl Engine {
    /// The text of a document.
    pub fn export(&self, export: &Export) -> Result<String> {
        match export {
            Export::Entries(selection) => self.entries_as_markdown(selection),
            Export::DigestMarkdown(week) => self.digest(Some(*week))?.to_markdown(),
            Export::DigestHtml(week) => self.digest(Some(*week))?.to_html(),
            Export::Calendar => Ok(self.deadlines(None)?.to_icalendar()),
            Export::SourcesOpml => self.export_opml(),
            Export::SourcesJson => self.export_json(),
        }
    }
}
