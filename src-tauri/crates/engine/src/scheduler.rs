//! Checks sources when they are due, delivers alerts, and notices what other processes store.

use std::collections::HashMap;
use std::fs::File;
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use tokio::sync::watch;
use tokio::task::{Id, JoinSet};

use crate::Engine;
use crate::alerts::Attempt;
use crate::check::{Job, Occasion};
use crate::error::{Code, Error, Result};
use crate::store::{ChannelId, SourceId};

/// Nothing tells of another process's write, and a long timer would lose track of the wall clock while the machine sleeps.
const TICK: Duration = Duration::from_secs(2);
/// Writes come in bursts.
const AFTER_A_WRITE: Duration = Duration::from_millis(400);
/// A full disk must not turn into a request at every tick.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(30);
/// Sources that are due together, as after a sleep, start so far apart, and all within the second time.
const SPREAD: (Duration, Duration) = (Duration::from_millis(250), Duration::from_secs(60));
/// How long an alert waits for the rest of its round.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(5);

/// Work that runs beside the scheduler, so that a slow source or channel holds up no other.
struct Tasks<K> {
    running: JoinSet<Result<Vec<Error>>>,
    /// The task that each source or channel is in.
    members: HashMap<K, Id>,
}

impl<K: Eq + std::hash::Hash> Tasks<K> {
    fn new() -> Tasks<K> {
        Tasks { running: JoinSet::new(), members: HashMap::new() }
    }

    fn start(&mut self, members: Vec<K>, task: impl Future<Output = Result<Vec<Error>>> + Send + 'static) {
        let id = self.running.spawn(task).id();
        self.members.extend(members.into_iter().map(|member| (member, id)));
    }

    /// Gives the problems of the tasks that have ended. Where one could not work at all, that is the error.
    fn reap(&mut self) -> Result<Vec<Error>> {
        let mut problems = Vec::new();
        while let Some(ended) = self.running.try_join_next_with_id() {
            let task = ended.as_ref().map_or_else(|cause| cause.id(), |(id, _)| *id);
            self.members.retain(|_, id| *id != task);
            problems.extend(ended?.1?);
        }
        Ok(problems)
    }
}

struct Scheduler {
    engine: Engine,
    /// One process at a time holds it, and does the checking.
    lock: Option<File>,
    last_tick: Option<Timestamp>,
    /// A source goes by its revision too, which a check's commit raises. So it is free again before its round ends.
    rounds: Tasks<(SourceId, i64)>,
    deliveries: Tasks<ChannelId>,
    slow_chores: Tasks<()>,
}

impl Scheduler {
    async fn tick(&mut self) -> Result<Vec<Error>> {
        self.rounds.reap()?;
        self.slow_chores.reap()?;
        let problems = self.deliveries.reap()?;
        let now = self.engine.now();
        if self.lock.is_none() {
            self.lock = self.engine.store.try_lock("scheduler")?;
        }
        if self.lock.is_some() {
            if self.last_tick.replace(now).is_none_or(|last| last.as_second() / 60 != now.as_second() / 60) {
                self.engine.blocking(Engine::keep_house).await?;
                self.start_slow_chores();
            }
            self.start_round(now)?;
        }
        // The app shows notifications even where `watch` does all the rest.
        self.start_deliveries(now)?;
        Ok(problems)
    }

    fn start_slow_chores(&mut self) {
        if self.slow_chores.members.is_empty() {
            let engine = self.engine.clone();
            let task = async move { engine.blocking(Engine::do_slow_chores).await.map(|()| Vec::new()) };
            self.slow_chores.start(vec![()], task);
        }
    }

    fn start_round(&mut self, now: Timestamp) -> Result<()> {
        let mut due = self.engine.store.read(|db| db.due_sources(now))?;
        due.retain(|source| !self.rounds.members.contains_key(&(source.id, source.revision)));
        if due.is_empty() {
            return Ok(());
        }
        let sources = due.iter().map(|it| (it.id, it.revision)).collect();
        let gap = SPREAD.0.min(SPREAD.1 / due.len() as u32);
        let jobs = (0..).zip(due).map(move |(at, source)| Job::stored(source, Occasion::Scheduled { delay: gap * at }));
        let engine = self.engine.clone();
        self.rounds.start(sources, async move { engine.check_all(jobs, |_| {}).await.map(|_| Vec::new()) });
        Ok(())
    }

    fn start_deliveries(&mut self, now: Timestamp) -> Result<()> {
        for channel in self.engine.store.read(|db| db.channels())? {
            let (engine, id) = (self.engine.clone(), channel.id);
            let (queued, is_packed) =
                engine.store.read(|db| Ok((db.alerts_due_since(id, now)?, db.has_due_deliveries(id, now)?)))?;
            let is_own = self.lock.is_some() || channel.settings.kind() == crate::ChannelKind::Desktop;
            let is_free = is_own && !self.deliveries.members.contains_key(&id) && !channel.is_held(now);
            if !is_free || (queued.is_none() && !is_packed) || !engine.can_reach(&channel)? {
                continue;
            }
            let has_waited = queued.is_some_and(|since| now.duration_since(since).abs() >= LONGEST_WAIT);
            let packs = has_waited || !engine.is_any_round_under_way()?;
            if packs || is_packed {
                let task = async move { Ok(engine.deliver_to(channel, Attempt::Due, packs).await?.problems) };
                self.deliveries.start(vec![id], task);
            }
        }
        Ok(())
    }
}

/// Waits for a tick, or less if this process writes.
async fn rest(writes: &mut watch::Receiver<()>) {
    if tokio::time::timeout(TICK, writes.changed()).await.is_ok() {
        tokio::time::sleep(AFTER_A_WRITE).await;
        writes.mark_unchanged();
    }
}

impl Engine {
    /// Runs the scheduler for ever. While another process runs it, this one stands by.
    pub async fn keep_checking(&self, on_error: impl Fn(Error)) {
        let mut scheduler = Scheduler {
            engine: self.clone(),
            lock: None,
            last_tick: None,
            rounds: Tasks::new(),
            deliveries: Tasks::new(),
            slow_chores: Tasks::new(),
        };
        let mut writes = self.store.writes();
        loop {
            match scheduler.tick().await {
                Ok(problems) => problems.into_iter().for_each(&on_error),
                Err(error) => {
                    on_error(error);
                    tokio::time::sleep(PAUSE_AFTER_FAILURE).await;
                }
            }
            rest(&mut writes).await;
        }
    }

    /// Does what the scheduler would do now, and returns: for a timer that the system keeps. Gives what is left undone, and why.
    pub async fn catch_up(&self) -> Result<Vec<Error>> {
        self.blocking(|engine| engine.do_slow_chores().and_then(|()| engine.keep_house())).await?;
        let due = self.store.read(|db| db.due_sources(self.now()))?;
        let job = |source| Job::stored(source, Occasion::Scheduled { delay: Duration::ZERO });
        self.check_all(due.into_iter().map(job), |_| {}).await?;
        let (flushed, unanswered) = self.deliver_and_answer(Attempt::Due).await?;
        let unanswered = unanswered.into_iter().map(|note| Error::new(Code::Summary, note));
        Ok(flushed.problems.into_iter().chain(unanswered).chain(self.summarise_waiting().await.err()).collect())
    }

    /// What needs looking at once a minute.
    fn keep_house(&self) -> Result<()> {
        // A clock that is set back would leave every due time as far ahead as it was wrong.
        self.store.write(|db| db.make_due_if_checked_after(self.now()))?;
        self.queue_timed_alerts()?;
        self.store.release_memory()
    }

    /// As often, but they may wait for the keyring or walk a large folder.
    fn do_slow_chores(&self) -> Result<()> {
        self.delete_discarded_sources()?;
        self.refresh_projects()
    }

    /// Calls `on_change` now, and again soon after each change to the store, by this process or another.
    ///
    /// Each new minute counts as a change too, since it may end a snooze or a pause.
    pub async fn on_store_change(&self, on_change: impl Fn()) {
        let (mut last, mut writes) = (None, self.store.writes());
        loop {
            let version = Some((self.store.version().ok(), self.now().as_second() / 60));
            if std::mem::replace(&mut last, version) != version {
                on_change();
            }
            rest(&mut writes).await;
        }
    }
}
