//! The `entries` table as lists see it.

use std::cmp::Ordering;

use jiff::Timestamp;
use rusqlite::{Row, params_from_iter};
use triage_classifier::Severity;

use super::Db;
use super::filter::{Filter, WHOLE_INDEX};
use crate::entries::{Cursor, EntryKey, EntryQuery, Order, terms};
use crate::error::Result;

/// Past so many entries, finding the block that a page starts in costs less than sorting those before it.
const DEEP: usize = 5_000;

/// The columns and the index of an order.
struct Sorting {
    key: &'static str,
    /// The start of the key, by which alone the index is ordered.
    block: &'static str,
    block_length: usize,
}

impl Sorting {
    fn of(order: Order) -> Sorting {
        match order {
            Order::Severity => Sorting { key: "by_rank", block: "rank_block", block_length: 10 },
            Order::Date => Sorting { key: "by_date", block: "date_block", block_length: 7 },
        }
    }

    /// Left to itself, SQLite would take any index that promises fewer entries, and sort them all.
    fn entries(&self, filter: &Filter) -> String {
        let index = if filter.is_narrow { String::new() } else { format!("INDEXED BY entries_{}", self.key) };
        format!("entries {index} WHERE {}", filter.sql())
    }

    /// Keeps the entries that come after a place, or before it.
    fn keep(&self, filter: &mut Filter, side: Ordering, Cursor { sort_key, key: id }: &Cursor) {
        let (Sorting { key, block, block_length }, sign) = (self, if side.is_gt() { '<' } else { '>' });
        let condition = format!("{block} {sign}= substr(?, 1, {block_length}) AND ({key}, -id) {sign} (?, -({id}))");
        filter.and(&condition, [sort_key, sort_key]);
    }
}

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

    pub(super) fn places(
        &self,
        mut filter: Filter,
        order: Order,
        after: Option<&Cursor>,
        mut offset: usize,
        limit: usize,
    ) -> Result<Vec<Cursor>> {
        let sorting @ Sorting { key, block, .. } = &Sorting::of(order);
        after.into_iter().for_each(|place| sorting.keep(&mut filter, Ordering::Greater, place));
        if offset > DEEP {
            offset -= self.skip_blocks(&mut filter, sorting, offset)?;
        }
        let entries = sorting.entries(&filter);
        let sql = format!("SELECT {key}, id FROM {entries} ORDER BY {block} DESC, {key} DESC, id LIMIT ? OFFSET ?");
        filter.values.extend([limit, offset].map(as_parameter));
        self.all(&sql, params_from_iter(&filter.values), cursor)
    }

    /// Leaves out the blocks that lie wholly within the `offset`, and says how many entries those have.
    fn skip_blocks(&self, filter: &mut Filter, sorting: &Sorting, offset: usize) -> Result<usize> {
        let (block, entries) = (sorting.block, sorting.entries(filter));
        let sql = format!("SELECT {block} FROM {entries} ORDER BY {block} DESC LIMIT 1 OFFSET ?");
        let values = filter.values.iter().cloned().chain([as_parameter(offset)]);
        let first: Option<String> = self.first(&sql, params_from_iter(values), |row| row.get(0))?;
        let (first, mut skipped) = (first.unwrap_or_default(), filter.clone());
        skipped.and(&format!("{block} > ?"), [&first]);
        filter.and(&format!("{block} <= ?"), [&first]);
        self.count_where(&skipped)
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
        self.count_where(&Filter::with_shortcut(self, query, now)?)
    }

    pub(crate) fn position(&self, query: &EntryQuery, now: Timestamp, id: &str) -> Result<Option<usize>> {
        let (mut filter, sorting) = (Filter::with_shortcut(self, query, now)?, Sorting::of(query.order));
        let sql = format!("SELECT {}, id FROM entries WHERE {} AND uid = ?", sorting.key, filter.sql());
        let values = params_from_iter(filter.values.iter().map(String::as_str).chain([id]));
        let Some(place) = self.first(&sql, values, cursor)? else { return Ok(None) };
        sorting.keep(&mut filter, Ordering::Less, &place);
        self.count_where(&filter).map(Some)
    }

    fn count_where(&self, filter: &Filter) -> Result<usize> {
        let sql = format!("SELECT count(*) FROM entries WHERE {}", filter.sql());
        Ok(self.first(&sql, params_from_iter(&filter.values), |row| row.get(0))?.unwrap_or(0))
    }
}

fn cursor(row: &Row) -> rusqlite::Result<Cursor> {
    Ok(Cursor { sort_key: row.get(0)?, key: row.get(1)? })
}

fn as_parameter(count: usize) -> String {
    i64::try_from(count).unwrap_or(i64::MAX).to_string()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::store::Store;

    /// More than [`DEEP`], with many to each day, some undated, and their dates in no order.
    const FILL: &str = "
        INSERT INTO sources (name, settings, schedule) VALUES ('Acme', '{}', '');
        WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 6000)
        INSERT INTO entries (uid, source_id, title, date, url, key_dated, key_body, content_hash, severity, muted,
            peak_severity, past_deadlines, first_seen_at, in_baseline, followed, follow_retries, verdict, labels,
            retirements, body_text, body_html)
        SELECT n, 1, '', iif(n % 17, date('2026-12-01', -(n * 7 % 400) || ' days'), NULL), '', x'', x'', x'', n % 3, 0,
            0, '[]', '2026-12-0' || (n % 2 + 1) || 'T00:00:00Z', n % 5 > 0, 0, 0, '{}', '[]', '[]', '', ''
        FROM numbers";

    #[test]
    fn offsets_cursors_and_positions_agree_with_a_plain_sort() {
        let agree = |db: &Db, order| {
            let (query, now) = (EntryQuery { order, ..EntryQuery::default() }, Timestamp::UNIX_EPOCH);
            let key = Sorting::of(order).key;
            let sorted = db.all(&format!("SELECT {key}, id FROM entries ORDER BY +{key} DESC, id"), [], cursor)?;
            let keys = |places: &[Cursor]| places.iter().take(40).map(|it| it.key).collect::<Vec<_>>();
            for at in (0..sorted.len()).step_by(257).chain([sorted.len() - 1]) {
                assert_eq!(keys(&db.list(&query, now, None, at, 40)?), keys(&sorted[at..]));
                assert_eq!(keys(&db.list(&query, now, Some(&sorted[at]), 0, 40)?), keys(&sorted[at + 1..]));
                assert_eq!(db.position(&query, now, &sorted[at].key.to_string())?, Some(at));
            }
            assert!(sorted.len() > DEEP && db.list(&query, now, None, usize::MAX, 40)?.is_empty());
            Ok(())
        };
        let store = Store::in_memory().unwrap();
        store.write(|db| Ok(db.0.execute_batch(FILL)?)).unwrap();
        store.read(|db| agree(db, Order::Severity).and(agree(db, Order::Date))).unwrap();
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn whatever_is_typed_is_a_query(text in r#"(?s)(["+*()^:{} “”-]|NEAR|AND|OR|NOT|title|廃|\x00|.){0,12}"#) {
            let query = EntryQuery { text: Some(text), ..EntryQuery::default() };
            prop_assert_eq!(Store::in_memory()?.read(|db| db.count(&query, Timestamp::UNIX_EPOCH))?, 0);
        }
    }
}
