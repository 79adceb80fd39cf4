//! Whether a page says that it is a changelog, and which of its lines that goes for.

use std::ops::Range;

use crate::html::outline::{Line, Outline};
use crate::html::page::Page;
use crate::html::vocabulary::names_a_changelog;

pub(super) struct Topic {
    /// The page's title or its main heading says so.
    pub(super) is_declared: bool,
    /// The lines that are about changes: all of them, by that or by its address, or those of one section.
    lines: Range<usize>,
}

impl Topic {
    pub(super) fn of(page: &Page) -> Topic {
        let outline = &page.outline;
        let headings = || outline.lines.iter().filter(|line| line.heading.is_some() && !line.chrome);
        let main = headings().take(1).chain(headings().filter(|line| line.heading == Some(1)).take(1));
        let opening = outline
            .lines
            .first()
            .filter(|line| !line.chrome && line.text.len() < 60 && outline.link_in(line.runs.clone()).is_none());
        let is_declared =
            names_a_changelog(&page.title()) || main.chain(opening).any(|line| names_a_changelog(&line.text));
        let in_address = page.url.path_segments().into_iter().flatten().rev().take(3).any(names_a_changelog);
        let lines = if is_declared || in_address { 0..usize::MAX } else { section(outline).unwrap_or_default() };
        Topic { is_declared, lines }
    }

    pub(super) fn covers(&self, line: usize) -> bool {
        self.lines.contains(&line)
    }
}

fn section(outline: &Outline) -> Option<Range<usize>> {
    let opens =
        |line: &Line| line.heading.is_some() && !line.chrome && line.text.len() < 40 && names_a_changelog(&line.text);
    let start = outline.lines.iter().position(opens)?;
    let closes = |line: &Line| {
        line.heading.is_some() && line.heading <= outline.lines[start].heading && !line.marks().opens_an_entry()
    };
    Some(start..outline.lines[start + 1..].iter().position(closes).map_or(usize::MAX, |length| start + 1 + length))
}
