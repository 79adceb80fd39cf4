//! The rules, which are data: `rules.toml`.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Deserializer};

use crate::Severity;

pub(crate) static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct File {
        rule: Vec<Rule>,
    }
    toml::from_str::<File>(include_str!("../rules.toml")).expect("the built-in rules are valid").rule
});

#[derive(Deserialize)]
pub(crate) struct Rule {
    pub(crate) severity: Severity,
    pattern: Words,
    unless: Option<Words>,
}

impl Rule {
    /// The words that match in a lower-case sentence.
    pub(crate) fn signals<'a>(&self, sentence: &'a str) -> Vec<&'a str> {
        if self.unless.as_ref().is_some_and(|unless| unless.0.is_match(sentence)) {
            return Vec::new();
        }
        self.pattern.0.find_iter(sentence).map(|found| found.as_str()).collect()
    }
}

/// A pattern that starts where a word does, and unless it is anchored, ends where one does.
struct Words(Regex);

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Words, D::Error> {
        let pattern = String::deserialize(deserializer)?;
        let end = if pattern.contains('^') { "" } else { r"(?-u:\b)" };
        Regex::new(&format!(r"(?-u:\b)(?:{pattern}){end}")).map(Words).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_matches_its_examples_and_not_its_counterexamples() {
        let file: toml::Table = toml::from_str(include_str!("../rules.toml")).unwrap();
        for (rule, written) in RULES.iter().zip(file["rule"].as_array().unwrap()) {
            for (list, matches) in [("examples", true), ("counterexamples", false)] {
                for text in written[list].as_array().unwrap().iter().map(|text| text.as_str().unwrap()) {
                    assert_eq!(!rule.signals(&text.to_lowercase()).is_empty(), matches, "{}: {text}", written["name"]);
                }
            }
        }
    }
}
