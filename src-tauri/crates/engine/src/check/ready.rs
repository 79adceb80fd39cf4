//! A check that has been read and judged, and has only to be written.

use std::sync::Arc;
use std::time::Instant;

use jiff::Timestamp;
use self_cell::self_cell;

use super::judge::{Judgement, judge};
use super::{Gathered, Job, Outcome, Visit};
use crate::error::Result;
use crate::store::Store;

pub(super) struct Ready {
    pub(super) job: Job,
    pub(super) started: (Timestamp, Instant),
    findings: Findings,
}

self_cell!(
    struct Findings {
        owner: Arc<Gathered>,
        #[covariant]
        dependent: Judgement,
    }
);

impl Ready {
    pub(super) fn judge(
        store: &Store,
        job: Job,
        gathered: Arc<Gathered>,
        started: (Timestamp, Instant),
    ) -> Result<Ready> {
        let findings = Findings::try_new(gathered, |gathered| judge(store, job.source.id, gathered))?;
        Ok(Ready { job, started, findings })
    }

    /// Roughly, of the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        const BESIDE_THE_BODY: usize = 2_000;

        let Gathered { visits, articles, .. } = self.gathered();
        let bodies = visits.iter().flat_map(Visit::entries).map(|entry| &entry.body).chain(articles.values().flatten());
        let snapshots = visits.iter().filter_map(|visit| Some(visit.bookmark.snapshot.as_ref()?.text.len()));
        bodies.map(|body| BESIDE_THE_BODY + body.text.len() + body.html.len()).chain(snapshots).sum()
    }

    pub(super) fn gathered(&self) -> &Gathered {
        self.findings.borrow_owner()
    }

    pub(super) fn judgement(&self) -> &Judgement<'_> {
        self.findings.borrow_dependent()
    }

    /// As far as it is known before the check is written.
    pub(super) fn outcome(&self) -> Outcome {
        let gathered = self.gathered();
        Outcome {
            job: self.job.clone(),
            entries_found: gathered.entries_found(),
            news: Vec::new(),
            last_seen_date: None,
            notes: gathered.notes(),
        }
    }
}
