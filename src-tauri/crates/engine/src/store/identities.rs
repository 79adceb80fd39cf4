//! The `entries` table as a check sees it: what is known, and what is added or edited.

use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::{ToSql, params};
use triage_classifier::Verdict;
use triage_reader::Body;
use url::Url;

use super::columns::{Columns, Json, Rank, Text};
use super::{Db, SourceId, SourceRow};
use crate::entries::{Change, EntryKey};
use crate::error::Result;
use crate::identity::{Fingerprint, Known, public_id};
use crate::verdicts::listed_retirements;

/// An entry that was read, identified and classified.
pub(crate) struct Judged<'a> {
    pub(crate) entry: &'a triage_reader::Entry,
    pub(crate) url: &'a Url,
    pub(crate) date: Option<Date>,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) verdict: Verdict,
    /// The text of its own page, where that replaces the listed one.
    pub(crate) article: Option<Body>,
    pub(crate) follow_retries: u8,
}

const CONTENT_COLUMNS: &str = "title, date, url, key_dated, key_body, key_publisher, key_link, content_hash, severity, \
                               deadline, verdict, labels, retirements, body_text, body_html, \
                               followed, follow_retries, muted";
const CONTENT_VALUES: &str = "?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18";

impl Judged<'_> {
    /// Runs `sql` with the content as its first parameters, and `more` from `?19` on.
    fn execute(&self, db: &Db, sql: &str, more: &[&dyn ToSql]) -> Result<usize> {
        let (entry, Fingerprint { keys, content }) = (self.entry, &self.fingerprint);
        let body = self.article.as_ref().unwrap_or(&entry.body);
        let content = params![
            entry.title,
            self.date.map(Text),
            self.url.as_str(),
            keys.dated,
            keys.body,
            keys.publisher,
            keys.link,
            content,
            Rank(self.verdict.severity),
            self.verdict.deadline.map(Text),
            Json(&self.verdict),
            Json(&entry.labels),
            Json(listed_retirements(entry)),
            body.text,
            body.html,
            self.article.is_some(),
            self.follow_retries,
            self.verdict.muted
        ];
        db.execute(sql, [content, more].concat().as_slice())
    }
}

impl Db<'_> {
    pub(crate) fn known_entries(&self, source: SourceId) -> Result<Vec<Known>> {
        let sql = "SELECT id, title, date, key_dated, key_body, key_publisher, key_link, content_hash, peak_severity,
                       past_deadlines, followed, follow_retries, correction
                   FROM entries WHERE source_id = ? AND page_change IS NULL ORDER BY id";
        self.all(sql, [source], |row| {
            let keys = crate::identity::Keys {
                dated: row.get("key_dated")?,
                body: row.get("key_body")?,
                publisher: row.get("key_publisher")?,
                link: row.get("key_link")?,
            };
            Ok(Known {
                key: row.get("id")?,
                title: row.get("title")?,
                date: row.text("date")?,
                fingerprint: Fingerprint { keys, content: row.get("content_hash")? },
                peak_severity: row.rank("peak_severity")?,
                past_deadlines: row.json("past_deadlines")?,
                correction: row.get::<_, Option<Rank>>("correction")?.map(|rank| rank.0),
                followed: row.get("followed")?,
                follow_retries: row.get("follow_retries")?,
            })
        })
    }

    pub(crate) fn body(&self, entry: EntryKey) -> Result<Body> {
        let sql = "SELECT body_text, body_html FROM entries WHERE id = ?";
        Ok(self.first(sql, [entry], |row| Ok(Body { text: row.get(0)?, html: row.get(1)? }))?.unwrap_or_default())
    }

    /// Keys only rise, so it is also about how many entries there are.
    pub(super) fn last_entry_key(&self) -> Result<EntryKey> {
        Ok(self.first("SELECT id FROM entries ORDER BY id DESC LIMIT 1", [], |row| row.get(0))?.unwrap_or(0))
    }

    /// Indexes the entries that `work` inserts, in one statement. Until then nothing may edit them or search for them.
    pub(crate) fn indexing<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let last = self.last_entry_key()?;
        let value = work()?;
        let sql = "INSERT INTO search (rowid, title, body_text, note)
                   SELECT id, title, body_text, note FROM entries WHERE id > ?";
        self.execute(sql, [last])?;
        Ok(value)
    }

    /// Only within [`Db::indexing`].
    pub(crate) fn insert_entry(
        &self,
        source: &SourceRow,
        new: &Judged,
        now: Timestamp,
        in_baseline: bool,
    ) -> Result<EntryKey> {
        static SQL: LazyLock<String> = LazyLock::new(|| {
            format!(
                "INSERT INTO entries ({CONTENT_COLUMNS}, peak_severity, past_deadlines, uid, source_id, first_seen_at,
                 in_baseline)
                 VALUES ({CONTENT_VALUES}, ?9, iif(?10 IS NULL, '[]', json_array(?10)), ?19, ?20, ?21, ?22)
                 ON CONFLICT (uid) DO NOTHING"
            )
        });
        let mut attempt = 0;
        while new.execute(
            self,
            &SQL,
            params![public_id(&source.name, &new.fingerprint, attempt), source.id, Text(now), in_baseline],
        )? == 0
        {
            attempt += 1;
        }
        Ok(self.0.last_insert_rowid())
    }

    pub(crate) fn save_diff(&self, entry: EntryKey, change: Change, diff: &str) -> Result<()> {
        // The user has asked for every change of the page, and a snooze that has passed keeps even INFO in the inbox.
        let sql = "UPDATE entries SET page_change = ?, diff = ?, snoozed_until = first_seen_at WHERE id = ?";
        self.execute(sql, params![Json(change), diff, entry]).map(drop)
    }

    /// Stores an edit. One that `resurfaces` makes the entry unreported, unseen and undecided again.
    ///
    /// With `edited_at` it is the publisher's, and the text before it is kept.
    pub(crate) fn update_entry(
        &self,
        entry: EntryKey,
        edited: &Judged,
        resurfaces: bool,
        edited_at: Option<Timestamp>,
    ) -> Result<()> {
        // Getting the text of the entry's own page at last is no edit of the publisher's.
        const IS_REWORDED: &str = "(title, body_text) != (?1, ?14) AND followed = ?16 AND ?21 IS NOT NULL";
        let sql = format!(
            "UPDATE entries SET ({CONTENT_COLUMNS}) = ({CONTENT_VALUES}),
                 summary = iif(body_text = ?14, summary, NULL),
                 revision = revision + ?20,
                 edited_at = iif({IS_REWORDED}, ?21, edited_at),
                 earlier_text = iif({IS_REWORDED}, title || char(10) || body_text, earlier_text),
                 seen_at = iif(?20, NULL, seen_at),
                 done_at = iif(?20, NULL, done_at),
                 snoozed_until = iif(?20, NULL, snoozed_until)
             WHERE id = ?19"
        );
        self.save_verdict(entry, &edited.verdict)?;
        edited.execute(self, &sql, params![entry, resurfaces, edited_at.map(Text)]).map(drop)
    }
}
