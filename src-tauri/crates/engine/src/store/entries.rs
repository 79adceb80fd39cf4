//! The `entries` table as readers see it.

use std::cmp::Reverse;

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::{Row, params};
use triage_classifier::{Severity, Verdict};

use super::columns::{Columns, Json, Rank, Text};
use super::filter::UNSEEN;
use super::{Db, SourceId};
use crate::entries::{Change, Edit, Entry, EntryDetail, EntryKey, EntryRow, Headline, MarkedEntry, Marks};
use crate::error::Result;

const WITH_SOURCE: &str = "entries JOIN live_sources ON live_sources.id = source_id";
/// The entries whose keys the first parameter lists, in its order.
const LISTED: &str = "json_each(?) AS listed CROSS JOIN entries ON entries.id = listed.value
                      JOIN live_sources ON live_sources.id = source_id ORDER BY listed.key";

/// The columns that `entry` and `marks` read.
const WHOLE: &str = "entries.id, uid, name, title, date, url, verdict, entries.revision, page_change, affects,
    seen_at, done_at, snoozed_until, starred, summary, note, edited_at, first_seen_at, body_text,
    iif(page_change IS NULL, NULL, diff) AS diff,
    iif(story IS NULL, '[]', (
        SELECT json_group_array(json_object('id', mate.uid, 'source', its.name, 'title', mate.title, 'url', mate.url))
        FROM entries AS mate JOIN live_sources AS its ON its.id = mate.source_id
        WHERE mate.story = entries.story AND mate.id != entries.id
    )) AS also_in,
    (
        SELECT json_group_array(json_set(answer, '$.view', views.name)) FROM answers JOIN views ON views.id = view_id
        WHERE entry_id = entries.id AND answer IS NOT NULL
    ) AS answers";

fn change(row: &Row) -> rusqlite::Result<Change> {
    let of_edits = if row.get::<_, i64>("revision")? > 1 { Change::Changed } else { Change::New };
    Ok(row.get::<_, Option<Json<Change>>>("page_change")?.map_or(of_edits, |change| change.0))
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
        affects: row.json("affects")?,
        diff: row.get("diff")?,
        also_in: row.json("also_in")?,
        answers: row.json("answers")?,
        ..Entry::default()
    })
}

fn marks(row: &Row, now: Timestamp) -> rusqlite::Result<Marks> {
    Ok(Marks {
        seen: row.text::<Timestamp>("seen_at")?.is_some(),
        done: row.text::<Timestamp>("done_at")?.is_some(),
        snoozed_until: row.text("snoozed_until")?.filter(|until| *until > now),
        starred: row.get("starred")?,
    })
}

/// Which source was stored first is chance, so among equals the source's name decides before the time of first sight.
fn place_in_report((first_seen, key, entry): &(String, EntryKey, Entry)) -> impl Ord {
    let rank = (entry.verdict.severity, !entry.verdict.muted, !entry.affects.is_empty(), entry.date);
    (Reverse(rank), &entry.source, Reverse(first_seen), key)
}

impl Db<'_> {
    pub(crate) fn entry_key(&self, id: &str) -> Result<Option<EntryKey>> {
        self.first(&format!("SELECT entries.id FROM {WITH_SOURCE} WHERE uid = ?"), [id], |row| row.get(0))
    }

    /// The entries with these keys, the most severe first and then the newest.
    pub(crate) fn entries(&self, keys: &[EntryKey]) -> Result<Vec<(EntryKey, Entry)>> {
        // Sorting here spares SQLite from writing all the bodies to a temporary file.
        let sql = format!("SELECT {WHOLE} FROM {WITH_SOURCE} WHERE entries.id IN (SELECT value FROM json_each(?))");
        let mut entries: Vec<(String, EntryKey, Entry)> =
            self.all(&sql, [Json(keys)], |row| Ok((row.get("first_seen_at")?, row.get("id")?, entry(row)?)))?;
        entries.sort_unstable_by(|a, b| place_in_report(a).cmp(&place_in_report(b)));
        Ok(entries.into_iter().map(|(_, key, entry)| (key, entry)).collect())
    }

    /// In the order of the keys.
    pub(crate) fn marked_entries(&self, keys: &[EntryKey], now: Timestamp) -> Result<Vec<MarkedEntry>> {
        self.all(&format!("SELECT {WHOLE} FROM {LISTED}"), [Json(keys)], |row| {
            Ok(MarkedEntry {
                entry: Entry { llm_summary: row.get("summary")?, ..entry(row)? },
                marks: marks(row, now)?,
                note: row.get("note")?,
                revision: row.get("revision")?,
                updated_at: row.text("edited_at")?.or(row.text("first_seen_at")?).unwrap_or(now),
            })
        })
    }

    /// In the order of the keys.
    pub(crate) fn entry_rows(&self, keys: &[EntryKey], now: Timestamp) -> Result<Vec<EntryRow>> {
        let sql = format!(
            "SELECT uid, name, title, date, url, verdict, entries.revision, substr(body_text, 1, 600) AS opening,
                 seen_at, done_at, snoozed_until, starred, affects, page_change, note != '' AS has_note,
                 (SELECT count(*) FROM entries AS mate JOIN live_sources AS its ON its.id = mate.source_id
                  WHERE mate.story = entries.story AND mate.id != entries.id) AS also_in_count
             FROM {LISTED}"
        );
        self.all(&sql, [Json(keys)], |row| {
            let (title, opening, verdict): (String, String, Verdict) =
                (row.get("title")?, row.get("opening")?, row.json("verdict")?);
            Ok(EntryRow {
                id: row.get("uid")?,
                source: row.get("name")?,
                headline: Headline::of(&title, verdict.evidence.as_deref(), &opening),
                date: row.text("date")?,
                url: row.get("url")?,
                severity: verdict.severity,
                change: change(row)?,
                deadline: verdict.deadline,
                deadline_precision: verdict.deadline_precision,
                recommended_action: verdict.recommended_action,
                affects: row.json("affects")?,
                muted: verdict.muted,
                also_in_count: row.get("also_in_count")?,
                is_page_change: row.get::<_, Option<String>>("page_change")?.is_some(),
                has_note: row.get("has_note")?,
                marks: marks(row, now)?,
            })
        })
    }

    pub(crate) fn entry_detail(&self, id: &str, now: Timestamp) -> Result<Option<EntryDetail>> {
        let sql = format!("SELECT {WHOLE}, body_html, labels, earlier_text FROM {WITH_SOURCE} WHERE uid = ?");
        self.first(&sql, [id], |row| {
            let entry = entry(row)?;
            let edit = row.get::<_, Option<String>>("earlier_text")?.zip(row.text("edited_at")?);
            let of_page =
                entry.diff.as_ref().zip(row.text("first_seen_at")?).map(|(diff, at)| Edit::of_unified(diff, at));
            Ok(EntryDetail {
                edit: edit
                    .map(|(before, at)| Edit::between(&before, &format!("{}\n{}", entry.title, entry.raw_content), at))
                    .or(of_page),
                entry,
                marks: marks(row, now)?,
                note: row.get("note")?,
                html: row.get("body_html")?,
                labels: row.json("labels")?,
                summary: row.get("summary")?,
            })
        })
    }

    /// The entries that may name a day from `since` to `until`, paired with their sources and sorted by source.
    pub(crate) fn keys_with_deadlines(&self, since: Date, until: Date) -> Result<Vec<(SourceId, EntryKey)>> {
        let sql = format!(
            "SELECT source_id, entries.id FROM {WITH_SOURCE} WHERE deadline IS NOT NULL AND (deadline BETWEEN ?1 AND ?2
                 OR EXISTS (SELECT 1 FROM json_each(verdict, '$.retirements') WHERE value ->> 'shutdown' BETWEEN ?1 AND ?2))
             ORDER BY +source_id"
        );
        self.all(&sql, [Text(since), Text(until)], |row| row.try_into())
    }

    /// How many times an entry has come up.
    pub(crate) fn revision(&self, entry: EntryKey) -> Result<u32> {
        Ok(self.first("SELECT revision FROM entries WHERE id = ?", [entry], |row| row.get(0))?.unwrap_or(0))
    }

    pub(crate) fn newest_date(&self, source: SourceId, until: Date) -> Result<Option<Date>> {
        let sql = "SELECT max(date) AS date FROM entries WHERE source_id = ? AND date <= ?";
        Ok(self.first(sql, params![source, Text(until)], |row| row.text("date"))?.flatten())
    }

    pub(crate) fn count_since(&self, source: SourceId, since: Date) -> Result<usize> {
        // Apart, each count is one range of the index.
        let sql = "SELECT (SELECT count(*) FROM entries WHERE source_id = ?1 AND date >= ?2)
                       + (SELECT count(*) FROM entries WHERE source_id = ?1 AND date IS NULL AND day >= ?2)";
        Ok(self.first(sql, params![source, Text(since)], |row| row.get(0))?.unwrap_or(0))
    }

    /// How many of a source's entries are unseen, and how many of those are BREAKING.
    pub(crate) fn count_unseen(&self, source: SourceId, now: Timestamp) -> Result<(usize, usize)> {
        // The index starts with the severity, so each is named.
        let sql = &format!(
            "SELECT count(*), count(*) FILTER (WHERE severity = ?) FROM entries
             WHERE severity IN (0, 1, 2) AND source_id = ? AND {UNSEEN}"
        );
        Ok(self
            .first(sql, params![Rank(Severity::Breaking), source, Text(now)], |row| row.try_into())?
            .unwrap_or_default())
    }
}
