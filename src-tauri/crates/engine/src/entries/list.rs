//! Lists of entries: by position for a window, and by cursor for a script.

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use triage_classifier::{Precision, Severity};
use ts_rs::TS;
use utoipa::ToSchema;

use super::headline::shortened;
use super::search::{excerpt, terms};
use super::{Change, EntryKey, Headline, MarkedEntry, Marks};
use crate::Engine;
use crate::error::{Code, Error, Result, suggestion};
use crate::source::named;
use crate::store::Db;

/// Which entries to list. Each field narrows the list.
#[derive(Clone, Debug, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase", default)]
#[ts(optional_fields)]
pub struct EntryQuery {
    /// Where they stand in triage.
    #[ts(as = "Option<View>", optional)]
    pub view: View,
    /// Words in the title, the body or the note: `+must -not any "a phrase"`.
    pub text: Option<String>,
    /// The name of their source.
    pub source: Option<String>,
    /// The group of their source.
    pub group: Option<String>,
    /// The lowest severity.
    pub severity: Option<Severity>,
    /// One of their tags.
    pub tag: Option<String>,
    /// Whom they concern most.
    pub audience: Option<String>,
    /// The first day. An undated entry goes by the day on which it turned up, after its source's first check.
    #[ts(type = "string", optional)]
    pub since: Option<Date>,
    /// The last day.
    #[ts(type = "string", optional)]
    pub until: Option<Date>,
    /// Those that are neither seen, muted nor snoozed.
    #[ts(as = "Option<bool>", optional)]
    pub unseen: bool,
    /// The name of a saved view that they are in.
    pub saved_view: Option<String>,
    /// Of the entries that announce the same thing, only the most severe, and of those the first.
    #[ts(as = "Option<bool>", optional)]
    pub grouped: bool,
    /// Which come first.
    #[ts(as = "Option<Order>", optional)]
    pub order: Order,
}

/// Where entries stand in triage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum View {
    /// Anywhere.
    #[default]
    All,
    /// They need a decision: BREAKING, WARNING or back from a snooze, and not done.
    Inbox,
    /// They are in the inbox and over 90 days old, and have no project to affect, no star, no snooze and no deadline ahead.
    Backlog,
    /// They have a star.
    Starred,
    /// They will come back to the inbox.
    Snoozed,
    /// They are done.
    Done,
}

/// The order of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, TS, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// BREAKING first, then newest first, undated last.
    #[default]
    Severity,
    /// Newest first.
    Date,
}

/// An entry as a list shows it.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct EntryRow {
    pub(crate) id: String,
    pub(crate) source: String,
    #[serde(flatten)]
    pub(crate) headline: Headline,
    #[ts(type = "string | null")]
    pub(crate) date: Option<Date>,
    pub(crate) url: String,
    pub(crate) severity: Severity,
    pub(crate) change: Change,
    #[ts(type = "string | null")]
    pub(crate) deadline: Option<Date>,
    pub(crate) deadline_precision: Option<Precision>,
    pub(crate) recommended_action: Option<String>,
    pub(crate) affects: Vec<String>,
    pub(crate) muted: bool,
    /// How many other sources have its story.
    pub(crate) also_in_count: usize,
    /// It tells of a change of a watched page.
    pub(crate) is_page_change: bool,
    pub(crate) has_note: bool,
    #[serde(flatten)]
    pub(crate) marks: Marks,
}

/// Whole entries, and where to go on from.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EntryList {
    /// The entries.
    pub entries: Vec<MarkedEntry>,
    /// Gives the entries after these, whatever arrives meanwhile. There is none at the end.
    pub next_cursor: Option<String>,
}

/// An entry's place in an order.
pub(crate) struct Cursor {
    pub(crate) sort_key: String,
    pub(crate) key: EntryKey,
}

impl Cursor {
    /// In Base64, so that no script comes to rely on what is in it.
    fn encode(&self, order: Order) -> String {
        URL_SAFE_NO_PAD.encode(format!("{}_{}_{}", order as u8, self.key, self.sort_key))
    }

    fn decode(text: &str, order: Order) -> Result<Cursor> {
        let plain =
            URL_SAFE_NO_PAD.decode(text).ok().and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default();
        let parts = plain.strip_prefix(&format!("{}_", order as u8)).and_then(|rest| rest.split_once('_'));
        let cursor =
            parts.and_then(|(key, sort_key)| Some(Cursor { sort_key: sort_key.into(), key: key.parse().ok()? }));
        cursor.filter(|cursor| cursor.sort_key.ends_with('Z')).ok_or_else(|| {
            Error::new(Code::InvalidCursor, format!("cursor \"{text}\" is not the nextCursor of a list in this order."))
        })
    }
}

impl EntryQuery {
    /// A misspelt name must not pass for a quiet source.
    pub(crate) fn validate(&self, db: &Db) -> Result<()> {
        let invalid = |message| Error::new(Code::InvalidFilter, message);
        if let Some((since, until)) = self.since.zip(self.until).filter(|(since, until)| since > until) {
            return Err(invalid(format!("since {since} is later than until {until}.")));
        }
        if let Some(Err(error)) = self.source.as_ref().map(|name| named(db, name)) {
            return Err(if error.code == Code::NotFound { invalid(error.message) } else { error });
        }
        let views: Vec<String> = db.views()?.into_iter().map(|view| view.name).collect();
        let groups = db.groups()?;
        for (field, given, known) in [
            ("saved view", &self.saved_view, views),
            ("group", &self.group, groups),
            ("tag", &self.tag, triage_classifier::tags()),
            ("audience", &self.audience, triage_classifier::audiences()),
        ] {
            if let Some(given) = given.as_ref().filter(|given| !known.contains(given)) {
                let hint = suggestion(given, known.iter().map(String::as_str));
                return Err(invalid(format!("There is no {field} \"{given}\".{hint}")));
            }
        }
        Ok(())
    }
}

impl Engine {
    /// The rows at `offset..offset + limit` of a list.
    pub fn list_entries(&self, query: &EntryQuery, offset: usize, limit: usize) -> Result<Vec<EntryRow>> {
        let now = self.now();
        self.store.read(|db| {
            let keys: Vec<EntryKey> = db.list(query, now, None, offset, limit)?.iter().map(|at| at.key).collect();
            let (mut rows, terms) = (db.entry_rows(&keys, now)?, terms(query.text.as_deref().unwrap_or_default()));
            // A row that a search has found shows the line that it was found by.
            for (row, &key) in rows.iter_mut().zip(&keys).filter(|_| !terms.is_empty()) {
                let found = excerpt(&db.body(key)?.text, &terms).map(shortened).filter(|it| *it != row.headline.lead);
                row.headline.detail = found.unwrap_or(std::mem::take(&mut row.headline.detail));
            }
            Ok(rows)
        })
    }

    /// How long a list is. Unlike a page of it, that takes longer the longer it is.
    pub fn count_entries(&self, query: &EntryQuery) -> Result<usize> {
        self.store.read(|db| db.count(query, self.now()))
    }

    /// The position of an entry in a list, if it is there.
    pub fn locate_entry(&self, query: &EntryQuery, id: &str) -> Result<Option<usize>> {
        self.store.read(|db| db.position(query, self.now(), id))
    }

    /// Up to `limit` entries, from the start of a list or from a `cursor`.
    pub fn search(&self, query: &EntryQuery, cursor: Option<&str>, limit: usize) -> Result<EntryList> {
        let (now, after) = (self.now(), cursor.map(|text| Cursor::decode(text, query.order)).transpose()?);
        self.store.read(|db| {
            query.validate(db)?;
            let mut places = db.list(query, now, after.as_ref(), 0, limit.saturating_add(1))?;
            let goes_on = places.len() > limit;
            places.truncate(limit);
            Ok(EntryList {
                entries: db.marked_entries(&places.iter().map(|at| at.key).collect::<Vec<_>>(), now)?,
                next_cursor: places.last().filter(|_| goes_on).map(|last| last.encode(query.order)),
            })
        })
    }
}
