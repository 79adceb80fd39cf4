//! When a source is checked.

use std::fmt;
use std::str::FromStr;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::error::Error;

/// How often the scheduler checks a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Schedule {
    /// An hour after its last check.
    #[default]
    Hourly,
    /// Only when asked.
    Manual,
}

impl Schedule {
    /// When a source that was checked at `last` is due again.
    pub(crate) fn after(self, last: Timestamp) -> Option<Timestamp> {
        match self {
            Schedule::Hourly => last.checked_add(SignedDuration::from_hours(1)).ok(),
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
        formatter.pad(match self {
            Schedule::Hourly => "hourly",
            Schedule::Manual => "manual",
        })
    }
}

impl FromStr for Schedule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Schedule, Error> {
        let named = [Schedule::Hourly, Schedule::Manual]
            .into_iter()
            .find(|it| it.to_string().eq_ignore_ascii_case(text.trim()));
        named.ok_or_else(|| Error::invalid(format!("schedule \"{text}\" is neither \"hourly\" nor \"manual\".")))
    }
}
