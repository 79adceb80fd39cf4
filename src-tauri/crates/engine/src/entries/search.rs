//! The search syntax: `+must -not any "a phrase"`. Whatever is typed has a meaning, so nothing is an error.

use std::sync::LazyLock;

use regex::Regex;

static TERM: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?<sign>[+-]?)(?:["“](?<phrase>[^"”]*)(?<closed>["”])?|(?<word>[^\s"“]+))"#)
        .expect("the pattern is valid")
});

/// Further terms are ignored, since SQLite limits how deep a condition may be.
const MOST_TERMS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Need {
    Must,
    MustNot,
    /// One of these has to be there.
    Any,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) need: Need,
    pub(crate) words: String,
    /// Its last word may go on, so that "webhook" finds "webhooks", and a half-typed word finds the whole.
    pub(crate) is_open: bool,
}

pub(crate) fn terms(query: &str) -> Vec<Term> {
    let term = |found: regex::Captures| {
        let need = match (&found["sign"], found.name("phrase")) {
            ("-", _) => Need::MustNot,
            ("+", _) | (_, Some(_)) => Need::Must,
            _ => Need::Any,
        };
        let words = found.name("phrase").or(found.name("word"))?.as_str().replace(char::is_control, " ");
        words.contains(char::is_alphanumeric).then_some(Term { need, words, is_open: found.name("closed").is_none() })
    };
    TERM.captures_iter(query).filter_map(term).take(MOST_TERMS).collect()
}
