//! Identifies what was read, and classifies what is new or edited.

use std::collections::HashSet;

use jiff::civil::Date;
use triage_classifier::{Notice, Verdict, classify};
use triage_reader::Entry;

use super::{Gathered, Visit};
use crate::entries::EntryKey;
use crate::error::Result;
use crate::identity::{Fingerprint, Known, identify};
use crate::store::{Judged, SourceId, Store};

/// What a check has to write.
pub(super) struct Judgement<'a> {
    /// The revision of the source that it was made against.
    pub(super) revision: Option<i64>,
    pub(super) changes: Vec<(Judged<'a>, Status)>,
}

pub(super) enum Status {
    /// `first_visit`: its address had never been read, so it may be old although it was not stored.
    New {
        first_visit: bool,
    },
    Edited {
        key: EntryKey,
        resurfaces: bool,
    },
}

pub(super) fn judge<'a>(store: &Store, source: SourceId, gathered: &'a Gathered) -> Result<Judgement<'a>> {
    let found = distinct_entries(gathered);
    let (revision, known) = store.read(|db| {
        let known = if found.is_empty() { Vec::new() } else { db.known_entries(source)? };
        Ok((db.source(source)?.map(|source| source.revision), known))
    })?;
    let fingerprints: Vec<_> = found.iter().map(|(_, entry, fingerprint)| (*entry, fingerprint)).collect();
    let partners = identify(&fingerprints, &known, |entry| store.read(|db| db.body_text(entry)))?;

    let mut changes = Vec::new();
    for ((visit, entry, fingerprint), old) in found.into_iter().zip(partners) {
        if old.is_some_and(|old| old.fingerprint == fingerprint) {
            continue;
        }
        let (verdict, deadline) = verdict(entry);
        // "3 weeks ago" was most exact when it was first read.
        let date = old.and_then(|old| old.date).filter(|_| entry.date_drifts).or(entry.date);
        let judged =
            Judged { entry, url: entry.link.as_ref().unwrap_or(&visit.url), date, fingerprint, verdict, deadline };
        let status = match old {
            Some(old) => Status::Edited { key: old.key, resurfaces: resurfaces(&judged, old) },
            None => Status::New { first_visit: visit.is_first },
        };
        changes.push((judged, status));
    }
    Ok(Judgement { revision, changes })
}

pub(crate) fn verdict(entry: &Entry) -> (Verdict, Option<Date>) {
    let verdict = classify(&Notice { title: &entry.title, text: &entry.body.text, labels: &entry.labels });
    (verdict, entry.retirements.iter().filter_map(|retirement| retirement.shutdown).min())
}

/// The entries of all the addresses. One that an earlier address carries too counts once.
fn distinct_entries(gathered: &Gathered) -> Vec<(&Visit, &Entry, Fingerprint)> {
    let mut found: Vec<(&Visit, &Entry, Fingerprint)> = Vec::new();
    for visit in &gathered.visits {
        let earlier: HashSet<_> = found.iter().map(|(_, _, fingerprint)| fingerprint.keys.dated).collect();
        let entries = visit.reading.iter().flat_map(|reading| &reading.entries);
        found.extend(
            entries
                .map(|entry| (visit, entry, Fingerprint::of(entry)))
                .filter(|it| !earlier.contains(&it.2.keys.dated)),
        );
    }
    found
}

/// An edit is silent unless it gives the entry a severity or a deadline that it never had.
fn resurfaces(edited: &Judged, old: &Known) -> bool {
    edited.verdict.severity > old.peak_severity
        || edited.deadline.is_some_and(|deadline| !old.past_deadlines.contains(&deadline))
}
