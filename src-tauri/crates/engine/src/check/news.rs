//! Stores what a check has judged, and says which of it is news.

use jiff::Timestamp;
use jiff::civil::Date;
use triage_classifier::Severity;

use super::Gathered;
use super::judge::{Judgement, Status};
use super::redesign::Redesign;
use crate::clock::day_of;
use crate::entries::EntryKey;
use crate::error::Result;
use crate::source::SourceKind;
use crate::store::{Db, Judged, SourceRow};
use crate::stories;

/// Fewer new entries than this are a busy day, whatever their share of the page.
const SMALLEST_FLOOD: usize = 8;

#[derive(Default)]
pub(super) struct News {
    /// The entries that are new, or that an edit has brought up again.
    pub(super) all: Vec<EntryKey>,
    /// Those that raise alerts of their own.
    pub(super) alerted: Vec<EntryKey>,
    /// Those that may be old ones rewritten, where nearly all of the source's entries look new at once.
    pub(super) withheld: Vec<EntryKey>,
    /// The one notice that stands for them.
    pub(super) flood: Option<String>,
}

/// A check's new entries, stored but not yet announced, and what was known before them.
pub(super) struct Inserted {
    /// In the order of the judgement.
    keys: Vec<EntryKey>,
    pub(super) last_seen_date: Option<Date>,
    /// The newest date, of those that have come.
    newest_known: Option<Date>,
}

/// `None` for an edit.
fn in_baseline(source: &SourceRow, judged: &Judged, status: &Status) -> Option<bool> {
    match *status {
        Status::New { first_visit, .. } => {
            // An address that is read for the first time brings its past along, however old the source is.
            let is_past = |baseline| first_visit && judged.date.is_none_or(|date| date < day_of(baseline));
            Some(source.baseline_at.is_none_or(is_past))
        }
        Status::OfPage { .. } => Some(false),
        Status::Recut { .. } => Some(true),
        Status::Edited { .. } => None,
    }
}

pub(super) fn insert(db: &Db, source: &SourceRow, judgement: &Judgement, now: Timestamp) -> Result<Inserted> {
    let (last_seen_date, newest_known) =
        (db.newest_date(source.id, Date::MAX)?, db.newest_date(source.id, day_of(now))?);
    let new =
        judgement.changes.iter().filter_map(|(judged, status)| Some((judged, in_baseline(source, judged, status)?)));
    let keys = new.map(|(judged, in_baseline)| db.insert_entry(source, judged, now, in_baseline));
    Ok(Inserted { keys: keys.collect::<Result<_>>()?, last_seen_date, newest_known })
}

/// All that follows from a judgement, once its new entries are in the search index.
pub(super) fn write(
    db: &Db,
    source: &SourceRow,
    gathered: &Gathered,
    judgement: &Judgement,
    Inserted { keys, newest_known, .. }: Inserted,
    now: Timestamp,
) -> Result<News> {
    let (today, mut keys) = (day_of(now), keys.into_iter());
    let (mut news, mut arrivals) = (News::default(), Vec::<(EntryKey, &Judged)>::new());
    for (judged, status) in &judgement.changes {
        let mut inserted = || keys.next().expect("each that is no edit has been inserted");
        match *status {
            Status::New { .. } => {
                let (key, in_baseline) = (inserted(), in_baseline(source, judged, status) == Some(true));
                stories::place(db, source, key, judged, in_baseline, today)?;
                news.all.push(key);
                arrivals.extend((!in_baseline).then_some((key, judged)));
            }
            Status::OfPage { change, ref diff } => {
                let key = inserted();
                db.save_diff(key, change, diff)?;
                news.all.push(key);
                news.alerted.push(key);
            }
            Status::Recut { from } => {
                let key = inserted();
                db.inherit_decisions(key, from)?;
                news.all.push(key);
            }
            Status::Edited { key, resurfaces, is_read_anew } => {
                db.update_entry(key, judged, resurfaces, (!is_read_anew).then_some(now))?;
                news.all.extend(resurfaces.then_some(key));
                news.alerted.extend(resurfaces.then_some(key));
            }
        }
    }
    judgement.replaced.iter().try_for_each(|&key| db.put_away(key, now))?;
    if judgement.changes.iter().any(|(judged, _)| !judged.verdict.retirements.is_empty()) {
        db.outdate_projects()?;
    }

    let found = gathered.entries_found().unwrap_or(0);
    // A search finds other pages from day to day.
    let is_nearly_all = source.settings.kind() != SourceKind::Search
        && arrivals.len() >= SMALLEST_FLOOD
        && arrivals.len() * 5 >= found * 4;
    if is_nearly_all || (matches!(gathered.redesign, Some(Redesign::Unrecognised)) && !arrivals.is_empty()) {
        let breaking = arrivals.iter().filter(|(_, judged)| judged.verdict.severity == Severity::Breaking).count();
        news.flood = Some(format!(
            "{} of its {found} entries look new at once, {breaking} of them BREAKING. The publisher may have rewritten old ones. \
             All are stored: look through them.",
            arrivals.len()
        ));
        // One of these very days, or later than all that was known, is no old one rewritten.
        let is_fresh =
            |date| date >= today.yesterday().unwrap_or(today) || newest_known.is_some_and(|known| date > known);
        let withheld = arrivals.extract_if(.., |(_, judged)| !judged.date.is_some_and(is_fresh));
        news.withheld = withheld.map(|(key, _)| key).collect();
    }
    news.alerted.extend(arrivals.into_iter().map(|(key, _)| key));
    Ok(news)
}
