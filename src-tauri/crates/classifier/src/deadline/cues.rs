//! The words that say what a date is, from `rules/deadlines.toml`.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use serde::Deserialize;
use triage_patterns::Pattern;

use crate::rules::{DEADLINES, on_word_boundaries, parse};

static CUES: LazyLock<Cues> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct WrittenCue {
        rank: u8,
        pattern: String,
        unspaced: Option<String>,
        unless: Option<String>,
    }
    let compile = |cue: &WrittenCue| Cue {
        rank: cue.rank,
        pattern: Pattern::new(format!(
            r"(?-u:\b)(?:{})(?-u:\b){}",
            cue.pattern,
            cue.unspaced.iter().map(|it| format!("|{it}")).collect::<String>()
        )),
        unless: cue.unless.as_deref().map(on_word_boundaries),
    };
    let lists = parse::<HashMap<String, Vec<WrittenCue>>>(DEADLINES);
    let [ranks, steps] = ["cue", "step"].map(|list| lists[list].iter().map(compile).collect());
    Cues { ranks, steps }
});

struct Cues {
    ranks: Vec<Cue>,
    steps: Vec<Cue>,
}

struct Cue {
    rank: u8,
    pattern: Pattern,
    unless: Option<Pattern>,
}

impl Cue {
    fn holds(&'static self, words: &str) -> bool {
        self.pattern.is_match(words) && !self.unless.as_ref().is_some_and(|unless| unless.is_match(words))
    }
}

/// The highest rank among the cues in `words`, which the rules list from the highest down.
pub(super) fn strongest(words: &str) -> Option<u8> {
    CUES.ranks.iter().find(|cue| cue.holds(words)).map(|cue| cue.rank)
}

/// The rank of the cue that begins first.
pub(super) fn first(words: &str) -> Option<u8> {
    all(words).into_iter().min_by_key(|(place, _)| place.start).map(|(_, rank)| rank)
}

/// The rank of the cue that ends last.
pub(super) fn last(words: &str) -> Option<u8> {
    all(words).into_iter().max_by_key(|(place, rank)| (place.end, place.len(), *rank)).map(|(_, rank)| rank)
}

/// `rank`, or less where `words` describe a step on the way to a shutdown.
pub(super) fn capped(rank: u8, words: &str) -> u8 {
    CUES.steps.iter().filter(|step| step.rank < rank && step.holds(words)).map(|step| step.rank).fold(rank, u8::min)
}

fn all(words: &str) -> Vec<(Range<usize>, u8)> {
    let mut found = Vec::new();
    for cue in CUES.ranks.iter().filter(|cue| cue.holds(words)) {
        found.extend(cue.pattern.regex().find_iter(words).map(|it| (it.range(), cue.rank)));
    }
    found
}
