//! One check of a source, and many at once.

mod commit;
mod discovery;
mod follow;
mod gather;
mod judge;
mod paging;
mod recut;
mod visit;

use std::time::{Duration, Instant};

pub(crate) use gather::Gathered;
use jiff::civil::Date;
use serde::Serialize;
use tokio::task::JoinSet;
use ts_rs::TS;
pub(crate) use visit::{Bookmark, Visit};

use crate::Engine;
use crate::entries::{Entry, EntryKey};
use crate::error::{Error, Result};
use crate::report::{Meta, Report};
use crate::source::{Settings, named};
use crate::store::SourceRow;
use crate::summaries::Model;

/// Shared by every round of checks that is under way, in any process, so that alerts can wait for the rest of theirs.
pub(crate) const ROUND_LOCK: &str = "round";

/// A source to check.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) source: SourceRow,
    /// How to read it. For `run` this is its input, which may differ from what is stored.
    pub(crate) settings: Settings,
    /// Whether what is found raises alerts.
    pub(crate) alerts: bool,
    /// How long after the start of its round it starts.
    pub(crate) delay: Duration,
}

impl Job {
    pub(crate) fn stored(source: SourceRow) -> Job {
        Job { settings: source.settings.clone(), source, alerts: true, delay: Duration::ZERO }
    }

    pub(crate) fn described(source: SourceRow, settings: Settings) -> Job {
        Job { alerts: !source.schedule.is_manual(), source, settings, delay: Duration::ZERO }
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

/// How far a round of checks has come.
#[derive(Clone, Copy, Debug, Serialize, TS)]
pub struct Progress {
    /// How many sources are done.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

impl Engine {
    /// Checks the named sources now, or with no names all that are not paused, and reports what is new in them.
    ///
    /// It marks nothing as reported, so it takes nothing from a later [`Engine::run`].
    pub async fn check(&self, names: &[String], progress: impl Fn(Progress)) -> Result<Report> {
        let mut sources: Vec<SourceRow> = self.store.read(|db| match names {
            [] => Ok(db.sources()?.into_iter().filter(|source| !source.paused).collect()),
            _ => names.iter().map(|name| named(db, name)).collect(),
        })?;
        let mut once = std::collections::HashSet::new();
        sources.retain(|source| once.insert(source.id));

        let started_at = self.now();
        let outcomes = self.check_all(sources.into_iter().map(Job::stored), progress).await?;
        let news: Vec<EntryKey> = outcomes.iter().flat_map(|outcome| outcome.news.iter().copied()).collect();
        let mut entries: Vec<Entry> =
            self.store.read(|db| db.entries(&news))?.into_iter().map(|(_, entry)| entry).collect();
        entries.retain(|entry| !entry.verdict.muted);
        let llm = self.llm_settings()?;
        let meta = Meta { enable_llm_summary: llm.enabled, llm_model: llm.model.clone(), ..Meta::default() };
        let mut report = Report::new(started_at, entries, &outcomes, meta);
        if llm.enabled {
            // A baseline is a source's whole past, which nobody asked to have summarised.
            let is_baseline = |entry: &Entry| {
                outcomes.iter().any(|it| it.job.source.name == entry.source && it.job.source.baseline_at.is_none())
            };
            let news = report.entries.iter_mut().filter(|entry| !is_baseline(entry)).collect();
            let notes = self.summarise_all(&Model::stored(&llm), news).await?;
            report.notes.extend(notes);
        }
        Ok(report)
    }

    /// Checks sources concurrently. A source's failure is in its outcome; only the store's fails the whole.
    pub(crate) async fn check_all(
        &self,
        jobs: impl IntoIterator<Item = Job>,
        progress: impl Fn(Progress),
    ) -> Result<Vec<Outcome>> {
        let mut jobs = jobs.into_iter().peekable();
        let _round = jobs.peek().map(|_| self.store.share_lock(ROUND_LOCK)).transpose()?;
        let mut running = JoinSet::new();
        for (position, job) in jobs.enumerate() {
            let engine = self.clone();
            running.spawn(async move { Ok::<_, Error>((position, engine.check_one(job).await?)) });
        }
        let total = running.len();
        let mut outcomes = Vec::with_capacity(total);
        progress(Progress { done: 0, total });
        while let Some(finished) = running.join_next().await {
            outcomes.push(finished??);
            progress(Progress { done: outcomes.len(), total });
        }
        outcomes.sort_by_key(|(position, _)| *position);
        Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
    }

    /// The path that every check takes: fetch and read, identify and classify, commit.
    async fn check_one(&self, job: Job) -> Result<Outcome> {
        tokio::time::sleep(job.delay).await;
        let started = (self.now(), Instant::now());
        let gathered = self.gather(Some(job.source.id), &job.settings).await;
        self.blocking(move |engine| {
            // Judging holds no lock. If another check of the source commits first, it is done again.
            loop {
                let judgement = judge::judge(&engine.store, job.source.id, &gathered)?;
                if let Some(outcome) = engine.commit(&job, &gathered, &judgement, started)? {
                    return Ok(outcome);
                }
            }
        })
        .await
    }
}
