//! A page as a list of lines.
//!
//! Changelogs nest their entries in every way, or not at all. As lines they are all alike: an entry is a range.

use std::cell::OnceCell;
use std::ops::Range;

use ego_tree::NodeId;
use html5ever::LocalName;
use html5ever::tendril::StrTendril;
use rustc_hash::FxHashMap;
use scraper::ElementRef;
use url::Url;

use super::marks::Marks;
use super::vocabulary::is_category;

#[derive(Default)]
pub(crate) struct Outline {
    pub(super) lines: Vec<Line>,
    pub(super) runs: Vec<Run>,
    pub(super) containers: Vec<Container>,
    pub(super) links: Vec<Url>,
    /// Of each element that has any text.
    pub(super) extents: FxHashMap<NodeId, Extent>,
    /// Every element, in the page's order. Going through these is far quicker than walking the DOM again.
    pub(super) tags: Vec<(LocalName, NodeId)>,
}

pub(super) struct Extent {
    pub(super) runs: Range<usize>,
    /// Those that the runs touch.
    pub(super) lines: Range<usize>,
}

/// A heading, a paragraph, a list item, a cell or a block of code.
pub(super) struct Line {
    pub(super) text: StrTendril,
    pub(super) runs: Range<usize>,
    pub(super) heading: Option<u8>,
    pub(super) preformatted: bool,
    /// The innermost list, table or quotation around it.
    pub(super) container: Option<usize>,
    /// Part of the navigation, not of the content.
    pub(super) chrome: bool,
    /// The nearest id by which a link can point at it.
    pub(super) anchor: Option<String>,
    /// These two are worked out on demand. Most lines of a feed's items are never asked.
    pub(super) marks: OnceCell<Marks>,
    pub(super) is_category: OnceCell<bool>,
}

impl Line {
    pub(super) fn marks(&self) -> Marks {
        *self.marks.get_or_init(|| Marks::of_text(&self.text))
    }

    pub(super) fn is_category(&self) -> bool {
        *self.is_category.get_or_init(|| is_category(&self.text))
    }
}

/// Text in one style.
pub(super) struct Run {
    pub(super) text: StrTendril,
    /// A space parts it from the run before.
    pub(super) spaced: bool,
    pub(super) style: Style,
    pub(super) line: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Style {
    pub(super) bold: bool,
    pub(super) italic: bool,
    pub(super) code: bool,
    pub(super) struck: bool,
    pub(super) badge: bool,
    pub(super) time: bool,
    pub(super) button: bool,
    /// In an element whose class calls it a title.
    pub(super) title: bool,
    pub(super) link: Option<usize>,
}

/// A list, a table, a quotation, or a part of one.
pub(super) struct Container {
    pub(super) tag: &'static str,
    pub(super) parent: Option<usize>,
    /// Its position among its parent's containers.
    pub(super) position: usize,
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl Outline {
    /// The lines that an element's text touches.
    pub(super) fn lines_of(&self, element: NodeId) -> Option<Range<usize>> {
        Some(self.extents.get(&element)?.lines.clone())
    }

    /// The runs of an element, if it has any.
    pub(super) fn extent_of(&self, element: ElementRef) -> Option<Range<usize>> {
        Some(self.extents.get(&element.id())?.runs.clone())
    }

    pub(super) fn runs_of(&self, line: usize) -> &[Run] {
        &self.runs[self.lines[line].runs.clone()]
    }

    /// The share of a line's text that is in a style, badges and times aside.
    pub(super) fn share(&self, line: usize, styled: impl Fn(&Style) -> bool) -> f32 {
        let (mut some, mut all) = (0, 0);
        for run in self.runs_of(line).iter().filter(|run| !run.style.badge && !run.style.time) {
            all += run.text.len();
            some += if styled(&run.style) { run.text.len() } else { 0 };
        }
        some as f32 / all.max(1) as f32
    }

    /// The first link among some runs.
    pub(super) fn link_in(&self, runs: Range<usize>) -> Option<&Url> {
        self.runs[runs].iter().find_map(|run| run.style.link).map(|link| &self.links[link])
    }

    /// The containers around a line, innermost first.
    pub(super) fn containers_of(&self, line: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.lines[line].container, |&inner| self.containers[inner].parent)
    }

    /// Whether the line stands directly in one of these tags.
    pub(super) fn is_in(&self, line: usize, tags: &[&str]) -> bool {
        self.lines[line].container.is_some_and(|container| tags.contains(&self.containers[container].tag))
    }
}

/// The text of some runs, on one line.
pub(super) fn text_of<'a>(runs: impl IntoIterator<Item = &'a Run>) -> String {
    let mut text = String::new();
    push_text_of(runs, &mut text);
    text
}

pub(super) fn push_text_of<'a>(runs: impl IntoIterator<Item = &'a Run>, text: &mut String) {
    let mut line = None;
    for run in runs {
        if line.is_some_and(|line| run.spaced || line != run.line) {
            text.push(' ');
        }
        text.push_str(&run.text);
        line = Some(run.line);
    }
}
