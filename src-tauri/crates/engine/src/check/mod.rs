//! One check of a source, and many at once.

mod asked;
mod batch;
mod commit;
mod crawl;
mod difference;
mod discovery;
mod follow;
mod gather;
mod judge;
mod moves;
mod news;
mod noise;
mod offline;
mod page;
mod paging;
mod ready;
mod recut;
mod redesign;
mod round;
mod snapshot;
mod visit;
mod web_search;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use batch::Batch;
pub use crawl::{BrokenLink, Crawl};
pub(crate) use gather::Gathered;
use jiff::Timestamp;
use jiff::civil::Date;
pub(crate) use page::{preview_of, reader_for, require_text};
use ready::Ready;
use serde::{Deserialize, Serialize};
use tokio::task::JoinSet;
use ts_rs::TS;
pub(crate) use visit::{Bookmark, Visit, carry_bookmarks};

use crate::Engine;
use crate::entries::EntryKey;
use crate::error::{Code, Error, Result};
use crate::source::Settings;
use crate::store::{ChannelId, ChannelRow, SourceRow};

/// A source to check.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) source: SourceRow,
    /// How to read it. For `run` this is its input, which may differ from what is stored.
    pub(crate) settings: Settings,
    pub(crate) occasion: Occasion,
}

/// Why a source is checked.
#[derive(Clone, Copy)]
pub(crate) enum Occasion {
    /// It is due, and starts so long after its round.
    Scheduled { delay: Duration },
    /// The user has asked.
    Asked,
    /// It is in the input of `run`.
    Run { webhook: Option<ChannelId> },
}

impl Job {
    pub(crate) fn stored(source: SourceRow, occasion: Occasion) -> Job {
        Job { settings: source.settings.clone(), source, occasion }
    }

    fn is_scheduled(&self) -> bool {
        matches!(self.occasion, Occasion::Scheduled { .. })
    }

    /// Whether its news is alerted at all, other than to a run's own webhook.
    fn is_heard(&self) -> bool {
        !matches!(self.occasion, Occasion::Run { .. }) || !self.source.schedule.is_manual()
    }

    /// A run's webhook hears of that run alone. Other channels hear of a run only where the source has a schedule.
    fn is_heard_by(&self, channel: &ChannelRow) -> bool {
        match self.occasion {
            Occasion::Run { webhook } if channel.from_run => webhook == Some(channel.id),
            _ => !channel.from_run && self.is_heard(),
        }
    }
}

/// What a check came to.
pub(crate) struct Outcome {
    pub(crate) job: Job,
    /// `None` if nothing could be fetched.
    pub(crate) entries_found: Option<usize>,
    /// The entries that are new, or that an edit brought up again.
    pub(crate) news: Vec<EntryKey>,
    /// The newest date known before.
    pub(crate) last_seen_date: Option<Date>,
    pub(crate) notes: Vec<String>,
}

/// How far a round of checks has come, or a crawl.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, TS)]
pub struct Progress {
    /// How many sources or pages are done.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

impl Engine {
    /// Checks sources concurrently. A source's failure is in its outcome; only the store's fails the whole.
    ///
    /// Nobody waits for a scheduled check, so its outcome is not kept.
    pub(crate) async fn check_all(
        &self,
        jobs: impl IntoIterator<Item = Job>,
        progress: impl Fn(Progress),
    ) -> Result<Vec<Outcome>> {
        let round = Arc::new(self.begin_round()?);
        let mut running = JoinSet::new();
        for (position, job) in jobs.into_iter().enumerate() {
            let (engine, round) = (self.clone(), round.clone());
            running.spawn(async move {
                let _turns = round.admit(&job).await;
                let outcome = Box::pin(engine.check_apart(job, round.number)).await?;
                Ok::<_, Error>((position, outcome.filter(|it| !it.job.is_scheduled()).map(Box::new)))
            });
        }
        let total = running.len();
        let mut outcomes = Vec::with_capacity(total);
        progress(Progress { done: 0, total });
        while let Some(finished) = running.join_next().await {
            outcomes.push(finished??);
            progress(Progress { done: outcomes.len(), total });
        }
        self.blocking(Engine::refresh_projects).await?;
        outcomes.sort_by_key(|(position, _)| *position);
        Ok(outcomes.into_iter().filter_map(|(_, outcome)| Some(*outcome?)).collect())
    }

    /// `None` if the check is no longer needed. A panic in it is that source's failed check, and stops no other.
    async fn check_apart(&self, job: Job, round: u32) -> Result<Option<Outcome>> {
        let Some(job) = self.claim(job, round).await? else { return Ok(None) };
        let started = (self.now(), Instant::now());
        let mut apart = JoinSet::new();
        apart.spawn(self.clone().check_one(job.clone(), started));
        match apart.join_next().await.expect("it has one task").unwrap_or_else(|panic| Err(panic.into())) {
            Err(fault) if fault.code == Code::Internal => {
                self.conclude(job, Gathered { problems: vec![fault], ..Gathered::default() }, started).await.map(Some)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The path that every check takes: fetch and read, identify and classify, commit.
    async fn check_one(self, job: Job, started: (Timestamp, Instant)) -> Result<Outcome> {
        let mut gathered = self.gather(Some(job.source.id), &job.settings).await;
        self.excuse_if_offline(&job, &mut gathered, started.1).await?;
        self.follow_redesign(&job, &mut gathered).await?;
        self.conclude(job, gathered, started).await
    }

    async fn conclude(&self, job: Job, gathered: Gathered, started: (Timestamp, Instant)) -> Result<Outcome> {
        let gathered = Arc::new(gathered);
        // Judging holds no lock. If the user corrects an entry or changes a rule meanwhile, it is done again.
        loop {
            let (job, gathered) = (job.clone(), gathered.clone());
            let check = self.computing(move |engine| Ready::judge(&engine.store, job, gathered, started)).await?;
            if let Some(outcome) = self.commit_in_batch(check).await? {
                return Ok(outcome);
            }
        }
    }
}
