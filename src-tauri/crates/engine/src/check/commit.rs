//! Writes checks, each with its entries, its record and its alerts, in one transaction.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Instant;

use jiff::Timestamp;
use serde_json::json;

use super::news::{self, Inserted, News};
use super::redesign::Redesign;
use super::{Gathered, Job, Occasion, Outcome, Ready, carry_bookmarks, moves};
use crate::Engine;
use crate::alerts::{Audience, EventType, Line};
use crate::error::Result;
use crate::health::Check;
use crate::store::{Db, SourceRow};
use crate::verdicts::rules_stamp;

/// A change to a source that the user is told of: a code, and two sentences.
type Notice = (&'static str, String, String);

enum Begun {
    Inserted(Box<SourceRow>, Inserted),
    /// Its source has nowhere to keep anything.
    Removed,
    /// Its source's entries have changed, or been ranked anew, since the judgement was made.
    Outdated,
}

fn begin(db: &Db, ready: &Ready, now: Timestamp) -> Result<Begun> {
    let judgement = ready.judgement();
    Ok(match db.source(ready.job.source.id)? {
        None => Begun::Removed,
        Some(source) if Some(source.revision) != judgement.revision => Begun::Outdated,
        Some(source) => {
            let inserted = news::insert(db, &source, judgement, now)?;
            Begun::Inserted(Box::new(source), inserted)
        }
    })
}

impl Engine {
    /// A check that has to be judged again gets `None`, and nothing of it is written.
    pub(super) fn commit(&self, checks: &[Arc<Ready>]) -> Result<Vec<Option<Outcome>>> {
        let now = self.now();
        self.store.write(|db| {
            let mut sources = HashSet::new();
            let once_each = |check: &Arc<Ready>| {
                if sources.insert(check.job.source.id) { begin(db, check, now) } else { Ok(Begun::Outdated) }
            };
            let begun: Vec<Begun> = db.indexing(|| checks.iter().map(once_each).collect())?;
            let complete = |(check, begun): (&Arc<Ready>, Begun)| match begun {
                Begun::Inserted(source, inserted) => self.complete(db, check, *source, inserted, now).map(Some),
                Begun::Removed => Ok(Some(check.outcome())),
                Begun::Outdated => Ok(None),
            };
            checks.iter().zip(begun).map(complete).collect()
        })
    }

    fn complete(
        &self,
        db: &Db,
        ready: &Ready,
        mut source: SourceRow,
        inserted: Inserted,
        now: Timestamp,
    ) -> Result<Outcome> {
        let (job, gathered) = (&ready.job, ready.gathered());
        let mut outcome = Outcome { last_seen_date: inserted.last_seen_date, ..ready.outcome() };
        let news = news::write(db, &source, gathered, ready.judgement(), inserted, now)?;
        for visit in &gathered.visits {
            db.save_bookmark(source.id, &visit.key, &visit.bookmark)?;
        }
        let check = record(gathered, &news, ready.started);
        db.record_check(source.id, &check, self.today())?;

        if source.baseline_at.is_none() {
            source.rules_stamp = rules_stamp(&db.rules_for(source.id)?);
        }
        source.revision += 1;
        source.baseline_at = source.baseline_at.or((!gathered.visits.is_empty()).then_some(now));
        // Reading the source in some other way is not the check that was due, and says nothing of its settings.
        let is_as_stored = job.settings == source.settings;
        let notices = if is_as_stored { follow_changes(db, &mut source, job, gathered)? } else { Vec::new() };
        let next_alert = self.raise_alerts(db, job, &source, &check, &news, &notices)?;
        if is_as_stored {
            source.next_run_at = self.next_run_of(db, &source, &check, gathered.visits.is_empty(), next_alert)?;
        }
        db.update_source(&source)?;
        db.set_claimant(source.id, None)?;

        // An offer is in the note on its problem already.
        let told = notices.into_iter().filter(|_| check.problem.is_none());
        outcome.notes.extend(told.map(|(_, what, more)| format!("{what} {more}")).chain(news.flood));
        outcome.news = news.all;
        Ok(outcome)
    }

    /// Gives the next time at which the source would earn a health alert.
    fn raise_alerts(
        &self,
        db: &Db,
        job: &Job,
        source: &SourceRow,
        check: &Check,
        news: &News,
        notices: &[Notice],
    ) -> Result<Option<Timestamp>> {
        let mut channels = db.channels()?;
        channels.retain(|channel| job.is_heard_by(channel));
        let audience = Audience::new(self, db, source, &channels);
        audience.announce(&news.alerted)?;
        crate::views::receive(self, db, job.is_heard(), source.id, &[&news.alerted[..], &news.withheld].concat())?;
        news.flood.iter().try_for_each(|notice| audience.announce_flood(notice, &news.withheld))?;
        audience.remind(&news.all, self.today())?;
        for (code, what, more) in notices {
            let line = || Line::of_source(source, what.clone(), more.clone(), json!({"code": code}));
            audience.tell(EventType::SourceNotice, code, line)?;
        }
        audience.tell(EventType::CheckCompleted, &format!("check:{}", source.revision), || {
            let counts = format!("Entries: {} found, {} new.", check.entries_found, check.new_entries);
            let problem = check.problem.as_ref().map(ToString::to_string).unwrap_or_default();
            Line::of_source(source, counts, problem, json!(check))
        })?;
        if check.was_offline() || check.http_status.is_some() {
            self.follow_outage(db, check.was_offline())?;
        }
        if check.was_offline() { Ok(None) } else { audience.review_health() }
    }
}

fn record(gathered: &Gathered, news: &News, started: (Timestamp, Instant)) -> Check {
    let traffic = gathered.traffic.tally();
    Check {
        started_at: started.0,
        duration_ms: started.1.elapsed().as_millis() as u64,
        response_ms: traffic.slowest.map(|time| time.as_millis() as u64),
        http_status: traffic.status.map(|status| status.as_u16()),
        entries_found: gathered.entries_found().unwrap_or(0),
        new_entries: news.all.len(),
        problem: gathered.problems.first().cloned(),
        crawl: gathered.crawl.clone(),
    }
}

/// Keeps up with a redesign and with a new address.
fn follow_changes(db: &Db, source: &mut SourceRow, job: &Job, gathered: &Gathered) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    if let Some(visit) = gathered.visits.first() {
        source.recipe.clone_from(&visit.bookmark.recipe);
    }
    match &gathered.redesign {
        Some(Redesign::Adopted(offer)) => {
            let what = "Its page has been redesigned, and is read by a new recipe.";
            notices.push(("recipe_adopted", what.to_owned(), offer.to_string()));
        }
        Some(Redesign::Offered(offer)) if source.offer.replace(offer.clone()).is_none() => {
            let what = "Its page has been redesigned, and a new recipe waits for you to accept it.";
            notices.push(("recipe_offered", what.to_owned(), offer.to_string()));
        }
        _ => {}
    }
    source.offer.take_if(|_| gathered.problems.is_empty());

    // `run` never rewrites a stored source's settings.
    let may_move = !matches!(job.occasion, Occasion::Run { .. });
    if let Some(moved) = moves::adopted(&source.settings, gathered).filter(|_| may_move) {
        let (from, to) = (source.settings.main_url(), moved.main_url());
        notices.push((
            "moved",
            format!("It has moved for good, and is now read at {to}."),
            format!("It was at {from}."),
        ));
        carry_bookmarks(db, source.id, &source.settings, &moved)?;
        source.settings = moved;
    }
    Ok(notices)
}
