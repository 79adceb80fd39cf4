//! The `checks` and `checks_by_day` tables.

use std::time::Duration;

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::params;

use super::columns::{Json, Text};
use super::{Db, SourceId};
use crate::error::{Error, Result};

/// How many records a source keeps.
const KEPT: usize = 1_000;

pub(crate) struct CheckRecord<'a> {
    pub(crate) started_at: Timestamp,
    /// In the user's time zone.
    pub(crate) day: Date,
    pub(crate) duration: Duration,
    pub(crate) entries_found: usize,
    pub(crate) entries_new: usize,
    pub(crate) problem: Option<&'a Error>,
}

impl Db<'_> {
    pub(crate) fn record_check(&self, source: SourceId, check: &CheckRecord) -> Result<()> {
        self.execute(
            "INSERT INTO checks (source_id, started_at, duration_ms, entries_found, entries_new, problem_code, problem)
             VALUES (?, ?, ?, ?, ?, ? ->> '$', ?)",
            params![
                source,
                Text(check.started_at),
                check.duration.as_millis() as i64,
                check.entries_found,
                check.entries_new,
                check.problem.map(|problem| Json(problem.code)),
                check.problem.map(|problem| &problem.message)
            ],
        )?;
        self.execute(
            "INSERT INTO checks_by_day (day, source_id, checks, failures, problem) VALUES (?1, ?2, 1, ?3 IS NOT NULL, ?3)
             ON CONFLICT DO UPDATE SET
                 checks = checks + 1, failures = failures + excluded.failures, problem = coalesce(?3, problem)",
            params![Text(check.day), source, check.problem.map(|problem| &problem.message)],
        )?;
        self.execute(
            "DELETE FROM checks WHERE source_id = ?1
                 AND id <= (SELECT id FROM checks WHERE source_id = ?1 ORDER BY id DESC LIMIT 1 OFFSET ?2)",
            params![source, KEPT],
        )?;
        Ok(())
    }

    /// When the source was last checked, and what went wrong then.
    pub(crate) fn last_check(&self, source: SourceId) -> Result<Option<(Timestamp, Option<Error>)>> {
        let sql = "SELECT started_at, problem, json_quote(problem_code) FROM checks WHERE source_id = ?
                   ORDER BY id DESC LIMIT 1";
        self.first(sql, [source], |row| {
            let (Text(started_at), message, Json(code)): (_, Option<String>, Json<Option<_>>) = row.try_into()?;
            Ok((started_at, code.zip(message).map(|(code, message)| Error::new(code, message))))
        })
    }
}
