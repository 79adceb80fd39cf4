//! The `projects` and `hits` tables.

use std::path::PathBuf;

use jiff::Timestamp;
use rusqlite::params;
use triage_classifier::Retirement;

use super::columns::{Columns, Json, Text};
use super::{Db, SourceId};
use crate::entries::EntryKey;
use crate::error::{Error, Result};
use crate::projects::{Hit, Inventory};

pub(crate) struct ProjectRow {
    pub(crate) id: i64,
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) wanted: i64,
    pub(crate) is_outdated: bool,
    pub(crate) walked_at: Timestamp,
    pub(crate) problem: Option<Error>,
    pub(crate) inventory: Inventory,
    pub(crate) notes: Vec<String>,
}

impl Db<'_> {
    pub(crate) fn projects(&self) -> Result<Vec<ProjectRow>> {
        self.all("SELECT *, wanted != matched AS is_outdated FROM projects ORDER BY name COLLATE NOCASE", [], |row| {
            let (inventory, notes) = row.json::<Option<_>>("seen")?.unwrap_or_default();
            Ok(ProjectRow {
                id: row.get("id")?,
                name: row.get("name")?,
                path: row.get::<_, String>("path")?.into(),
                wanted: row.get("wanted")?,
                is_outdated: row.get("is_outdated")?,
                walked_at: row.text("walked_at")?.unwrap_or_default(),
                problem: row.json("problem")?,
                inventory,
                notes,
            })
        })
    }

    pub(crate) fn insert_project(&self, name: &str, path: &str) -> Result<()> {
        self.execute("INSERT INTO projects (name, path) VALUES (?, ?)", [name, path]).map(drop)
    }

    pub(crate) fn outdate_projects(&self) -> Result<()> {
        self.execute("UPDATE projects SET wanted = wanted + 1", []).map(drop)
    }

    pub(crate) fn set_project_problem(&self, id: i64, problem: &Error) -> Result<()> {
        self.execute("UPDATE projects SET problem = ?1 WHERE id = ?2 AND problem != ?1", params![Json(problem), id])
            .map(drop)
    }

    pub(crate) fn save_walk(
        &self,
        id: i64,
        matched: i64,
        began: Timestamp,
        seen: (&Inventory, &[String]),
        hits: &[Hit],
    ) -> Result<()> {
        let sql = "UPDATE projects SET matched = ?, walked_at = ?, seen = ?, problem = 'null' WHERE id = ?";
        self.execute(sql, params![matched, Text(began), Json(seen), id])?;
        self.replace_hits(id, hits)
    }

    pub(crate) fn delete_project(&self, id: i64) -> Result<()> {
        self.replace_hits(id, &[])?;
        self.execute("DELETE FROM projects WHERE id = ?", [id]).map(drop)
    }

    /// Also renews `affects`, which lists sort by, in the entries that had a hit or have one.
    fn replace_hits(&self, project: i64, hits: &[Hit]) -> Result<()> {
        let mut entries: Vec<EntryKey> =
            self.all("DELETE FROM hits WHERE project_id = ? RETURNING entry_id", [project], |row| row.get(0))?;
        for Hit { file, line, subject, entry } in hits {
            // The entry's source may have been deleted during the walk.
            let sql = "INSERT INTO hits SELECT ?, ?, ?, ?, id FROM entries WHERE id = ?";
            self.execute(sql, params![project, file, line, subject, entry])?;
            entries.push(*entry);
        }
        let sql = "UPDATE entries SET affects = (SELECT json_group_array(name ORDER BY name) FROM projects
                       WHERE id IN (SELECT project_id FROM hits WHERE entry_id = entries.id))
                   WHERE id IN (SELECT value FROM json_each(?))";
        self.execute(sql, [Json(entries)]).map(drop)
    }

    pub(crate) fn hits(&self, project: i64) -> Result<Vec<Hit>> {
        let sql = "SELECT file, line, subject, entry_id FROM hits WHERE project_id = ? ORDER BY file, line, subject";
        self.all(sql, [project], |row| {
            let (file, line, subject, entry) = row.try_into()?;
            Ok(Hit { file, line, subject, entry })
        })
    }

    /// What each entry retires. Only a BREAKING one does.
    pub(crate) fn retirements(&self) -> Result<Vec<(SourceId, EntryKey, Vec<Retirement>)>> {
        let sql = "SELECT source_id, entries.id, verdict -> 'retirements' AS retired
                   FROM entries JOIN live_sources ON live_sources.id = source_id WHERE rank_bound >= '21' AND retired != '[]'";
        self.all(sql, [], |row| Ok((row.get(0)?, row.get(1)?, row.json("retired")?)))
    }
}
