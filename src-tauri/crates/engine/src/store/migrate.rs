//! Brings a database to the present format, or refuses it untouched.

use std::path::Path;

use rusqlite::Connection;

use super::create_private;
use crate::error::{Code, Error, Result};

/// A file's `user_version` is the number of these that it has had. Released ones never change.
const MIGRATIONS: &[&str] = &[include_str!("../../migrations/001_initial.sql")];

/// "CLTR", which tells this program's files from other SQLite databases.
pub(super) const APPLICATION_ID: i32 = 0x434c_5452;

/// The cache holds the pages that a batch of first checks touches, and the log several batches' worth.
/// Pages of twice the usual size, which only a new file takes on, make for half as many writes.
const SETTINGS: &str = "PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
    PRAGMA foreign_keys = ON; PRAGMA cache_size = -8192; PRAGMA wal_autocheckpoint = 8000;
    PRAGMA journal_size_limit = 67108864";

pub(super) fn migrate(connection: &mut Connection, path: Option<&Path>) -> Result<()> {
    apply(connection, path, MIGRATIONS)
}

fn apply(connection: &mut Connection, path: Option<&Path>, migrations: &[&str]) -> Result<()> {
    let version: usize = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    let application: i32 = connection.pragma_query_value(None, "application_id", |row| row.get(0))?;
    let tables: usize = connection.query_row("SELECT count(*) FROM sqlite_schema", [], |row| row.get(0))?;
    if application != APPLICATION_ID && tables > 0 {
        return Err(Error::new(Code::StoreDamaged, "This database is another program's. Choose another data folder."));
    }
    if version > migrations.len() {
        let message =
            format!("A newer version of Changelog Triage wrote this database (format {version}). Upgrade to open it.");
        return Err(Error::new(Code::StoreTooNew, message));
    }
    if let Some(path) = path.filter(|_| (1..migrations.len()).contains(&version)) {
        back_up(connection, &path.with_extension(format!("format-{version}.db")))?;
    }
    connection.execute_batch(SETTINGS)?;
    for (done, sql) in migrations.iter().enumerate().skip(version) {
        let transaction = connection.transaction()?;
        transaction.execute_batch(sql)?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", done + 1)?;
        transaction.commit()?;
    }
    Ok(())
}

fn back_up(connection: &Connection, to: &Path) -> Result<()> {
    // SQLite writes only into an empty file, and an interrupted upgrade may have left half a backup.
    create_private(to)?.set_len(0).map_err(|cause| Error::io(format!("write {}", to.display()), cause))?;
    connection.execute("VACUUM INTO ?", [to.to_string_lossy()])?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: &str = "CREATE TABLE notes (text); INSERT INTO notes VALUES ('kept')";

    fn columns(path: &Path) -> usize {
        Connection::open(path).unwrap().prepare("SELECT * FROM notes").unwrap().column_count()
    }

    #[test]
    fn an_upgrade_follows_a_backup_and_a_failed_one_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("test.db");
        let upgrade = |migrations: &[&str]| apply(&mut Connection::open(&path).unwrap(), Some(&path), migrations);
        upgrade(&[FIRST]).unwrap();

        assert!(upgrade(&[FIRST, "ALTER TABLE notes ADD author; nonsense"]).is_err());
        assert_eq!(columns(&path), 1);

        upgrade(&[FIRST, "ALTER TABLE notes ADD author"]).unwrap();
        assert_eq!((columns(&path), columns(&folder.path().join("test.format-1.db"))), (2, 1));

        let before = std::fs::read(&path).unwrap();
        assert_eq!(upgrade(&[FIRST]).unwrap_err().code, Code::StoreTooNew);
        assert_eq!(std::fs::read(&path).unwrap(), before);
    }
}
