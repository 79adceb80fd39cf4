//! Finds the title, the date and the link among an entry's lines, where no selector names them.

use std::ops::Range;

use url::Url;

use super::outline::{Outline, text_of};
use super::vocabulary::{is_call_to_read, is_category};
use crate::dates::Written;

/// How many lines of badges, dates and bylines may come before an entry's title.
const HEADER_LINES: usize = 8;

/// The lines that play a part of their own in an entry.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    /// `None` where the entry has only a date, or nothing, over its text.
    pub(super) title: Option<usize>,
    pub(super) date: Option<usize>,
}

impl Fields {
    pub(super) fn find(outline: &Outline, lines: &Range<usize>, head: Option<usize>) -> Fields {
        let title = match head {
            Some(head) if !outline.lines[head].marks.only_date => Some(head),
            // Headings under a date are its items, which may be several.
            Some(head) if outline.lines[head].heading.is_some() && head == lines.start => None,
            _ => title_line(outline, lines),
        };
        Fields { title, date: date_line(outline, lines, title) }
    }

    pub(super) fn written(&self, outline: &Outline) -> Option<Written> {
        outline.lines[self.date?].marks.date
    }
}

fn title_line(outline: &Outline, lines: &Range<usize>) -> Option<usize> {
    let is_prose = |at: usize| outline.lines[at].text.len() > 200 || outline.lines[at].preformatted;
    let header =
        || lines.clone().take(HEADER_LINES).take_while(|&at| !is_prose(at) || outline.lines[at].heading.is_some());
    let says_something = |&at: &usize| {
        let line = &outline.lines[at];
        !line.marks.only_date && !is_category(&line.text) && !is_call_to_read(&line.text)
    };
    let candidates = || header().filter(says_something);
    let frame = outline.lines[lines.start].container;
    let is_bullet = |at: usize| outline.is_in(at, &["li"]) && outline.lines[at].container != frame;
    let unlisted = || candidates().filter(|&at| !is_bullet(at));

    let top = header().filter_map(|at| outline.lines[at].heading).min();
    let heading = candidates().filter_map(|at| Some((outline.lines[at].heading?, at))).min();
    let release = unlisted().take(2).find(|&at| outline.lines[at].marks.version);
    // Under a date heading, several headings are several items and none is the title of the whole.
    let has_peers = |level| lines.clone().filter(|&at| outline.lines[at].heading == Some(level)).count() > 1;
    match heading {
        Some((level, at)) if release.is_none_or(|release| at <= release || !has_peers(level)) => {
            (top == Some(level) || !has_peers(level)).then_some(at)
        }
        _ => unlisted()
            .find(|&at| outline.share(at, |style| style.title) > 0.5)
            .or(release)
            .or_else(|| unlisted().find(|&at| !is_badge(outline, at)).filter(|&at| stands_out(outline, at))),
    }
}

/// Whether a line looks like a title although it is no heading.
pub(super) fn stands_out(outline: &Outline, line: usize) -> bool {
    outline.is_in(line, &["dt"]) || outline.share(line, |style| style.bold || style.title || style.link.is_some()) > 0.8
}

pub(super) fn is_badge(outline: &Outline, line: usize) -> bool {
    outline.runs_of(line).iter().all(|run| run.style.badge)
}

fn date_line(outline: &Outline, lines: &Range<usize>, title: Option<usize>) -> Option<usize> {
    let frame = outline.lines[title.unwrap_or(lines.start)].container;
    let row = |container: Option<usize>| container.and_then(|cell| outline.containers[cell].parent);
    // A date in one of the entry's own lists or tables is about something else.
    let is_own = |&at: &usize| {
        let container = outline.lines[at].container;
        container == frame
            || at < title.unwrap_or(lines.start)
            || (frame.is_some() && row(container) == row(frame))
            || outline.runs_of(at).iter().any(|run| run.style.time)
    };
    let header_end = (title.unwrap_or(lines.start) + 4).min(lines.end);
    let header = || (lines.start..header_end).filter(is_own);
    let footer = || (header_end.max(lines.end.saturating_sub(4))..lines.end).filter(is_own);
    let has_day = |&at: &usize| outline.lines[at].marks.day().is_some();
    let alone = |&at: &usize| outline.lines[at].marks.only_date;
    let is_byline = |&at: &usize| outline.lines[at].text.len() <= 80 || at == lines.start;

    let near_title = title.unwrap_or(lines.start);
    (header().filter(has_day).filter(alone).min_by_key(|at| at.abs_diff(near_title)))
        .or(title.filter(has_day))
        .or_else(|| header().filter(has_day).find(is_byline))
        .or_else(|| footer().filter(has_day).find(alone))
        .or_else(|| header().find(alone))
        .or(title.filter(|&at| outline.lines[at].marks.date.is_some()))
}

/// A line without its badges, buttons and `<time>`, unless they are all that it has.
pub(super) fn title_text(outline: &Outline, line: usize) -> String {
    let runs = outline.runs_of(line);
    let bare = text_of(runs.iter().filter(|run| !run.style.badge && !run.style.time && !run.style.button));
    let whole = &outline.lines[line].text;
    let bare =
        if bare.len() < whole.len() { bare.trim_matches([' ', '-', '–', '—', '|', '·', ':', ',']) } else { &bare };
    if bare.contains(char::is_alphanumeric) { bare.trim_end_matches(" ( )").to_owned() } else { whole.clone() }
}

/// The link of the title, of the date, or of a "Read more".
pub(super) fn link<'a>(outline: &'a Outline, lines: &Range<usize>, fields: Fields) -> Option<&'a Url> {
    let title = fields
        .title
        .filter(|&at| outline.lines[at].marks.version || outline.share(at, |style| style.link.is_some()) > 0.3);
    let date = fields.date.filter(|&at| outline.lines[at].marks.only_date);
    let more = || lines.clone().rev().take(3).find(|&at| is_call_to_read(&outline.lines[at].text));
    [title, date, more()].into_iter().flatten().find_map(|at| outline.link_in(outline.lines[at].runs.clone()))
}
