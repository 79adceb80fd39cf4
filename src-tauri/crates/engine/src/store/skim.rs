//! Answers a search for common words from the head of its list.
//!
//! The index gives all the matches or none, and for a first letter or a common word that may be a million. A page of
//! those is among the list's first entries, which a small index of their own can search by the very same rules.

use jiff::Timestamp;

use super::Db;
use super::columns::Json;
use super::filter::Filter;
use crate::entries::{Cursor, EntryKey, EntryQuery};
use crate::error::Result;

/// Indexing an entry takes as long as fetching so many matches from the whole index.
const COST: usize = 150;
/// A word may turn out to be rare, so no more entries are indexed on the chance.
const LONGEST: usize = 2_000;
/// A word is common if one in so many entries has it.
const RAREST: usize = 16;

/// It has the columns and the tokenizer of the whole index.
const CREATE: &str = "CREATE VIRTUAL TABLE IF NOT EXISTS temp.head USING fts5 (
    title, body_text, note, content = '', columnsize = 0, tokenize = 'unicode61 remove_diacritics 2')";
/// With the rest of their stories, since a grouped list asks whether those match too.
const FILL: &str = "INSERT INTO head (rowid, title, body_text, note) SELECT id, title, body_text, note FROM entries
    WHERE id IN (SELECT value FROM json_each(?1) UNION SELECT mate.id FROM json_each(?1)
                 CROSS JOIN entries ON entries.id = value JOIN entries AS mate ON mate.story = entries.story)";

impl Db<'_> {
    /// The first `wanted` places of a search after a cursor, if its words are common there.
    pub(super) fn skim(
        &self,
        query: &EntryQuery,
        now: Timestamp,
        after: Option<&Cursor>,
        wanted: usize,
    ) -> Result<Option<Vec<Cursor>>> {
        let filter = Filter::searching("head", self, query, now)?;
        if !filter.searches {
            return Ok(None);
        }
        let affordable = LONGEST.min(self.last_entry_key()? as usize / COST);
        let wider = EntryQuery { text: None, saved_view: None, grouped: false, ..query.clone() };
        let lengths = [2, 6, RAREST].map(|multiple| wanted.saturating_mul(multiple));
        for length in lengths.into_iter().take_while(|&length| length <= affordable) {
            let head = self.places(Filter::with_shortcut(self, &wider, now)?, query.order, after, 0, length)?;
            let (keys, mut filter): (Vec<EntryKey>, _) = (head.iter().map(|place| place.key).collect(), filter.clone());
            self.execute(CREATE, [])?;
            self.execute(FILL, [Json(&keys)])?;
            filter.among(&keys);
            let found = self.places(filter, query.order, None, 0, wanted)?;
            self.execute("INSERT INTO head (head) VALUES ('delete-all')", [])?;
            if found.len() == wanted || head.len() < length {
                return Ok(Some(found));
            }
            // A short head says little, so the word gets the benefit of the doubt.
            if (found.len() + 2) * RAREST < head.len() {
                break;
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Store;
    use crate::store::filter::WHOLE_INDEX;
    use crate::store::order::tests::filled_store;

    /// The arguments of a full-text table, but for those that say where its text is kept.
    fn rules(definition: &str) -> Vec<&str> {
        let arguments = definition.split(['(', ')']).nth(1).unwrap().split(',').map(str::trim);
        arguments.filter(|argument| !argument.starts_with("content")).collect()
    }

    #[test]
    fn a_skim_finds_what_the_whole_index_does_or_gives_up() {
        let (store, now) = (filled_store(), Timestamp::UNIX_EPOCH);
        let keys = |places: Vec<Cursor>| places.iter().map(|it| it.key).collect::<Vec<_>>();
        store.write(|db| db.execute("UPDATE entries SET story = id / 3 WHERE id % 5 > 0", [])).unwrap();
        let searches = [("entry", true), ("even", true), ("+entry -even", true), ("rare", false)];
        for ((text, is_common), grouped) in searches.into_iter().flat_map(|it| [(it, false), (it, true)]) {
            let query = EntryQuery { text: Some(text.into()), grouped, ..EntryQuery::default() };
            let whole = store.read(|db| db.places(Filter::of(db, &query, now)?, query.order, None, 0, 3)).unwrap();
            let skimmed = store.read(|db| db.skim(&query, now, whole.first(), 2)).unwrap();
            assert_eq!(skimmed.map(keys), is_common.then(|| keys(whole).split_off(1)), "{text}");
        }
    }

    #[test]
    fn the_head_is_searched_by_the_rules_of_the_whole_index() {
        let sql = "SELECT sql FROM sqlite_schema WHERE name = ?";
        let whole = Store::in_memory().unwrap().read(|db| db.first(sql, [WHOLE_INDEX], |row| row.get::<_, String>(0)));
        assert_eq!(rules(CREATE), rules(&whole.unwrap().unwrap()));
    }
}
