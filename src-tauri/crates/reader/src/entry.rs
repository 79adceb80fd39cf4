//! What a document is read into.

use std::collections::HashMap;

use jiff::civil::Date;
use triage_patterns::Pattern;
use url::Url;

/// A release, a dated post or a deprecation notice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// One line, never empty.
    pub title: String,
    /// The day of publication, in the publisher's own offset.
    pub date: Option<Date>,
    /// The date was worked out from today's ("3 weeks ago"), so it may drift between readings.
    pub date_drifts: bool,
    /// The entry's own page or anchor.
    pub link: Option<Url>,
    /// The id that the publisher gave it.
    pub publisher_id: Option<String>,
    /// The publisher's badges and categories.
    pub labels: Vec<String>,
    /// Everything but the title and the date.
    pub body: Body,
    /// The rows of its deprecation tables.
    pub retirements: Vec<Retirement>,
    /// The publisher marks it as a prerelease.
    pub prerelease: bool,
}

/// An entry's text in two forms.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    /// Plain text, with its line breaks.
    pub text: String,
    /// Markup that is safe to show: no script, no style, nothing that loads.
    pub html: String,
}

/// Something that stops working.
#[derive(Clone, Debug, PartialEq)]
pub struct Retirement {
    /// What is retired.
    pub subject: String,
    /// The day on which it stops working.
    pub shutdown: Option<Date>,
    /// What to use instead.
    pub replacement: Option<String>,
}

impl Entry {
    /// Whether the two, of one title, are one entry shown twice: in a hidden copy, as a teaser or pinned on top.
    fn repeats(&self, other: &Entry) -> bool {
        let (mine, theirs) = (self.body.text.as_str(), other.body.text.as_str());
        if self.date != other.date {
            return (self.date.is_none() || other.date.is_none()) && mine == theirs;
        }
        let opens = |whole: &str, teaser: &str| whole.starts_with(teaser.trim_end_matches(['.', '…', ' ']));
        mine == theirs || (self.link == other.link && (opens(mine, theirs) || opens(theirs, mine)))
    }

    fn fullness(&self) -> (bool, usize) {
        (self.date.is_some(), self.body.text.len())
    }
}

/// Whether a release's tag, such as `v2.0.0-rc.1`, says that it is not the final one.
pub(crate) fn is_prerelease_tag(tag: &str) -> bool {
    static SUFFIX: Pattern = Pattern::fixed(concat!(
        "(?i)[0-9][-._]?(alpha|beta|rc|pre|preview|dev|canary|nightly|next|snapshot|[ab][0-9]+$)([^a-z]",
        "|$)|^nightly",
    ));
    SUFFIX.is_match(tag)
}

/// Keeps the fullest copy of each entry, where the first copy stood.
pub(crate) fn without_repeats(entries: Vec<Entry>) -> Vec<Entry> {
    /// Bounds the work on a document whose entries all share one title.
    const LOOK_BACK: usize = 500;

    let mut kept: Vec<Entry> = Vec::with_capacity(entries.len());
    let mut by_title: HashMap<String, Vec<usize>> = HashMap::new();
    for entry in entries {
        let namesakes = by_title.entry(entry.title.clone()).or_default();
        match namesakes.iter().rev().take(LOOK_BACK).find(|&&at| kept[at].repeats(&entry)) {
            Some(&at) if entry.fullness() > kept[at].fullness() => kept[at] = entry,
            Some(_) => {}
            None => {
                namesakes.push(kept.len());
                kept.push(entry);
            }
        }
    }
    kept
}
