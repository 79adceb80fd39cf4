//! When a source is checked.

use std::fmt;
use std::str::FromStr;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::error::Error;

const SHORTEST_MINUTES: u32 = 5;
const LONGEST_MINUTES: u32 = 366 * 24 * 60;
/// The largest first, each with its length in minutes and the word for one of it.
const UNITS: [(&str, u32, &str); 4] =
    [("week", 7 * 24 * 60, "weekly"), ("day", 24 * 60, "daily"), ("hour", 60, "hourly"), ("minute", 1, "")];

/// How often the scheduler checks a source. It is written in words, such as `every 30 minutes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(into = "String", try_from = "String")]
#[ts(type = "string")]
pub enum Schedule {
    /// So many minutes after its last check.
    Every(u32),
    /// Only when asked.
    Manual,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule::Every(60)
    }
}

impl Schedule {
    /// When a source that was checked at `last` is due again.
    pub(crate) fn after(self, last: Timestamp) -> Option<Timestamp> {
        match self {
            Schedule::Every(minutes) => last.checked_add(SignedDuration::from_mins(minutes.into())).ok(),
            Schedule::Manual => None,
        }
    }

    /// When a source that gets this schedule at `now` is first due.
    pub(crate) fn first(self, now: Timestamp) -> Option<Timestamp> {
        (self != Schedule::Manual).then_some(now)
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Schedule::Every(minutes) = *self else { return formatter.write_str("manual") };
        let (unit, length, one) = UNITS.into_iter().find(|(_, length, _)| minutes % length == 0).unwrap_or(UNITS[3]);
        if minutes == length {
            formatter.write_str(one)
        } else {
            write!(formatter, "every {} {unit}s", minutes / length)
        }
    }
}

impl FromStr for Schedule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Schedule, Error> {
        let lower = text.to_lowercase();
        let length = |word: &str| {
            UNITS.into_iter().find(|(unit, _, one)| word.trim_end_matches('s') == *unit || word == *one).map(|it| it.1)
        };
        let minutes = match lower.split_whitespace().collect::<Vec<_>>()[..] {
            ["manual"] => return Ok(Schedule::Manual),
            [word] | ["every", word] => length(word),
            ["every", count, word] => count.parse::<u32>().ok().zip(length(word)).map(|(a, b)| a.saturating_mul(b)),
            _ => None,
        };
        minutes.filter(|minutes| (SHORTEST_MINUTES..=LONGEST_MINUTES).contains(minutes)).map(Schedule::Every).ok_or_else(|| {
            Error::invalid(format!(
                "schedule \"{text}\" is neither \"manual\" nor an interval from 5 minutes to a year, such as \"hourly\" \
                 or \"every 30 minutes\"."
            ))
        })
    }
}

impl From<Schedule> for String {
    fn from(schedule: Schedule) -> String {
        schedule.to_string()
    }
}

impl TryFrom<String> for Schedule {
    type Error = Error;

    fn try_from(text: String) -> Result<Schedule, Error> {
        text.parse()
    }
}
