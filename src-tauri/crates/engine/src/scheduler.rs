//! Checks sources when they are due, delivers their alerts, and notices what other processes store.

use std::collections::HashMap;
use std::fs::File;
use std::sync::Arc;
use std::time::Duration;

use tokio::task::{Id, JoinSet};

use crate::Engine;
use crate::alerts::Notifier;
use crate::check::Job;
use crate::error::{Code, Error, Result};
use crate::store::SourceId;

/// Due times go by the wall clock, which a long timer would lose track of while the machine sleeps.
const TICK: Duration = Duration::from_secs(1);
/// A full disk must not turn into a request every second. A refused alert has its own time to retry.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(30);

/// The rounds of checks that are under way. They run beside the scheduler, so a slow source holds up no later one.
#[derive(Default)]
struct Rounds {
    running: JoinSet<Result<()>>,
    /// The round that each source is in.
    members: HashMap<SourceId, Id>,
}

impl Rounds {
    fn start_due(&mut self, engine: &Engine) -> Result<()> {
        while let Some(ended) = self.running.try_join_next_with_id() {
            let round = ended.as_ref().map_or_else(|cause| cause.id(), |(id, _)| *id);
            self.members.retain(|_, id| *id != round);
            ended?.1?;
        }
        let mut due = engine.store.read(|db| db.due_sources(engine.now()))?;
        due.retain(|source| !self.members.contains_key(&source.id));
        if !due.is_empty() {
            let (engine, sources): (_, Vec<SourceId>) = (engine.clone(), due.iter().map(|source| source.id).collect());
            let check = async move { engine.check_all(due.into_iter().map(Job::stored), |_| {}).await.map(drop) };
            let round = self.running.spawn(check).id();
            self.members.extend(sources.into_iter().map(|source| (source, round)));
        }
        Ok(())
    }
}

impl Engine {
    /// Runs the scheduler for ever. While another process runs it, this one stands by.
    pub async fn keep_checking(&self, notifier: Arc<dyn Notifier>, on_error: impl Fn(Error)) {
        let (mut lock, mut rounds) = (None, Rounds::default());
        loop {
            if let Err(error) = self.tick(&mut lock, &mut rounds, &notifier).await {
                let pause = if error.code == Code::Notification { Duration::ZERO } else { PAUSE_AFTER_FAILURE };
                on_error(error);
                tokio::time::sleep(pause).await;
            }
            tokio::time::sleep(TICK).await;
        }
    }

    async fn tick(&self, lock: &mut Option<File>, rounds: &mut Rounds, notifier: &Arc<dyn Notifier>) -> Result<()> {
        if lock.is_none() {
            *lock = self.store.try_lock("scheduler")?;
        }
        if lock.is_some() {
            rounds.start_due(self)?;
            let notifier = notifier.clone();
            self.blocking(move |engine| engine.deliver(notifier.as_ref())).await?;
            self.blocking(Engine::delete_discarded_sources).await?;
        }
        Ok(())
    }

    /// Calls `on_change` now, and again soon after each change to the store, by this process or another.
    ///
    /// Each new minute counts as a change too, since it may end a snooze or a pause.
    pub async fn keep_watching(&self, on_change: impl Fn()) {
        let mut last = None;
        loop {
            let version = Some((self.store.version().ok(), self.now().as_second() / 60));
            if std::mem::replace(&mut last, version) != version {
                on_change();
            }
            tokio::time::sleep(TICK / 2).await;
        }
    }
}
