//! Completes dates from what the whole document says.

use std::cell::{Cell, RefCell};

use jiff::Span;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use triage_dates::Written;
use ts_rs::TS;

use crate::entry::Entry;

/// How a date such as `03/04/2025` is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 3 April.
    DayFirst,
    /// March 4.
    MonthFirst,
}

pub(crate) struct Calendar {
    today: Date,
    order: Option<DateOrder>,
    /// The date of the entry above, which a date with no year is taken to precede.
    previous: Cell<Option<Date>>,
    unsettled: RefCell<Option<String>>,
}

impl Calendar {
    /// `order` is the user's word on it. Without that, the document's `dates` have to agree on one.
    pub(crate) fn new(today: Date, order: Option<DateOrder>, dates: impl IntoIterator<Item = Written>) -> Calendar {
        let (mut day_first, mut month_first) = (false, false);
        for date in dates {
            if let Written::Numeric { first, second, .. } = date {
                day_first |= first > 12;
                month_first |= second > 12;
            }
        }
        let shown = match (day_first, month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        };
        Calendar { today, order: order.or(shown), previous: Cell::default(), unsettled: RefCell::default() }
    }

    /// The day that is meant, where `year` is that of the heading above.
    pub(crate) fn day(&self, written: Written, year: Option<i16>) -> Option<Date> {
        match written {
            Written::Day(date) => Some(date),
            Written::Numeric { dotted: true, .. } if self.order.is_none() => written.day(),
            Written::Numeric { first, second, year, .. } => self.numeric(first, second, year),
            Written::Yearless { month, day } => match year {
                Some(year) => Date::new(year, month, day).ok(),
                None => self.latest(month, day),
            },
            Written::DaysAgo(days) => self.today.checked_sub(Span::new().try_days(days).ok()?).ok(),
            Written::Month { .. } | Written::Year(_) => None,
        }
    }

    /// Gives the next entry of the document its date.
    pub(crate) fn date(&self, entry: &mut Entry, written: Option<Written>, year: Option<i16>) {
        entry.date = written.and_then(|written| self.day(written, year));
        entry.date_drifts =
            matches!((written, year), (Some(Written::DaysAgo(_)), _) | (Some(Written::Yearless { .. }), None));
        self.previous.set(entry.date.or(self.previous.get()));
    }

    /// The first date that could have been read either way, and so was not read.
    pub(crate) fn into_unsettled(self) -> Option<String> {
        self.unsettled.into_inner()
    }

    fn numeric(&self, first: i8, second: i8, year: i16) -> Option<Date> {
        match (Date::new(year, second, first).ok(), Date::new(year, first, second).ok(), self.order) {
            (Some(date), Some(_), Some(DateOrder::DayFirst)) | (Some(_), Some(date), Some(DateOrder::MonthFirst)) => {
                Some(date)
            }
            (Some(one), Some(other), None) if one != other => {
                self.unsettled.borrow_mut().get_or_insert_with(|| format!("{first:02}/{second:02}/{year}"));
                None
            }
            (one, other, _) => one.or(other),
        }
    }

    /// Publishers leave the year out of recent dates. The slack lets a list be a little out of order.
    fn latest(&self, month: i8, day: i8) -> Option<Date> {
        let tomorrow = self.today.tomorrow().ok()?;
        let near_previous = self.previous.get().and_then(|date| date.checked_add(Span::new().days(120)).ok());
        let limit = near_previous.map_or(tomorrow, |date| date.min(tomorrow));
        (0..=4).filter_map(|back| Date::new(limit.year() - back, month, day).ok()).find(|&date| date <= limit)
    }
}
