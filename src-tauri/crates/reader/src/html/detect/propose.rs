//! Proposes selectors that might match a page's entries.

use std::collections::{HashMap, HashSet};

use ego_tree::NodeId;
use scraper::{ElementRef, Html};

use crate::html::outline::Outline;
use crate::html::role;

/// Always worth a try. Some changelogs give major releases a larger heading than patches, or the newest post
/// a larger one than the others.
const USUAL: [&str; 17] = [
    "article",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "h1, h2",
    "h2, h3",
    "h3, h4",
    "h1, h3",
    "h2, h4",
    "h1, h4",
    "h1, h2, h3",
    "h2, h3, h4",
    "dt",
    "summary",
];

/// How many of the page's own patterns are tried.
const MOST_PATTERNS: usize = 60;

/// One element of a selector.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Step<'a> {
    Tag(&'a str),
    Class(&'a str, &'a str),
    Id(&'a str),
}

/// An element, as up to two of its ancestors place it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Pattern<'a> {
    Alone(Step<'a>),
    Child(Step<'a>, Step<'a>),
    Inside(Step<'a>, Step<'a>),
    Grandchild(Step<'a>, Step<'a>, Step<'a>),
}

/// Selectors, each with its cost: how likely a redesign is to break it.
pub(super) fn selectors(dom: &Html, outline: &Outline) -> Vec<(String, f32)> {
    let mut groups: HashMap<Pattern, (f32, Vec<NodeId>)> = HashMap::new();
    for element in dom.root_element().descendent_elements() {
        let Some(promise) = promise(outline, element) else { continue };
        for pattern in patterns(element) {
            let group = groups.entry(pattern).or_default();
            group.0 += promise;
            group.1.push(element.id());
        }
    }
    let mut ranked: Vec<_> = groups.into_iter().filter(|(_, (_, members))| members.len() > 1).collect();
    ranked.sort_by(|(a, of_a), (b, of_b)| of_b.0.total_cmp(&of_a.0).then(a.cost().total_cmp(&b.cost())).then(a.cmp(b)));

    // Of the patterns that share their promising members, the loosest may also match others and the tightest will
    // not, so both are tried.
    let mut tried: HashSet<(&[NodeId], bool)> = HashSet::new();
    let distinct = ranked.iter().filter(|(pattern, (_, members))| tried.insert((members, pattern.is_tight())));
    let own = distinct.take(MOST_PATTERNS).map(|(pattern, _)| (pattern.to_css(), pattern.cost()));
    USUAL.iter().map(|css| (css.to_string(), css.matches(',').count() as f32)).chain(own).collect()
}

/// How much an element looks like an entry or the head of one, at a glance.
fn promise(outline: &Outline, element: ElementRef) -> Option<f32> {
    let lines = outline.lines_of(element.id())?;
    let first = &outline.lines[lines.start];
    let runs = &outline.extents[&element.id()];
    // Bold words may open a line that goes on, as in "<b>Version 1.2</b> (3 March)".
    let opens_a_head = matches!(element.value().name(), "b" | "strong") && first.marks.opens_an_entry();
    let is_whole =
        runs.start == first.runs.start && (opens_a_head || runs.end == outline.lines[lines.end - 1].runs.end);
    if first.chrome
        || !is_whole
        || (first.heading.is_some() && lines.len() == 1 && role::heading_level(element.value()).is_none())
    {
        return None;
    }
    let edges = lines.clone().take(4).chain([lines.end - 1]);
    if edges.map(|at| outline.lines[at].marks).any(|marks| marks.date.is_some() || marks.version) {
        Some(1.0)
    } else if first.heading.is_some() {
        Some(0.4)
    } else {
        let is_box = matches!(element.value().name(), "div" | "section" | "li" | "a");
        (is_box && (lines.len() > 1 || outline.runs_of(lines.start)[0].style.link.is_some())).then_some(0.15)
    }
}

fn patterns(element: ElementRef) -> Vec<Pattern> {
    let own = steps(element, 3);
    let mut ancestors = element.ancestors().filter_map(ElementRef::wrap);
    let parent = ancestors.next().map(|parent| placing_steps(parent)).unwrap_or_default();
    let grandparent = ancestors.next().map(|grandparent| placing_steps(grandparent)).unwrap_or_default();
    let region =
        element.ancestors().filter_map(ElementRef::wrap).skip(1).find_map(|outer| match outer.value().name() {
            name @ ("main" | "article" | "header") => Some(Step::Tag(name)),
            _ => id_step(outer),
        });

    let mut patterns: Vec<Pattern> = own.iter().map(|&step| Pattern::Alone(step)).collect();
    for &step in own.iter().take(2) {
        patterns.extend(parent.iter().map(|&parent| Pattern::Child(parent, step)));
        patterns.extend(region.map(|region| Pattern::Inside(region, step)));
    }
    if let Some(&parent) = parent.first() {
        patterns.extend(grandparent.iter().map(|&grandparent| Pattern::Grandchild(grandparent, parent, own[0])));
    }
    patterns
}

/// The tag alone, and then with each of its first classes, in the order in which they are written.
fn steps(element: ElementRef, classes: usize) -> Vec<Step> {
    let tag = Some(element.value().name()).filter(|name| is_plain_name(name)).unwrap_or("*");
    let named = element.attr("class").unwrap_or_default().split_ascii_whitespace().filter(|class| is_plain_name(class));
    std::iter::once(Step::Tag(tag)).chain(named.take(classes).map(|class| Step::Class(tag, class))).collect()
}

fn placing_steps(element: ElementRef) -> Vec<Step> {
    steps(element, 1).into_iter().chain(id_step(element)).collect()
}

/// An id with a digit in it names one release or one day, and will not hold the next.
fn id_step(element: ElementRef) -> Option<Step> {
    element.value().id().filter(|id| is_plain_name(id) && !id.contains(|c: char| c.is_ascii_digit())).map(Step::Id)
}

/// Whether a name can stand in a selector with no escapes.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
}

impl Step<'_> {
    fn cost(self) -> f32 {
        match self {
            Step::Tag("div" | "span" | "p" | "a" | "*") => 2.0,
            Step::Tag(_) => 1.0,
            // Build tools make such names, and make them anew.
            Step::Class(_, class)
                if class.contains(|c: char| c.is_ascii_digit())
                    || class.contains('_') && class.contains(char::is_uppercase) =>
            {
                4.0
            }
            Step::Class(..) | Step::Id(_) => 1.5,
        }
    }

    fn to_css(self) -> String {
        match self {
            Step::Tag(tag) => tag.to_owned(),
            Step::Class(tag, class) => format!("{tag}.{class}"),
            Step::Id(id) => format!("#{id}"),
        }
    }
}

impl<'a> Pattern<'a> {
    fn steps(self) -> impl Iterator<Item = Step<'a>> {
        let steps = match self {
            Pattern::Alone(own) => [None, None, Some(own)],
            Pattern::Child(outer, own) | Pattern::Inside(outer, own) => [None, Some(outer), Some(own)],
            Pattern::Grandchild(grandparent, parent, own) => [Some(grandparent), Some(parent), Some(own)],
        };
        steps.into_iter().flatten()
    }

    fn cost(self) -> f32 {
        self.steps().map(Step::cost).sum()
    }

    fn is_tight(self) -> bool {
        match self {
            Pattern::Alone(own) => !matches!(own, Step::Tag(_)),
            Pattern::Inside(..) => false,
            Pattern::Child(..) | Pattern::Grandchild(..) => self.steps().any(|step| !matches!(step, Step::Tag(_))),
        }
    }

    fn to_css(self) -> String {
        let combinator = if matches!(self, Pattern::Inside(..)) { " " } else { " > " };
        self.steps().map(Step::to_css).collect::<Vec<_>>().join(combinator)
    }
}
