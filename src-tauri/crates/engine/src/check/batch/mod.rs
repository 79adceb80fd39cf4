//! Lets checks that end at about the same time share a transaction.
//!
//! They touch many of the same pages, and the search index takes their entries in one go. A batch waits only for the
//! documents that are in line to be read, so a check that is alone is written at once.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use tokio::sync::{Mutex, oneshot, watch};

use super::{Outcome, Ready};
use crate::Engine;
use crate::error::{Code, Error, Result};
use crate::workers::turn_to_read;

/// A batch of so many bytes waits no longer, and nothing is read until it is being written.
const FULL: usize = 3 << 20;

#[derive(Default)]
pub(crate) struct Batch {
    waiting: watch::Sender<Vec<Waiting>>,
    /// The next batch stays open while this one is written.
    writing: Mutex<()>,
}

struct Waiting {
    check: Arc<Ready>,
    bytes: usize,
    receipt: oneshot::Sender<Result<Option<Outcome>>>,
}

impl Waiting {
    fn answer(self, outcome: Result<Option<Outcome>>) {
        // It may have been given up meanwhile.
        let _ = self.receipt.send(outcome);
    }
}

fn is_full(waiting: &[Waiting]) -> bool {
    waiting.iter().map(|it| it.bytes).sum::<usize>() >= FULL
}

impl Batch {
    pub(crate) async fn wait_for_room(&self) {
        self.wait_until(|waiting| !is_full(waiting)).await;
    }

    async fn wait_until(&self, is_so: fn(&[Waiting]) -> bool) {
        self.waiting.subscribe().wait_for(|waiting| is_so(waiting)).await.expect("this is the sender");
    }
}

impl Engine {
    /// As [`Engine::commit`], for one check and whichever others wait with it.
    pub(super) async fn commit_in_batch(&self, check: Ready) -> Result<Option<Outcome>> {
        let (receipt, received) = oneshot::channel();
        self.batch.waiting.send_modify(|waiting| {
            if waiting.is_empty() {
                // It has to outlast this check, whose round may be given up.
                tokio::spawn(self.clone().write_batch());
            }
            waiting.push(Waiting { bytes: check.bytes(), check: Arc::new(check), receipt });
        });
        received.await.map_err(|cause| Error::new(Code::Internal, "The check was not stored.").caused_by(cause))?
    }

    async fn write_batch(self) {
        tokio::select! {
            _ = turn_to_read() => {}
            () = self.batch.wait_until(is_full) => {}
        }
        let _writing = self.batch.writing.lock().await;
        let mut groups = vec![self.batch.waiting.send_replace(Vec::new())];
        while let Some(mut group) = groups.pop() {
            // A check that has been given up no longer has the claim on its source.
            group.retain(|it| !it.receipt.is_closed());
            if group.is_empty() {
                continue;
            }
            let checks: Vec<_> = group.iter().map(|it| it.check.clone()).collect();
            match self.blocking(move |engine| engine.commit(&checks)).await {
                Ok(outcomes) => group.into_iter().zip(outcomes).for_each(|(it, outcome)| it.answer(Ok(outcome))),
                Err(fault) if group.len() == 1 => group.remove(0).answer(Err(fault)),
                // The fault of one is not to fail the others.
                Err(_) => groups.extend(group.into_iter().rev().map(|it| vec![it])),
            }
        }
    }
}
