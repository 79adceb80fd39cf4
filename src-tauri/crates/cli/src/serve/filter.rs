//! The parameters that choose entries, in whatever format they are given.

use jiff::civil::Date;
use serde::{Deserialize, Deserializer};
use triage_engine::{Engine, EntryList, EntryQuery, Order, Severity, Timeline};
use utoipa::IntoParams;

use super::failure::Answer;
use crate::page_size;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Filter {
    /// Only entries of this day or later. An undated one goes by the day on which it turned up, and one from its source's
    /// first check has no day.
    #[serde(default, deserialize_with = "any_day")]
    since: Option<Date>,
    /// Only entries of this day or earlier.
    #[serde(default, deserialize_with = "any_day")]
    until: Option<Date>,
    /// Only entries of the source with this name.
    source: Option<String>,
    /// The lowest severity.
    #[param(inline)]
    severity: Option<Severity>,
    /// Only entries that most concern this audience of the taxonomy.
    audience: Option<String>,
    /// Only entries with this tag of the taxonomy.
    tag: Option<String>,
    /// Words to look for: `+must -not any "a phrase"`.
    query: Option<String>,
    /// If true, only entries that are neither seen, muted nor snoozed.
    unseen: Option<bool>,
    /// Only entries in the saved view with this name.
    #[serde(rename = "savedView")]
    saved_view: Option<String>,
    /// If true, what several sources announce is given once.
    grouped: Option<bool>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// `date` (the default) is newest first. `severity` is BREAKING first, then newest first.
    #[param(inline)]
    order: Option<Order>,
    /// The most entries to give.
    #[param(minimum = 1, maximum = 100, default = 25)]
    limit: Option<usize>,
    /// The `nextCursor` of the page before.
    cursor: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Horizon {
    /// The first day on which a deadline may fall. By default today.
    #[serde(default, deserialize_with = "any_day")]
    from: Option<Date>,
}

/// A day, or the day of one of the API's own times.
fn any_day<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Date>, D::Error> {
    crate::args::day(&String::deserialize(deserializer)?).map(Some).map_err(serde::de::Error::custom)
}

impl Filter {
    fn into_query(self) -> EntryQuery {
        let Filter { since, until, source, severity, audience, tag, query: text, unseen, saved_view, grouped } = self;
        let [unseen, grouped] = [unseen, grouped].map(Option::unwrap_or_default);
        EntryQuery {
            since,
            until,
            source,
            severity,
            audience,
            tag,
            text,
            unseen,
            saved_view,
            grouped,
            ..EntryQuery::default()
        }
    }

    pub(super) async fn entries(self, engine: &Engine, paging: Paging) -> Answer<EntryList> {
        let limit = page_size::of(paging.limit)?;
        // By severity, old BREAKING entries would fill the one page that a feed reader fetches.
        let query = EntryQuery { order: paging.order.unwrap_or(Order::Date), ..self.into_query() };
        Ok(engine.blocking(move |engine| engine.search(&query, paging.cursor.as_deref(), limit)).await?)
    }

    pub(super) async fn deadlines(self, engine: &Engine, horizon: Horizon) -> Answer<Timeline> {
        Ok(engine.blocking(move |engine| engine.deadlines_matching(&self.into_query(), horizon.from)).await?)
    }
}
