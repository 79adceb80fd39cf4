//! The `entries` table as readers see it.

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::{Row, params};
use triage_classifier::Severity;

use super::columns::{Columns, Json, Rank, Text};
use super::{Db, SourceId};
use crate::entries::{Change, Entry, EntryDetail, EntryKey, EntryQuery, EntryRow};
use crate::error::Result;

const WITH_SOURCE: &str = "entries JOIN sources ON sources.id = source_id";
const BY_RANK: &str = "severity DESC, muted, date DESC, first_seen_at DESC, entries.id";

fn change(row: &Row) -> rusqlite::Result<Change> {
    Ok(if row.get::<_, i64>("revision")? > 1 { Change::Changed } else { Change::New })
}

fn entry(row: &Row) -> rusqlite::Result<Entry> {
    Ok(Entry {
        source: row.get("name")?,
        date: row.text("date")?,
        title: row.get("title")?,
        verdict: row.json("verdict")?,
        raw_content: row.get("body_text")?,
        url: row.get("url")?,
        id: row.get("uid")?,
        change: change(row)?,
        ..Entry::default()
    })
}

impl Db<'_> {
    /// The entries with these keys, the most severe first and then the newest.
    pub(crate) fn entries(&self, keys: &[EntryKey]) -> Result<Vec<(EntryKey, Entry)>> {
        let sql = format!(
            "SELECT entries.*, name FROM {WITH_SOURCE} WHERE entries.id IN (SELECT value FROM json_each(?))
             ORDER BY {BY_RANK}"
        );
        self.all(&sql, [Json(keys)], |row| Ok((row.get("id")?, entry(row)?)))
    }

    pub(crate) fn entry_detail(&self, id: &str) -> Result<Option<EntryDetail>> {
        let sql = format!("SELECT entries.*, name FROM {WITH_SOURCE} WHERE uid = ?");
        self.first(&sql, [id], |row| {
            Ok(EntryDetail {
                entry: entry(row)?,
                html: row.get("body_html")?,
                labels: row.json("labels")?,
                summary: row.get("summary")?,
            })
        })
    }

    pub(crate) fn entry_rows(&self, query: &EntryQuery, limit: usize) -> Result<Vec<EntryRow>> {
        let sql = format!(
            "SELECT uid, name, title, date, severity, deadline, muted, entries.revision, seen_at IS NOT NULL AS seen,
                 coalesce(verdict ->> 'evidence', substr(body_text, 1, 200)) AS excerpt
             FROM {WITH_SOURCE} WHERE (?1 IS NULL OR name = ?1) AND severity >= ?2 ORDER BY {BY_RANK} LIMIT ?3"
        );
        self.all(&sql, params![query.source, Rank(query.severity.unwrap_or_default()), limit], |row| {
            Ok(EntryRow {
                id: row.get("uid")?,
                source: row.get("name")?,
                title: row.get("title")?,
                date: row.text("date")?,
                severity: row.rank("severity")?,
                change: change(row)?,
                excerpt: row.get("excerpt")?,
                deadline: row.text("deadline")?,
                muted: row.get("muted")?,
                seen: row.get("seen")?,
            })
        })
    }

    pub(crate) fn newest_date(&self, source: SourceId) -> Result<Option<Date>> {
        let sql = "SELECT max(date) AS date FROM entries WHERE source_id = ?";
        Ok(self.first(sql, [source], |row| row.text("date"))?.flatten())
    }

    /// How many of a source's entries are unseen, and how many of those are BREAKING.
    pub(crate) fn count_unseen(&self, source: SourceId) -> Result<(usize, usize)> {
        let sql = "SELECT count(*), count(*) FILTER (WHERE severity = ?) FROM entries
                   WHERE source_id = ? AND seen_at IS NULL AND NOT muted";
        Ok(self.first(sql, params![Rank(Severity::Breaking), source], |row| row.try_into())?.unwrap_or_default())
    }

    pub(crate) fn mark_seen(&self, id: &str, now: Timestamp) -> Result<()> {
        self.execute("UPDATE entries SET seen_at = ? WHERE uid = ? AND seen_at IS NULL", params![Text(now), id])
            .map(drop)
    }

    pub(crate) fn mark_all_seen(&self, query: &EntryQuery, now: Timestamp) -> Result<()> {
        let sql = "UPDATE entries SET seen_at = ?3 WHERE seen_at IS NULL AND severity >= ?2
                       AND (?1 IS NULL OR source_id = (SELECT id FROM sources WHERE name = ?1))";
        self.execute(sql, params![query.source, Rank(query.severity.unwrap_or_default()), Text(now)]).map(drop)
    }
}
