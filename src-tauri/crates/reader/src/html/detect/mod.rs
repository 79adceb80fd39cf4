//! Finds a page's entries with no selector: proposes splits, scores them, and takes the best.

mod propose;
mod score;

use std::collections::HashSet;

pub(crate) use score::Score;
use scraper::{ElementRef, Selector};

use super::page::Page;
use super::split::split;
use crate::json;
use crate::recipe::Recipe;

/// A recipe that has worked is replaced only by one this many times better, so that entries stay stable.
const LOYALTY: f32 = 2.5;

/// The best recipe for the page, if it has entries at all. `kept` is the one that it was last read by.
pub(super) fn detect(page: &Page, kept: Option<&Recipe>) -> Option<(Recipe, Score)> {
    let scorer = score::Scorer::new(page);
    let elements: Vec<ElementRef> = page
        .dom
        .root_element()
        .descendent_elements()
        .filter(|it| page.outline.extents.contains_key(&it.id()))
        .collect();
    let matching = |css: &str| -> Vec<ElementRef> {
        Selector::parse(css).map_or_else(
            |_| Vec::new(),
            |selector| elements.iter().copied().filter(|it| selector.matches(it)).collect(),
        )
    };
    let mut candidates: Vec<(Recipe, Score)> = Vec::new();
    let mut enter = |recipe: Recipe, score: Option<Score>, weight: f32| {
        candidates.extend(score.map(|score| (recipe, Score { value: score.value * weight, ..score })));
    };

    if let Some((kept, selector)) = kept.and_then(|kept| Some((kept, kept.selector.as_deref()?))) {
        let score = match kept.is_for_json() {
            true => json::score(page.embedded_json(), selector).map(of_embedded),
            false => scorer.score(&split(&page.outline, &matching(selector), kept.needs_date_or_version)),
        };
        enter(kept.clone(), score, LOYALTY);
    }
    let mut proposals = propose::selectors(&page.dom, &page.outline);
    proposals.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut tried = HashSet::new();
    for (selector, cost) in proposals {
        let matches = matching(&selector);
        if !tried.insert(matches.iter().map(|it| it.id()).collect::<Vec<_>>()) {
            continue;
        }
        let all = split(&page.outline, &matches, false);
        let marked = split(&page.outline, &matches, true);
        let mixes_levels = selector.contains(',');
        let recipe = Recipe { selector: Some(selector), split_days: true, ..Recipe::default() };
        let weight = 1.0 - 0.003 * cost;
        // Among bullets and boxes, a few that happen to open with a date or a number are chance.
        let are_heads =
            marked.iter().all(|span| span.head.is_some_and(|head| !page.outline.is_in(head, &["li", "td"])));
        if marked.len() < all.len() && (are_heads || marked.len() * 2 > all.len()) {
            enter(Recipe { needs_date_or_version: true, ..recipe.clone() }, scorer.score(&marked), weight * 0.99);
        }
        // Headings of several levels are alike only in being marked.
        enter(recipe, scorer.score(&all).filter(|score| !mixes_levels || score.is_all_marked), weight);
    }
    if let Some((selector, score)) = page.topical.contains(&0).then(|| json::detect(page.embedded_json())).flatten() {
        enter(Recipe { selector: Some(selector), ..Recipe::default() }, Some(of_embedded(score)), 1.0);
    }
    candidates.into_iter().reduce(|best, other| if other.1.value > best.1.value { other } else { best })
}

/// What a page shows is trusted over the data behind it, which may be a teaser or another list.
fn of_embedded(dated_records: f32) -> Score {
    Score { value: 0.15 * dated_records.ln_1p(), is_marked: true, is_all_marked: true }
}
