//! The SQLite file that the app and the command share. All SQL is in this folder.
//!
//! This file has the connections and their transactions. Most others have the queries of one table or one subject;
//! `migrate.rs`, `backup.rs`, `damage.rs` and `locks.rs` look after the file itself.

mod alerts;
mod backup;
mod bookmarks;
mod channels;
mod checks;
mod columns;
mod damage;
mod decisions;
mod deliveries;
mod entries;
mod filter;
mod flusher;
mod holds;
mod identities;
mod incidents;
mod lists;
mod locks;
mod migrate;
mod order;
mod projects;
mod reporting;
mod rules;
mod settings;
mod skim;
mod sources;
mod stories;
mod summaries;
mod verdicts;
mod views;
mod weeks;

use std::fs::{self, File, OpenOptions};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(crate) use alerts::NewAlert;
pub(crate) use channels::{ChannelId, ChannelRow};
pub(crate) use deliveries::Pending;
use flusher::Flusher;
pub(crate) use identities::Judged;
pub(crate) use projects::ProjectRow;
pub(crate) use reporting::Unreported;
use rusqlite::{Connection, Params, Row, Transaction, TransactionBehavior};
pub(crate) use sources::{SourceId, SourceRow};
use tokio::sync::watch;
pub(crate) use views::{Asking, ViewRow};

use crate::error::{Code, Error, Result};

const FILE_NAME: &str = "changelog-triage.db";

pub(crate) struct Store {
    /// With a connection for each, a list does not wait for a check's commit. A store in memory has one for both.
    reader: Arc<Mutex<Connection>>,
    writer: Arc<Mutex<Connection>>,
    /// These two are `None` for a store in memory.
    flusher: Option<Flusher>,
    folder: Option<PathBuf>,
    written: watch::Sender<()>,
}

/// An open transaction.
pub(crate) struct Db<'a>(Transaction<'a>);

pub(crate) fn data_dir(given: Option<PathBuf>) -> Result<PathBuf> {
    let from_environment =
        || std::env::var_os(crate::DATA_DIR_VARIABLE).filter(|value| !value.is_empty()).map(PathBuf::from);
    let of_platform = || directories::BaseDirs::new().map(|dirs| dirs.data_local_dir().join("changelog-triage"));
    given.or_else(from_environment).or_else(of_platform).ok_or_else(|| {
        Error::invalid(format!("There is no home folder to keep data in. Set {}.", crate::DATA_DIR_VARIABLE))
    })
}

impl Store {
    pub(crate) fn open(folder: &Path) -> Result<Store> {
        fs::create_dir_all(folder)
            .map_err(|cause| Error::io(format!("create the data folder {}", folder.display()), cause))?;
        // Processes that start together must not both create or upgrade the file.
        let _opening = locks::lock(folder, "open")?;
        let path = folder.join(FILE_NAME);
        // Closing a second handle on a database would drop this process's locks on it.
        if !path.exists() {
            create_private(&path)?;
        }
        let open = || {
            damage::require_whole_pages(&path)?;
            let mut writer = connect(&path)?;
            migrate::migrate(&mut writer, Some(&path))?;
            let [reader, writer] = [connect(&path)?, writer].map(|connection| Arc::new(Mutex::new(connection)));
            let flusher = Some(Flusher::start(connect(&path)?)?);
            Ok(Store { reader, writer, flusher, folder: Some(folder.to_owned()), written: watch::Sender::new(()) })
        };
        open().map_err(|error: Error| error.of_file(&path))
    }

    pub(crate) fn in_memory() -> Result<Store> {
        let mut connection = Connection::open_in_memory()?;
        migrate::migrate(&mut connection, None)?;
        let writer = Arc::new(Mutex::new(connection));
        Ok(Store { reader: writer.clone(), writer, flusher: None, folder: None, written: watch::Sender::new(()) })
    }

    pub(crate) fn read<T>(&self, work: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        self.transaction(&self.reader, TransactionBehavior::Deferred, work)
    }

    /// Commits all that `work` wrote, or on an error nothing.
    pub(crate) fn write<T>(&self, work: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        let value = self.transaction(&self.writer, TransactionBehavior::Immediate, work)?;
        self.written.send_replace(());
        self.flusher.iter().for_each(Flusher::note_commit);
        Ok(value)
    }

    /// Hears of this process's own writes.
    pub(crate) fn writes(&self) -> watch::Receiver<()> {
        self.written.subscribe()
    }

    /// Differs after any write, by this process or by another.
    pub(crate) fn version(&self) -> Result<i64> {
        Ok(take(&self.reader).prepare_cached("PRAGMA data_version")?.query_row([], |row| row.get(0))?)
    }

    /// Empties the caches, which a round of checks has filled.
    pub(crate) fn release_memory(&self) -> Result<()> {
        for connection in [&self.reader, &self.writer] {
            let connection = take(connection);
            connection.flush_prepared_statement_cache();
            connection.execute_batch("PRAGMA shrink_memory")?;
        }
        Ok(())
    }

    /// Reads every page of the file, and writes one.
    pub(crate) fn verify(&self) -> Result<()> {
        self.write(|db| {
            damage::require_sound(&db.0)?;
            Ok(db.0.pragma_update(None, "application_id", migrate::APPLICATION_ID)?)
        })
    }

    fn folder(&self) -> Result<&Path> {
        self.folder.as_deref().ok_or_else(|| Error::new(Code::Internal, "That needs a data folder, and none is open."))
    }

    fn transaction<T>(
        &self,
        connection: &Mutex<Connection>,
        behavior: TransactionBehavior,
        work: impl FnOnce(&Db) -> Result<T>,
    ) -> Result<T> {
        let mut connection = take(connection);
        let attempt = || {
            let db = Db(connection.transaction_with_behavior(behavior)?);
            let value = work(&db)?;
            db.0.commit()?;
            Ok(value)
        };
        attempt().map_err(|error: Error| match (error.code, &self.folder) {
            (Code::Store | Code::StoreDamaged, Some(folder)) => error.of_file(&folder.join(FILE_NAME)),
            _ => error,
        })
    }
}

fn connect(path: &Path) -> Result<Connection> {
    let connection = Connection::open(path)?;
    connection.busy_timeout(Duration::from_secs(30))?;
    // The statements of one check are more than are kept by default.
    connection.set_prepared_statement_cache_capacity(64);
    Ok(connection)
}

/// A panic rolls its transaction back, so the connection is sound after one.
fn take(connection: &Mutex<Connection>) -> MutexGuard<'_, Connection> {
    connection.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Db<'_> {
    fn execute(&self, sql: &str, params: impl Params) -> Result<usize> {
        Ok(self.0.prepare_cached(sql)?.execute(params)?)
    }

    fn all<T>(&self, sql: &str, params: impl Params, map: impl FnMut(&Row) -> rusqlite::Result<T>) -> Result<Vec<T>> {
        Ok(self.0.prepare_cached(sql)?.query_map(params, map)?.collect::<Result<_, _>>()?)
    }

    fn first<T>(
        &self,
        sql: &str,
        params: impl Params,
        map: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.0.prepare_cached(sql)?.query_map(params, map)?.next().transpose()?)
    }
}

/// Opens a file, which if it is new only its owner can read.
fn create_private(path: &Path) -> Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).write(true).open(path).map_err(|cause| Error::io(format!("write {}", path.display()), cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_neither_waits_for_a_write_nor_sees_it_before_its_commit() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path()).unwrap();
        let look = || (store.read(|db| db.channels()).unwrap().len(), store.version().unwrap());
        let before = look();
        let meanwhile = store.write(|db| db.execute("DELETE FROM channels", []).map(|_| look())).unwrap();
        assert_eq!(meanwhile, before);
        assert_eq!((before.0, look().0), (1, 0));
        assert_ne!(look().1, before.1);
    }
}
