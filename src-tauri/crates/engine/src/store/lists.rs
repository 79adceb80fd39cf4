//! The `entries` table as lists see it.

use jiff::Timestamp;
use rusqlite::params_from_iter;
use triage_classifier::Severity;

use super::Db;
use super::filter::{Filter, WHOLE_INDEX};
use crate::entries::{Cursor, EntryKey, EntryQuery, terms};
use crate::error::Result;

impl Db<'_> {
    /// The places of a list's entries: those `after` a cursor, less the first `offset`.
    pub(crate) fn list(
        &self,
        query: &EntryQuery,
        now: Timestamp,
        after: Option<&Cursor>,
        offset: usize,
        limit: usize,
    ) -> Result<Vec<Cursor>> {
        match self.skim(query, now, after, offset.saturating_add(limit))? {
            Some(places) => Ok(places.into_iter().skip(offset).collect()),
            None => self.places(Filter::with_shortcut(self, query, now)?, query.order, after, offset, limit),
        }
    }

    /// Those of the `keys` that are this severe, match a search and are not muted. The most severe first.
    pub(crate) fn matching(&self, keys: &[EntryKey], least: Severity, text: Option<&str>) -> Result<Vec<EntryKey>> {
        let mut filter = Filter::default();
        filter.among(keys);
        filter.and("NOT muted AND severity >= CAST(? AS INTEGER)", [least as u8]);
        filter.search(WHOLE_INDEX, &terms(text.unwrap_or_default()));
        let sql = format!("SELECT id FROM entries WHERE {} ORDER BY +by_rank DESC, id", filter.sql());
        self.all(&sql, params_from_iter(&filter.values), |row| row.get(0))
    }

    /// Those of the `keys` that are in a list.
    pub(crate) fn those_listed(&self, keys: &[EntryKey], query: &EntryQuery, now: Timestamp) -> Result<Vec<EntryKey>> {
        let mut filter = Filter::of(self, query, now)?;
        filter.among(keys);
        let sql = format!("SELECT id FROM entries WHERE {}", filter.sql());
        self.all(&sql, params_from_iter(&filter.values), |row| row.get(0))
    }

    pub(crate) fn count(&self, query: &EntryQuery, now: Timestamp) -> Result<usize> {
        let mut filter = Filter::with_shortcut(self, query, now)?;
        // Most entries of a large store have been seen, and the others have an index.
        filter.is_narrow |= query.unseen;
        self.count_all(&filter, query.order)
    }

    pub(crate) fn position(&self, query: &EntryQuery, now: Timestamp, id: &str) -> Result<Option<usize>> {
        self.count_before(Filter::with_shortcut(self, query, now)?, query.order, id)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::store::Store;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn whatever_is_typed_is_a_query(text in r#"(?s)(["+*()^:{} “”-]|NEAR|AND|OR|NOT|title|廃|\x00|.){0,12}"#) {
            let query = EntryQuery { text: Some(text), ..EntryQuery::default() };
            prop_assert_eq!(Store::in_memory()?.read(|db| db.count(&query, Timestamp::UNIX_EPOCH))?, 0);
        }
    }
}
