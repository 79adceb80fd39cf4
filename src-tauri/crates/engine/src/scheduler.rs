//! Checks sources when they are due, delivers their alerts, and notices what other processes store.

use std::collections::HashMap;
use std::fs::File;
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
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
/// Sources that are due together, as after a sleep, start so far apart, and all within the second time.
const SPREAD: (Duration, Duration) = (Duration::from_millis(250), Duration::from_secs(60));

/// What the scheduler keeps between ticks. One process at a time holds each of the two locks.
#[derive(Default)]
struct Scheduler {
    checking: Option<File>,
    notifying: Option<File>,
    last_tick: Option<Timestamp>,
    /// Rounds run beside the scheduler, so a slow source holds up no later one.
    rounds: JoinSet<Result<()>>,
    /// The round that each source is in.
    members: HashMap<SourceId, Id>,
}

impl Scheduler {
    async fn tick(&mut self, engine: &Engine, notifier: Option<Arc<dyn Notifier>>) -> Result<()> {
        if holds(engine, &mut self.checking, "scheduler")? {
            self.end_rounds()?;
            self.start_round(engine)?;
            engine.blocking(Engine::delete_discarded_sources).await?;
        }
        // The app notifies even where `watch` does the checking.
        if let Some(notifier) = notifier
            && holds(engine, &mut self.notifying, "desktop")?
        {
            engine.blocking(move |engine| engine.deliver(notifier.as_ref())).await?;
        }
        Ok(())
    }

    fn end_rounds(&mut self) -> Result<()> {
        while let Some(ended) = self.rounds.try_join_next_with_id() {
            let round = ended.as_ref().map_or_else(|cause| cause.id(), |(id, _)| *id);
            self.members.retain(|_, id| *id != round);
            ended?.1?;
        }
        Ok(())
    }

    fn start_round(&mut self, engine: &Engine) -> Result<()> {
        let now = engine.now();
        // A clock that is set back would leave every due time as far ahead as it was wrong.
        if self.last_tick.replace(now).is_none_or(|last| now < last) {
            engine.store.write(|db| db.make_due_if_checked_after(now))?;
        }
        let mut due = engine.store.read(|db| db.due_sources(now))?;
        due.retain(|source| !self.members.contains_key(&source.id));
        if due.is_empty() {
            return Ok(());
        }
        let (sources, gap): (Vec<SourceId>, _) =
            (due.iter().map(|it| it.id).collect(), SPREAD.0.min(SPREAD.1 / due.len() as u32));
        let jobs = (0..).zip(due).map(move |(at, source)| Job { delay: gap * at, ..Job::stored(source) });
        let engine = engine.clone();
        let round = self.rounds.spawn(async move { engine.check_all(jobs, |_| {}).await.map(drop) }).id();
        self.members.extend(sources.into_iter().map(|source| (source, round)));
        Ok(())
    }
}

fn holds(engine: &Engine, lock: &mut Option<File>, name: &str) -> Result<bool> {
    if lock.is_none() {
        *lock = engine.store.try_lock(name)?;
    }
    Ok(lock.is_some())
}

impl Engine {
    /// Runs the scheduler for ever. While another process runs it, this one stands by.
    ///
    /// Without a `notifier`, desktop alerts wait for a process that has one.
    pub async fn keep_checking(&self, notifier: Option<Arc<dyn Notifier>>, on_error: impl Fn(Error)) {
        let mut scheduler = Scheduler::default();
        loop {
            if let Err(error) = scheduler.tick(self, notifier.clone()).await {
                let pause = if error.code == Code::Notification { Duration::ZERO } else { PAUSE_AFTER_FAILURE };
                on_error(error);
                tokio::time::sleep(pause).await;
            }
            tokio::time::sleep(TICK).await;
        }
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
