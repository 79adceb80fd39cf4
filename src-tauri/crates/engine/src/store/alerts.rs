//! The `alerts` table.

use jiff::Timestamp;
use rusqlite::params;
use triage_classifier::Severity;

use super::Db;
use super::columns::{Json, Rank, Text};
use crate::entries::EntryKey;
use crate::error::Result;

impl Db<'_> {
    pub(crate) fn queue_alert(&self, entry: EntryKey, channel: &str, now: Timestamp) -> Result<()> {
        self.execute(
            "INSERT INTO alerts (entry_id, channel, due_at) VALUES (?, ?, ?)",
            params![entry, channel, Text(now)],
        )
        .map(drop)
    }

    /// Each alert that is due on `channel`, with its entry unless the user has seen or lowered that in the meantime.
    pub(crate) fn due_alerts(&self, channel: &str, now: Timestamp) -> Result<Vec<(i64, Option<EntryKey>)>> {
        self.all(
            "SELECT alerts.id, iif(seen_at IS NULL AND severity = ?3, entry_id, NULL) FROM alerts
             JOIN entries ON entries.id = entry_id
             WHERE delivered_at IS NULL AND channel = ?1 AND due_at <= ?2",
            params![channel, Text(now), Rank(Severity::Breaking)],
            |row| row.try_into(),
        )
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
