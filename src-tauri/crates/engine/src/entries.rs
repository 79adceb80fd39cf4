//! Stored entries: listing them, reading one, and marking them seen.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use triage_classifier::{Severity, Verdict};
use triage_reader::Retirement;
use ts_rs::TS;

use crate::Engine;
use crate::error::{Code, Error, Result};

/// An entry's row in the store.
pub(crate) type EntryKey = i64;

/// An entry as reports give it.
#[derive(Clone, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    /// The name of its source.
    pub source: String,
    /// The day of publication.
    #[ts(type = "string | null")]
    pub date: Option<Date>,
    /// One line, never empty.
    pub title: String,
    /// Its severity, and why.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The body as plain text.
    pub raw_content: String,
    /// A summary by a language model.
    pub llm_summary: Option<String>,
    /// Its link, its anchor, or the page.
    pub url: String,
    /// Stays the same through edits.
    pub id: String,
    /// Why it came up.
    pub change: Change,
    /// The day on which something stops working.
    #[ts(type = "string | null")]
    pub deadline: Option<Date>,
    /// What it retires.
    pub retirements: Vec<Retirement>,
    /// What it is about.
    pub tags: Vec<String>,
    /// Whom it concerns.
    pub audience: Option<String>,
    /// From 0 to 100, for ordering.
    pub score: Option<u8>,
    /// What is at stake.
    pub why_it_matters: Option<String>,
    /// What to do.
    pub recommended_action: Option<String>,
    /// What changed on a watched page.
    pub diff: Option<String>,
}

/// Why an entry came up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Change {
    /// It was not there before.
    #[default]
    New,
    /// An edit raised its severity or moved its deadline.
    Changed,
}

/// An entry with all that a reading pane shows.
#[derive(Debug, Serialize, TS)]
pub struct EntryDetail {
    /// The entry.
    #[serde(flatten)]
    pub entry: Entry,
    /// The body as markup that is safe to show.
    pub html: String,
    /// The publisher's badges and categories.
    pub labels: Vec<String>,
}

/// An entry as a list shows it.
#[derive(Debug, Serialize, TS)]
pub struct EntryRow {
    /// The entry's id.
    pub id: String,
    /// The name of its source.
    pub source: String,
    /// Its title.
    pub title: String,
    /// The day of publication.
    #[ts(type = "string | null")]
    pub date: Option<Date>,
    /// Its severity.
    pub severity: Severity,
    /// Why it came up.
    pub change: Change,
    /// The evidence, or else the opening of the body.
    pub excerpt: String,
    /// Whether the user has seen it.
    pub seen: bool,
}

/// Which entries to list.
#[derive(Debug, Default, Deserialize, TS)]
#[ts(optional_fields)]
pub struct EntryQuery {
    /// Those of this source alone.
    pub source: Option<String>,
    /// Those at least this severe.
    pub severity: Option<Severity>,
}

/// The first entries of a list.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct EntryPage {
    /// BREAKING first, then newest first, undated last.
    pub rows: Vec<EntryRow>,
    /// Whether the list goes on.
    pub has_more: bool,
}

impl Engine {
    /// The first `limit` entries that match.
    pub fn list_entries(&self, query: &EntryQuery, limit: usize) -> Result<EntryPage> {
        let mut rows = self.store.read(|db| db.entry_rows(query, limit.saturating_add(1)))?;
        let has_more = rows.len() > limit;
        rows.truncate(limit);
        Ok(EntryPage { rows, has_more })
    }

    /// One entry, whole.
    pub fn entry(&self, id: &str) -> Result<EntryDetail> {
        let detail = self.store.read(|db| db.entry_detail(id))?;
        detail.ok_or_else(|| Error::new(Code::NotFound, "That entry is gone: its source has been removed."))
    }

    /// Notes that the user has seen an entry.
    pub fn mark_seen(&self, id: &str) -> Result<()> {
        self.store.write(|db| db.mark_seen(id, self.now()))
    }

    /// Notes that the user has seen every entry that matches.
    pub fn mark_all_seen(&self, query: &EntryQuery) -> Result<()> {
        self.store.write(|db| db.mark_all_seen(query, self.now()))
    }
}
