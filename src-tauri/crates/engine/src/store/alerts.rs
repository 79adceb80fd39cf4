//! The `alerts` table.

use jiff::Timestamp;
use rusqlite::params;
use triage_classifier::Severity;

use super::Db;
use super::columns::{Json, Rank, Text};
use crate::entries::EntryKey;
use crate::error::Result;

pub(crate) struct DueAlert {
    pub(crate) id: i64,
    pub(crate) due_at: Timestamp,
    /// `None` if the user has seen, snoozed or lowered the entry in the meantime.
    pub(crate) entry: Option<EntryKey>,
}

impl Db<'_> {
    pub(crate) fn queue_alert(&self, entry: EntryKey, channel: &str, now: Timestamp) -> Result<()> {
        self.execute(
            "INSERT INTO alerts (entry_id, channel, due_at) VALUES (?, ?, ?)",
            params![entry, channel, Text(now)],
        )
        .map(drop)
    }

    /// The alerts that are due on `channel`, the oldest first.
    pub(crate) fn due_alerts(&self, channel: &str, threshold: Severity, now: Timestamp) -> Result<Vec<DueAlert>> {
        let sql = "SELECT alerts.id, due_at,
                       iif(seen_at IS NULL AND snoozed_until IS NULL AND NOT muted AND severity >= ?3, entry_id, NULL)
                   FROM alerts JOIN entries ON entries.id = entry_id JOIN live_sources ON live_sources.id = source_id
                   WHERE delivered_at IS NULL AND channel = ?1 AND due_at <= ?2 ORDER BY due_at";
        self.all(sql, params![channel, Text(now), Rank(threshold)], |row| {
            let (id, Text(due_at), entry) = row.try_into()?;
            Ok(DueAlert { id, due_at, entry })
        })
    }

    pub(crate) fn mark_delivered(&self, alerts: &[i64], now: Timestamp) -> Result<()> {
        let sql = "UPDATE alerts SET delivered_at = ? WHERE id IN (SELECT value FROM json_each(?))";
        self.execute(sql, params![Text(now), Json(alerts)]).map(drop)
    }

    pub(crate) fn postpone_alerts(&self, alerts: &[i64], until: Timestamp) -> Result<()> {
        let sql = "UPDATE alerts SET due_at = ? WHERE id IN (SELECT value FROM json_each(?))";
        self.execute(sql, params![Text(until), Json(alerts)]).map(drop)
    }
}
