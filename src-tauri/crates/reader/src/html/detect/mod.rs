//! Finds a page's entries with no selector: proposes splits, scores them, and takes the best.

mod pattern;
mod propose;
mod score;
mod topic;

use propose::Proposal;
use rustc_hash::FxHashSet;

pub(crate) use score::Score;

use super::page::Page;
use super::select;
use super::split::{is_marked, split};
use crate::json;
use crate::recipe::Recipe;

/// A recipe that has worked is replaced only by one this many times better, so that entries stay stable.
const LOYALTY: f32 = 2.5;
/// The fewest bytes of JSON that earn a point as a record.
const SHORTEST_RECORD: f32 = 24.0;

/// The best recipe for the page, if it has entries at all. `kept` is the one that it was last read by.
pub(super) fn detect(page: &Page, kept: Option<&Recipe>) -> Option<(Recipe, Score)> {
    let topic = topic::Topic::of(page);
    let scorer = score::Scorer::new(page, &topic);
    let mut best = Best(None);
    if let Some((kept, selector)) = kept.and_then(|kept| Some((kept, kept.selector.as_deref()?))) {
        let score = match kept.is_for_json() {
            true => json::score(page.embedded_json(), selector).map(of_embedded),
            false => select::spans(page, kept).ok().and_then(|spans| scorer.score(&spans, 0.0)),
        };
        best.enter(kept.clone(), score, LOYALTY);
    }
    let mut tried = FxHashSet::default();
    for Proposal { selector, cost, matches } in propose::proposals(page) {
        if score::most_for(matches.len()) <= best.value().max(0.0)
            || !tried.insert(matches.iter().map(|it| it.id()).collect::<Vec<_>>())
        {
            continue;
        }
        let all = split(&page.outline, &matches, false);
        let has_unmarked = matches.iter().any(|element| !is_marked(&page.outline, *element));
        let marked = if has_unmarked { split(&page.outline, &matches, true) } else { Vec::new() };
        let mixes_levels = selector.contains(',');
        let recipe = Recipe { selector: Some(selector), split_days: true, ..Recipe::default() };
        let weight = 1.0 - 0.003 * cost;
        // Among bullets and boxes, a few that happen to open with a date or a number are chance.
        let are_heads =
            marked.iter().all(|span| span.head.is_some_and(|head| !page.outline.is_in(head, &["li", "td"])));
        if (1..all.len()).contains(&marked.len()) && (are_heads || marked.len() * 2 > all.len()) {
            let score = scorer.score(&marked, best.value());
            best.enter(Recipe { needs_date_or_version: true, ..recipe.clone() }, score, weight * 0.99);
        }
        // Headings of several levels are alike only in being marked.
        let score = scorer.score(&all, best.value()).filter(|score| !mixes_levels || score.is_all_marked);
        best.enter(recipe, score, weight);
    }
    // Scripts are most of many pages, and are parsed only if they could hold enough records to win.
    let most_records = || page.scripts().map(str::len).sum::<usize>() as f32 / SHORTEST_RECORD;
    if topic.covers(0)
        && of_embedded(most_records()).value > best.value()
        && let Some((selector, score)) = json::detect(page.embedded_json())
    {
        best.enter(Recipe { selector: Some(selector), ..Recipe::default() }, Some(of_embedded(score)), 1.0);
    }
    best.0
}

/// Of equals, the first.
struct Best(Option<(Recipe, Score)>);

impl Best {
    fn value(&self) -> f32 {
        self.0.as_ref().map_or(f32::MIN, |(_, score)| score.value)
    }

    fn enter(&mut self, recipe: Recipe, score: Option<Score>, weight: f32) {
        let weighted = score.map(|score| Score { value: score.value * weight, ..score });
        if let Some(score) = weighted.filter(|score| score.value > self.value()) {
            self.0 = Some((recipe, score));
        }
    }
}

/// What a page shows is trusted over the data behind it, which may be a teaser or another list.
fn of_embedded(dated_records: f32) -> Score {
    Score { value: 0.15 * dated_records.ln_1p(), is_marked: true, is_all_marked: true }
}
