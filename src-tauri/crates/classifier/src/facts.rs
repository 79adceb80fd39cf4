//! The deadline and the retirements of an entry, gathered from its notes.

use std::collections::HashSet;

use crate::deadline::{self, Deadline};
use crate::notes::{Note, Place};
use crate::retirements::{self, MOST};
use crate::sentence::Sentence;
use crate::{Notice, Precision, Retirement, Verdict};

/// `breaking` are the positions of the notes that break something, in order. A deprecation table outranks them.
pub(crate) fn add(verdict: &mut Verdict, notice: &Notice, notes: &[Note], breaking: &[usize]) {
    let deadline = listed_deadline(notice).or_else(|| said_deadline(notice, notes, breaking));
    (verdict.deadline, verdict.deadline_precision) = deadline.map(|it| (it.day, it.precision)).unzip();
    verdict.retirements = match notice.retirements {
        [] => said_retirements(notice, notes, breaking, deadline),
        listed => listed.to_vec(),
    };
}

/// The first that was still ahead on publication.
fn listed_deadline(notice: &Notice) -> Option<Deadline> {
    let days = notice.retirements.iter().filter_map(|row| row.shutdown);
    let day = days.min_by_key(|&day| (notice.published.is_some_and(|published| day < published), day))?;
    Some(Deadline { day, precision: Precision::Day })
}

fn said_deadline(notice: &Notice, notes: &[Note], breaking: &[usize]) -> Option<Deadline> {
    // In a list, each bullet has its own dates. In a notice, the date may stand in any paragraph.
    let is_one_notice = breaking.iter().any(|&at| !notes[at].is_bullet);
    let is_aside = |note: &Note| !note.sentences.iter().any(may_give_a_date) || note.opens_as().is_some();
    let is_relevant = |at| breaking.binary_search(&at).is_ok() || (is_one_notice && !is_aside(&notes[at]));
    deadline::find(deadline::statements(notes, notice.published, is_relevant), notice.published)
}

/// By itself, or by the bullets that it leads in to.
fn may_give_a_date(sentence: &Sentence) -> bool {
    sentence.text.ends_with(':') || deadline::may_be_dated(sentence.text)
}

fn said_retirements(
    notice: &Notice,
    notes: &[Note],
    breaking: &[usize],
    deadline: Option<Deadline>,
) -> Vec<Retirement> {
    let of_note = |at: usize| {
        retirements::find(notes, at, notice.published, deadline.filter(|_| !notes[at].is_bullet).map(|it| it.day))
    };
    // The title says again, less exactly, what the body does.
    let (title, body): (Vec<usize>, Vec<usize>) =
        breaking.iter().take(MOST).partition(|&&at| notes[at].place == Place::Title);
    let mut found: Vec<Retirement> = body.into_iter().flat_map(of_note).collect();
    if found.is_empty() {
        found.extend(title.into_iter().flat_map(of_note));
    }
    let mut once = HashSet::new();
    found.into_iter().filter(|it| once.insert(it.subject.clone())).take(MOST).collect()
}
