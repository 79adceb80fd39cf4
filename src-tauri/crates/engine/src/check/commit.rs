//! Writes a check's entries, its record and its alerts in one transaction.

use std::time::Instant;

use jiff::Timestamp;

use super::judge::{Judgement, Status};
use super::{Gathered, Job, Outcome};
use crate::Engine;
use crate::alerts::DESKTOP;
use crate::clock::day_of;
use crate::entries::EntryKey;
use crate::error::Result;
use crate::preferences::Preferences;
use crate::store::{CheckRecord, Db, SourceRow};
use crate::verdicts::rules_stamp;

impl Engine {
    /// `None`, with nothing written, if the source has been checked since the judgement was made.
    pub(super) fn commit(
        &self,
        job: &Job,
        gathered: &Gathered,
        judgement: &Judgement,
        started: (Timestamp, Instant),
    ) -> Result<Option<Outcome>> {
        let now = self.now();
        self.store.write(|db| {
            let mut outcome = Outcome {
                job: job.clone(),
                entries_found: gathered.entries_found(),
                news: Vec::new(),
                last_seen_date: db.newest_date(job.source.id)?,
                notes: gathered.notes(),
            };
            // A source that was removed meanwhile has nowhere to keep anything.
            let Some(mut source) = db.source(job.source.id)? else { return Ok(Some(outcome)) };
            if Some(source.revision) != judgement.revision {
                return Ok(None);
            }
            outcome.news = write_entries(db, &source, judgement, job.alerts, now)?;
            for visit in &gathered.visits {
                db.save_bookmark(source.id, &visit.key, &visit.bookmark)?;
            }
            let record = CheckRecord {
                started_at: started.0,
                day: self.today(),
                duration: started.1.elapsed(),
                entries_found: outcome.entries_found.unwrap_or(0),
                entries_new: outcome.news.len(),
                problem: gathered.problems.first(),
            };
            db.record_check(source.id, &record)?;

            if source.baseline_at.is_none() {
                source.rules_stamp = rules_stamp(&db.rules_for(source.id)?);
            }
            source.revision += 1;
            source.baseline_at = source.baseline_at.or((!gathered.visits.is_empty()).then_some(now));
            // Reading the source in some other way is not the check that was due.
            if job.settings == source.settings {
                source.next_run_at =
                    self.next_run_of(db, &source, gathered.visits.is_empty() && !gathered.problems.is_empty())?;
                source.recipe = gathered.visits.first().map_or(source.recipe, |visit| visit.bookmark.recipe.clone());
            }
            db.update_source(&source)?;
            Ok(Some(outcome))
        })
    }
}

/// Stores the changes and queues their alerts. Gives the entries that came up.
fn write_entries(
    db: &Db,
    source: &SourceRow,
    judgement: &Judgement,
    alerts: bool,
    now: Timestamp,
) -> Result<Vec<EntryKey>> {
    let (mut news, threshold) = (Vec::new(), Preferences::stored(db)?.threshold);
    for (judged, status) in &judgement.changes {
        let (key, in_baseline) = match *status {
            Status::New { first_visit } => {
                // An address that is read for the first time brings its past along, however old the source is.
                let is_past = |baseline| first_visit && judged.date.is_none_or(|date| date < day_of(baseline));
                let in_baseline = source.baseline_at.is_none_or(is_past);
                (db.insert_entry((source.id, &source.name), judged, now, in_baseline)?, in_baseline)
            }
            Status::Recut { from } => {
                let key = db.insert_entry((source.id, &source.name), judged, now, true)?;
                db.inherit_decisions(key, from)?;
                (key, true)
            }
            Status::Edited { key, resurfaces, first_visit } => {
                db.update_entry(key, judged, resurfaces, (!first_visit).then_some(now))?;
                if !resurfaces {
                    continue;
                }
                (key, false)
            }
        };
        if alerts && !in_baseline && judged.verdict.severity >= threshold {
            db.queue_alert(key, DESKTOP, now)?;
        }
        news.push(key);
    }
    judgement.replaced.iter().try_for_each(|&key| db.put_away(key, now))?;
    Ok(news)
}
