//! Scores one way of splitting a page.
//!
//! A good split has entries that each show evidence of being one, it has many of them, and between them they
//! account for the page's text.

use rustc_hash::FxHashSet;
use triage_dates::Written;

use super::topic::Topic;
use crate::html::fields::{self, Fields};
use crate::html::outline::Outline;
use crate::html::page::Page;
use crate::html::split::Span;
use crate::html::vocabulary::{is_unreleased, names_a_changelog};

/// What an entry's head is worth as evidence, from most to least.
mod evidence {
    /// A day and a version together.
    pub(super) const MOST: f32 = 1.05;
    pub(super) const OWN_DAY: f32 = 1.0;
    /// A title directly under a date that is no heading.
    pub(super) const DAY_ABOVE: f32 = 0.95;
    pub(super) const VERSION: f32 = 0.9;
    /// Less than the heading's own, so that a day with no titled item is not lost.
    pub(super) const UNDER_HEADING: f32 = 0.6;
    pub(super) const OWN_MONTH: f32 = 0.55;
    /// A product's name and a number, on a page that does not call itself a changelog.
    pub(super) const DOUBTFUL_VERSION: f32 = 0.4;
    /// A heading over some text, on a page that does.
    pub(super) const HEADING: f32 = 0.35;
}

#[derive(Clone, Copy)]
pub(crate) struct Score {
    pub(crate) value: f32,
    /// The entries carry dates or versions, and are not just headings.
    pub(crate) is_marked: bool,
    /// Every one of them does.
    pub(super) is_all_marked: bool,
}

pub(super) struct Scorer<'a> {
    page: &'a Page,
    topic: &'a Topic,
    /// How much content text comes before each line.
    text_before: Vec<usize>,
}

impl<'a> Scorer<'a> {
    pub(super) fn new(page: &'a Page, topic: &'a Topic) -> Scorer<'a> {
        let mut text_before = vec![0];
        for (at, line) in page.outline.lines.iter().enumerate() {
            // Menus that are not marked as such are lines of links, so those count for less.
            let is_link = page.outline.share(at, |style| style.link.is_some()) > 0.9;
            let length = if is_link { line.text.len().div_ceil(4) } else { line.text.len() };
            text_before.push(text_before[at] + if line.chrome { 0 } else { length });
        }
        Scorer { page, topic, text_before }
    }

    /// `None` if the split does not look like a changelog at all, or as soon as it is plain that it cannot reach `to_beat`.
    pub(super) fn score(&self, spans: &[Span], to_beat: f32) -> Option<Score> {
        let outline = &self.page.outline;
        let (mut copies, mut heads, mut names) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
        let mut is_all_marked = true;
        let length_of = |span: &Span| self.text_before[span.lines.end] - self.text_before[span.lines.start];
        let coverage = spans.iter().map(length_of).sum::<usize>() as f32 / self.text_before[outline.lines.len()] as f32;
        let reach = coverage.powf(0.7);
        let value = |total, count, titled| reach * worth(total, count, titled);
        let (mut total, mut titled) = (0.0, 0.0);
        for (at, span) in spans.iter().enumerate() {
            let left = (spans.len() - at) as f32;
            if value(total + left * evidence::MOST, copies.len() as f32 + left, titled + left) < to_beat {
                return None;
            }
            let length = length_of(span);
            let fields = Fields::find(outline, &span.lines, span.head);
            let name = &*outline.lines[fields.title.or(fields.date).unwrap_or(span.lines.start)].text;
            let date = fields.written(outline).or(span.period.map(|period| period.date));
            if length == 0 || is_unreleased(name) || !copies.insert((name, date, length)) {
                continue;
            }
            let is_namesake = !heads.insert((name, date)) && fields.title.is_some();
            let evidence = self.evidence(span, fields, length);
            is_all_marked &= evidence >= evidence::VERSION
                && (fields.date.is_some() || fields.title.is_some_and(|at| outline.lines[at].marks().version));
            // Headings may repeat, but a "Details" link in every entry is the title of none.
            let is_furniture = !names.insert(name)
                && span.head.is_some_and(|head| outline.lines[head].heading.is_none())
                && fields.title.is_some();
            total += evidence * if is_namesake || is_furniture { 0.5 } else { 1.0 };
            titled += fields.title.map_or(0.0, |title| title_quality(outline, span, title));
        }
        let count = copies.len() as f32;
        let purity = total / count;
        let is_plausible = match (self.is_topical(spans.first()?), copies.len()) {
            (_, 0) | (false, 1) => false,
            (true, 1) => {
                purity >= 0.8
                    && spans.iter().any(|span| span.head.is_none_or(|head| outline.lines[head].heading.is_some()))
            }
            (true, _) => purity >= 0.2,
            (false, 2) => purity >= 0.8 && coverage >= 0.5,
            (false, _) => purity >= 0.5 && coverage >= 0.2,
        };
        let value = value(total, count, titled);
        is_plausible.then_some(Score { value, is_marked: purity > evidence::HEADING + 0.05, is_all_marked })
    }

    fn evidence(&self, span: &Span, fields: Fields, length: usize) -> f32 {
        let outline = &self.page.outline;
        let title = fields.title.map(|at| &outline.lines[at]);
        let is_heading = title.is_some_and(|title| title.heading.is_some());
        let is_titled = is_heading || fields.title.is_some_and(|at| fields::stands_out(outline, at));
        let is_card = span.head.is_none() && matches!(span.element.value().name(), "div" | "article" | "section");
        let has_version = title.is_some_and(|title| title.marks().version);
        let in_table = is_in_a_data_table(outline, span, fields.title.unwrap_or(span.lines.start));

        let by_date =
            match (fields.written(outline), span.period) {
                (Some(date), _) if date.is_a_day() => evidence::OWN_DAY,
                (Some(Written::Month { .. }), _) => evidence::OWN_MONTH,
                (_, Some(period))
                    if is_titled
                        && period.date.is_a_day()
                        && outline.lines[period.line].heading.is_none()
                        && period.line + 4 > span.lines.start =>
                {
                    evidence::DAY_ABOVE
                }
                (_, Some(period))
                    if is_heading || (!matches!(period.date, Written::Year(_)) && (is_titled || is_card)) =>
                {
                    if matches!(period.date, Written::Year(_)) { evidence::HEADING } else { evidence::UNDER_HEADING }
                }
                _ => 0.0,
            };
        let by_version = match (
            has_version,
            self.is_topical(span) || title.is_some_and(|title| span.head.is_some() && is_bare_version(&title.text)),
        ) {
            (true, true) => evidence::VERSION,
            (true, false) => evidence::DOUBTFUL_VERSION,
            (false, _) => 0.0,
        };
        let has_text = title.is_some_and(|title| length > title.text.len() + 30);
        let is_headed = is_heading || fields.title.is_some_and(|at| outline.is_in(at, &["dt"]));
        let by_heading = if is_headed && has_text && self.topic.is_declared { evidence::HEADING } else { 0.0 };
        let best = by_date.max(by_version).max(by_heading) + 0.05 * by_date.min(by_version);

        let is_sorting = span.head.is_some()
            && title.is_some_and(|title| title.marks().date.is_none() && !has_version && title.is_category());
        let is_bare_date = fields.title.is_none() && span.lines.len() == 1;
        // Rows are entries only where they are dated, on a changelog whose tables are not about deprecations.
        let is_foreign_table =
            in_table && !is_heading && !(self.topic.is_declared && by_date > 0.0 && self.page.tables.is_empty());
        if is_sorting || is_bare_date || is_foreign_table || self.is_signpost(span) || self.heads_a_group(span) {
            return best * 0.1;
        }
        let is_prose = title.is_some_and(|title| {
            !is_titled && span.lines.len() > 1 && (title.text.len() > 90 || title.text.ends_with('.'))
        });
        best * if is_prose { 0.6 } else { 1.0 } * if swallows_an_entry(outline, span, fields) { 0.5 } else { 1.0 }
    }

    fn is_topical(&self, span: &Span) -> bool {
        self.topic.covers(span.lines.start)
    }

    /// "Changelog for Acme 2.3", or "2.x" with no text of its own, over the headings of the releases.
    fn heads_a_group(&self, span: &Span) -> bool {
        let lines = &self.page.outline.lines;
        let Some(head) = span.head.filter(|&head| lines[head].heading.is_some()) else { return false };
        let mut later = lines[head + 1..].iter().filter(|line| line.heading.is_some() && !line.chrome).take(3);
        let is_page_title = lines[head].heading == Some(1) && names_a_changelog(&lines[head].text);
        (is_page_title || span.lines.len() == 1)
            && later.any(|line| line.heading > lines[head].heading && line.marks().opens_an_entry())
    }

    /// A line of a table of contents.
    fn is_signpost(&self, span: &Span) -> bool {
        let outline = &self.page.outline;
        let line = &outline.lines[span.lines.start];
        let is_local = outline
            .link_in(line.runs.clone())
            .is_some_and(|link| link.fragment().is_some() && link.path() == self.page.url.path());
        is_local
            && line.heading.is_none()
            && (span.lines.len() == 1
                || outline.is_in(span.lines.start, &["li"])
                    && span.lines.clone().all(|at| outline.share(at, |style| style.link.is_some()) > 0.9))
    }
}

/// What no split into so many entries can beat.
pub(super) fn most_for(entries: usize) -> f32 {
    let count = entries as f32;
    if entries == 0 { 0.0 } else { worth(count * evidence::MOST, count, count) }
}

/// Of `count` entries that cover a whole page, with this `total` of evidence, and titles worth this much.
fn worth(total: f32, count: f32, titled: f32) -> f32 {
    (total / count).powi(2) * total.ln_1p() * (1.0 + 0.15 * titled / count)
}

/// A cell that holds more than this entry only lays the page out.
fn is_in_a_data_table(outline: &Outline, span: &Span, line: usize) -> bool {
    let cell = outline.containers_of(line).find(|&container| matches!(outline.containers[container].tag, "td" | "th"));
    let mut neighbours =
        span.lines.start.checked_sub(1).into_iter().chain([span.lines.end]).filter(|&at| at < outline.lines.len());
    cell.is_some_and(|cell| {
        span.lines.len() == 1 || !neighbours.any(|at| outline.containers_of(at).any(|container| container == cell))
    })
}

/// Whether the entry holds a dated or versioned heading that is not its own, and that it does not outrank.
fn swallows_an_entry(outline: &Outline, span: &Span, fields: Fields) -> bool {
    let own = fields.title.or(fields.date).and_then(|at| outline.lines[at].heading).unwrap_or(u8::MAX);
    let others = span.lines.clone().filter(|&at| Some(at) != fields.title && Some(at) != fields.date);
    others
        .map(|at| &outline.lines[at])
        .any(|line| line.heading.is_some_and(|level| level <= own) && line.marks().opens_an_entry())
}

/// A version with no name before it and no title after it, which on any page is a release.
fn is_bare_version(title: &str) -> bool {
    let title = title.trim_start_matches(['[', '(']).to_ascii_lowercase();
    let number = ["version ", "release ", "v"].iter().find_map(|word| title.strip_prefix(word)).unwrap_or(&title);
    number.starts_with(|c: char| c.is_ascii_digit())
        && number.split(' ').nth(1).is_none_or(|next| !next.starts_with(char::is_alphabetic))
}

/// A heading is the best of titles, unless its equals follow it within the entry: then they are entries too.
fn title_quality(outline: &Outline, span: &Span, title: usize) -> f32 {
    match outline.lines[title].heading {
        Some(_) if fields::has_rivals(outline, title, span.lines.end) => 0.2,
        Some(_) => 1.0,
        None if fields::stands_out(outline, title) => 0.6,
        None => 0.3,
    }
}
