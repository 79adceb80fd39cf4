//! Finds the day on which something stops working, among all the dates that a notice names.

mod cues;
mod layout;
mod mentions;
mod ranking;

use std::cmp::Reverse;

use jiff::civil::Date;
pub(crate) use layout::{Statement, statements};
pub(crate) use mentions::{is_dated, may_be_dated};
use serde::{Deserialize, Serialize};
use triage_patterns::Pattern;
use ts_rs::TS;
use utoipa::ToSchema;

static STRUCK_OUT: Pattern = Pattern::fixed("~~[^~]*~~");

/// How exactly a deadline was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Precision {
    /// To the day.
    Day,
    /// The deadline is the month's first day, or its last if the notice says "end of".
    Month,
    /// Likewise for a quarter.
    Quarter,
    /// Likewise for half a year.
    Half,
    /// Likewise for a year.
    Year,
}

impl Precision {
    /// How long the period is, unless it is a day.
    pub fn months(self) -> Option<i8> {
        match self {
            Precision::Day => None,
            Precision::Month => Some(1),
            Precision::Quarter => Some(3),
            Precision::Half => Some(6),
            Precision::Year => Some(12),
        }
    }

    /// The period that holds `day`, such as "Q2 2027".
    pub fn spell(self, day: Date) -> String {
        match self {
            Precision::Day => day.to_string(),
            Precision::Month => day.strftime("%B %Y").to_string(),
            Precision::Quarter => format!("Q{} {}", (day.month() + 2) / 3, day.year()),
            Precision::Half => format!("H{} {}", (day.month() + 5) / 6, day.year()),
            Precision::Year => day.year().to_string(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Deadline {
    pub(crate) day: Date,
    pub(crate) precision: Precision,
}

/// The best-ranked date. Among equals, the first that was still ahead on publication.
pub(crate) fn find<'a>(
    statements: impl IntoIterator<Item: Into<Statement<'a>>>,
    published: Option<Date>,
) -> Option<Deadline> {
    let dated = statements.into_iter().map(Into::into).filter(|it: &Statement| may_be_dated(&it.text));
    let candidates = dated.flat_map(|it| ranking::candidates(&it, published));
    // A deprecation is not yet a shutdown, so its date counts only as a warning of one.
    let counts = |(rank, deadline): &(u8, Deadline)| {
        *rank > 1 || (*rank == 1 && published.is_some_and(|published| deadline.day > published))
    };
    let candidates: Vec<_> = candidates.filter(counts).collect();
    let is_ahead = |deadline: &Deadline| published.is_none_or(|published| deadline.day >= published);
    // An end of life that has passed is the background to any day ahead. A shutdown that has passed is the news.
    let standing = |rank: u8, deadline: &Deadline| match rank {
        3.. if is_ahead(deadline) => 3,
        5.. => 2,
        _ => u8::from(published.is_some_and(|published| deadline.day > published)),
    };
    let (_, best) = candidates.iter().max_by_key(|(rank, deadline)| {
        (standing(*rank, deadline), *rank, deadline.precision == Precision::Day, Reverse(deadline.day))
    })?;
    // A notice may give the month or the year in one place, and the day in another.
    let Some(months) = best.precision.months() else { return Some(*best) };
    let period = |deadline: &Deadline| (deadline.day.year(), (deadline.day.month() - 1) / months);
    let its_days = candidates.iter().filter(|(rank, other)| {
        let is_within = period(other) == period(best) && (months == 1 || *rank > 2);
        // "It ends on 31 May, and is gone from June".
        let is_its_eve = *rank > 1 && other.day.tomorrow().is_ok_and(|next| next == best.day);
        other.precision == Precision::Day && (is_within || is_its_eve) && is_ahead(other)
    });
    Some(its_days.max_by_key(|(rank, other)| (*rank, Reverse(other.day))).map_or(*best, |(_, day)| *day))
}

fn plain(sentence: &str) -> String {
    let letter = |c: char| if c == '\u{a0}' { ' ' } else { c.to_ascii_lowercase() };
    STRUCK_OUT.replace_all(sentence, "").chars().filter(|c| !matches!(c, '*' | '\\')).map(letter).collect()
}
