//! Goes through entries in a list's order.
//!
//! The index of an order is not sorted by its key but by a bound, which is never less than the key and never in a
//! later month. So a page is certain once the bounds have fallen below its last key.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rusqlite::{Row, params_from_iter};

use super::Db;
use super::filter::{Filter, NO_VALUES};
use crate::entries::{Cursor, EntryKey, Order};
use crate::error::Result;

/// Past so many entries, counting the months before a page costs less than sorting them.
const DEEP: usize = 5_000;

struct Columns {
    key: &'static str,
    bound: &'static str,
    /// How much of a key it takes to name its month.
    month_length: usize,
}

impl Columns {
    fn of(order: Order) -> Columns {
        match order {
            Order::Severity => Columns { key: "by_rank", bound: "rank_bound", month_length: 10 },
            Order::Date => Columns { key: "by_date", bound: "date_bound", month_length: 7 },
        }
    }

    /// SQL for the highest bound in the month of a parameter.
    fn end_of_month(&self) -> String {
        format!("substr(?, 1, {}) || '~'", self.month_length)
    }

    /// What follows FROM in a query for the entries that pass a filter.
    fn entries(&self, filter: &Filter) -> String {
        // Left to itself, SQLite would take any index that promises fewer entries, and read and sort them all.
        let index = if filter.is_narrow { String::new() } else { format!("INDEXED BY entries_{}", self.key) };
        format!("entries {index} WHERE {}", filter.sql())
    }

    /// A query for the key, the id and the bound of each, from the highest bound down.
    fn descent(&self, filter: &Filter) -> String {
        let Columns { key, bound, .. } = self;
        format!("SELECT {key}, id, {bound} FROM {} ORDER BY {bound} DESC", self.entries(filter))
    }
}

impl Db<'_> {
    /// Of the entries that pass a filter: those `after` a cursor, less the first `offset`.
    pub(super) fn places(
        &self,
        mut filter: Filter,
        order: Order,
        after: Option<&Cursor>,
        mut offset: usize,
        limit: usize,
    ) -> Result<Vec<Cursor>> {
        let columns @ Columns { key, bound, .. } = &Columns::of(order);
        if let Some(top) = after.map(|place| place.sort_key.clone()).or(filter.top.take()) {
            filter.and(&format!("{bound} <= {}", columns.end_of_month()), [top]);
        }
        if let Some(Cursor { sort_key, key: id }) = after {
            filter.and(&format!("{key} <= ? AND ({key} < ? OR id > {id})"), [sort_key, sort_key]);
        }
        if offset > DEEP {
            offset -= self.skip_months(&mut filter, order, offset)?;
        }
        let mut statement = self.0.prepare_cached(&columns.descent(&filter))?;
        let mut rows = statement.query(params_from_iter(&filter.values))?;
        let mut best = BTreeSet::<(Reverse<String>, EntryKey)>::new();
        while let Some(row) = rows.next()? {
            best.insert((Reverse(row.get(0)?), row.get(1)?));
            if best.len() > offset.saturating_add(limit) {
                best.pop_last();
                let bound: String = row.get(2)?;
                if best.last().is_none_or(|(Reverse(last), _)| bound < *last) {
                    break;
                }
            }
        }
        Ok(best.into_iter().skip(offset).map(|(Reverse(sort_key), key)| Cursor { sort_key, key }).collect())
    }

    /// Leaves out the months that lie wholly within the `offset`, and says how many entries those have.
    fn skip_months(&self, filter: &mut Filter, order: Order, offset: usize) -> Result<usize> {
        let columns = Columns::of(order);
        let sql = format!("{} LIMIT 1 OFFSET ?", columns.descent(filter));
        let values = filter.values.iter().cloned().chain([i64::try_from(offset).unwrap_or(i64::MAX).to_string()]);
        let first = self.first(&sql, params_from_iter(values), cursor)?;
        let Some(Cursor { sort_key, .. }) = first else {
            filter.and("FALSE", NO_VALUES);
            return Ok(0);
        };
        let (bound, end, mut skipped) = (columns.bound, columns.end_of_month(), filter.clone());
        skipped.and(&format!("{bound} > {end}"), [&sort_key]);
        filter.and(&format!("{bound} <= {end}"), [&sort_key]);
        self.count_all(&skipped, order)
    }

    /// How many of the entries that pass a filter come before the one with this `id`, if that passes.
    pub(super) fn count_before(&self, mut filter: Filter, order: Order, id: &str) -> Result<Option<usize>> {
        let Columns { key, bound, .. } = Columns::of(order);
        let sql = format!("SELECT {key}, id FROM entries WHERE {} AND uid = ?", filter.sql());
        let values = params_from_iter(filter.values.iter().map(String::as_str).chain([id]));
        let Some(Cursor { sort_key, key: id }) = self.first(&sql, values, cursor)? else { return Ok(None) };
        filter.and(&format!("{bound} >= ? AND {key} >= ? AND ({key} > ? OR id < {id})"), [&sort_key; 3]);
        self.count_all(&filter, order).map(Some)
    }

    pub(super) fn count_all(&self, filter: &Filter, order: Order) -> Result<usize> {
        let sql = format!("SELECT count(*) FROM {}", Columns::of(order).entries(filter));
        Ok(self.first(&sql, params_from_iter(&filter.values), |row| row.get(0))?.unwrap_or(0))
    }
}

fn cursor(row: &Row) -> rusqlite::Result<Cursor> {
    Ok(Cursor { sort_key: row.get(0)?, key: row.get(1)? })
}

#[cfg(test)]
pub(super) mod tests {
    use jiff::Timestamp;

    use super::*;
    use crate::entries::EntryQuery;
    use crate::store::Store;

    /// More than [`DEEP`], many to a day and some undated, in no order. Some months have both kinds of bound.
    const FILL: &str = "
        INSERT INTO sources (name, settings, schedule) VALUES ('Acme', '{}', '');
        WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 6000)
        INSERT INTO entries (uid, source_id, title, date, url, key_dated, key_body, content_hash, severity, muted,
            peak_severity, past_deadlines, first_seen_at, in_baseline, followed, follow_retries, verdict, labels,
            retirements, body_text, body_html)
        SELECT n, 1, 'Entry' || iif(n % 2, '', ' even') || iif(n % 1000, '', ' rare'),
            iif(n % 17, date('2026-12-01', -(n * 7 % 400) || ' days'), NULL), '', x'', x'', x'', n % 3, 0,
            0, '[]', '2026-' || (10 + n % 11 % 3) || '-15T00:00:00Z', n % 5 > 0, 0, 0, '{}', '[]', '[]', '', ''
        FROM numbers";

    pub(in crate::store) fn filled_store() -> Store {
        let store = Store::in_memory().unwrap();
        store.write(|db| db.indexing(|| Ok(db.0.execute_batch(FILL)?))).unwrap();
        store
    }

    #[test]
    fn a_range_of_days_has_its_first_and_last_in_either_order() {
        let store = filled_store();
        for (order, since, until) in
            [(Order::Date, "2026-09-14", "2026-10-02"), (Order::Severity, "2026-03-01", "2026-03-31")]
        {
            let query =
                EntryQuery { order, since: since.parse().ok(), until: until.parse().ok(), ..EntryQuery::default() };
            let key = Columns::of(order).key;
            let sql = format!("SELECT id FROM entries WHERE day BETWEEN ? AND ? ORDER BY +{key} DESC, id");
            let sorted = store.read(|db| db.all(&sql, [since, until], |row| row.get::<_, EntryKey>(0))).unwrap();
            let listed = store.read(|db| db.list(&query, Timestamp::UNIX_EPOCH, None, 0, usize::MAX)).unwrap();
            assert!(!sorted.is_empty() && listed.iter().map(|it| it.key).eq(sorted), "{order:?}");
        }
    }

    #[test]
    fn offsets_cursors_and_positions_agree_with_a_plain_sort() {
        let agree = |db: &Db, order| {
            let (query, now) = (EntryQuery { order, ..EntryQuery::default() }, Timestamp::UNIX_EPOCH);
            let key = Columns::of(order).key;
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
        filled_store().read(|db| agree(db, Order::Severity).and(agree(db, Order::Date))).unwrap();
    }
}
