//! Ranks a changelog entry, and shows why.
//!
//! [`classify`] reads an entry one sentence at a time. The entry is as severe as its worst sentence, which becomes
//! the evidence. It does no I/O and reads no clock.

mod rules;
mod severity;

use serde::{Deserialize, Serialize};
pub use severity::Severity;
use ts_rs::TS;

/// An entry, as plain text.
pub struct Notice<'a> {
    /// Its title.
    pub title: &'a str,
    /// Its body.
    pub text: &'a str,
    /// The publisher's badges and categories.
    pub labels: &'a [String],
}

/// A severity, and the reason for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Verdict {
    /// The rank.
    pub severity: Severity,
    /// The words that earned it, in lower case.
    pub severity_signals: Vec<String>,
    /// The sentence in which they stand.
    pub evidence: Option<String>,
}

/// Ranks an entry.
pub fn classify(notice: &Notice) -> Verdict {
    let body: Vec<&str> = notice.text.lines().flat_map(|line| line.split_inclusive(". ")).map(bare).collect();
    // A heading such as "Deprecated" gives the signal, and the sentence under it is the evidence.
    let with_evidence = body.iter().enumerate().map(|(at, &sentence)| {
        (sentence, body.get(at + 1).filter(|_| sentence.split(' ').count() <= 2).map_or(sentence, |next| next))
    });
    let labels = notice.labels.iter().map(|label| (label.as_str(), notice.title));
    let mut verdict = Verdict::default();
    for (sentence, evidence) in with_evidence.chain([(notice.title, notice.title)]).chain(labels) {
        let lower = sentence.to_lowercase();
        for rule in rules::RULES.iter() {
            for signal in rule.signals(&lower).into_iter().map(str::to_owned) {
                if rule.severity > verdict.severity {
                    verdict =
                        Verdict { severity: rule.severity, evidence: Some(evidence.to_owned()), ..Verdict::default() };
                }
                if rule.severity == verdict.severity && !verdict.severity_signals.contains(&signal) {
                    verdict.severity_signals.push(signal);
                }
            }
        }
    }
    verdict
}

fn bare(sentence: &str) -> &str {
    sentence.trim().trim_start_matches("- ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worst_sentence_is_the_evidence() {
        let text = "Rate limits have changed.\n- Search is faster. The v1 API is deprecated and will be removed.";
        let verdict = classify(&Notice { title: "June release", text, labels: &[] });
        assert_eq!(verdict.severity, Severity::Breaking);
        assert_eq!(verdict.severity_signals, ["deprecated", "removed"]);
        assert_eq!(verdict.evidence.as_deref(), Some("The v1 API is deprecated and will be removed."));
    }
}
