//! The `checks` and `checks_by_day` tables.

use std::time::Duration;

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::params;

use super::columns::{Json, Text};
use super::{Db, SourceId};
use crate::error::{Error, Result};
use crate::health::Check;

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

    /// The latest first.
    pub(crate) fn checks(&self, source: SourceId, limit: usize) -> Result<Vec<Check>> {
        let sql = "SELECT started_at, duration_ms, entries_found, entries_new, problem, json_quote(problem_code)
                   FROM checks WHERE source_id = ? ORDER BY id DESC LIMIT ?";
        self.all(sql, params![source, limit], |row| {
            let (Text(started_at), duration_ms, entries_found, entries_new, message, Json(code)) = row.try_into()?;
            let problem = Option::zip(code, message).map(|(code, message): (_, String)| Error::new(code, message));
            Ok(Check { started_at, duration_ms, entries_found, entries_new, problem })
        })
    }

    /// When the source was last checked, and what went wrong then.
    pub(crate) fn last_check(&self, source: SourceId) -> Result<Option<(Timestamp, Option<Error>)>> {
        Ok(self.checks(source, 1)?.pop().map(|check| (check.started_at, check.problem)))
    }

    pub(crate) fn failures_in_a_row(&self, source: SourceId) -> Result<usize> {
        let sql = "SELECT count(*) FROM checks WHERE source_id = ?1
                       AND id > (SELECT coalesce(max(id), 0) FROM checks WHERE source_id = ?1 AND problem IS NULL)";
        Ok(self.first(sql, [source], |row| row.get(0))?.unwrap_or(0))
    }
}
