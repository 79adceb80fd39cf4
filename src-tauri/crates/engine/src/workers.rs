//! The threads that do what would hold up requests.

use std::sync::LazyLock;

use tokio::runtime::{Builder, Runtime};
use tokio::sync::{Semaphore, SemaphorePermit};
use triage_reader::{Document, ReadError};

use crate::Engine;
use crate::clock::day_of;
use crate::error::Result;
use crate::fetch::Response;

/// More than four would only wait for the store, each with its memory.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(2, usize::from).min(4));

/// A pattern learns its automaton anew on each thread, so the same few threads do all the matching. They end when idle.
static WORKERS: LazyLock<Runtime> = LazyLock::new(|| {
    Builder::new_current_thread().max_blocking_threads(*CORES).build().expect("a runtime with no drivers opens nothing")
});

/// Documents queue here, and judging does not, so that what has been read is judged before more is.
static READERS: LazyLock<Semaphore> = LazyLock::new(|| Semaphore::new(*CORES));

/// Comes after the turns of all the documents that wait already.
pub(crate) async fn turn_to_read() -> SemaphorePermit<'static> {
    READERS.acquire().await.expect("the semaphore is never closed")
}

impl Engine {
    /// Runs work that waits, as for the database, off the threads that serve requests.
    pub async fn blocking<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Engine) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let engine = self.clone();
        tokio::task::spawn_blocking(move || work(&engine)).await?
    }

    /// Runs work that keeps a core busy.
    pub(crate) async fn computing<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Engine) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let engine = self.clone();
        WORKERS.spawn_blocking(move || work(&engine)).await?
    }

    /// Hands a response to one of the reader's functions.
    pub(crate) async fn parse<T: Send + 'static>(
        &self,
        response: Response,
        read: impl FnOnce(&Document) -> Result<T, ReadError> + Send + 'static,
    ) -> Result<T> {
        let _turn = turn_to_read().await;
        self.batch.wait_for_room().await;
        self.computing(move |engine| {
            let Response { url, content_type, bytes, .. } = &response;
            Ok(read(&Document { bytes, url, content_type: content_type.as_deref(), today: day_of(engine.now()) })?)
        })
        .await
    }
}
