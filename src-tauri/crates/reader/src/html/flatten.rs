//! Walks a DOM once and writes its [`Outline`].

use std::cell::OnceCell;

use ego_tree::iter::Edge;
use html5ever::local_name;
use html5ever::tendril::StrTendril;
use rustc_hash::FxHashMap;
use scraper::{ElementRef, Html, Node};
use url::Url;

use super::marks::Marks;
use super::outline::{Container, Extent, Line, Outline, Run, Style, push_text_of};
use super::role::{self, Classes, Tag};
use crate::error::{MAX_DEPTH, ReadError};
use crate::links::resolve;
use crate::text::{is_invisible, is_one_line, one_line};

/// An address is copied for each relative link and each run inside a link. Past this average, further links are text.
const LINK_BYTES_PER_NODE: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Reading,
    /// Every cell counts, since a table of plans speaks by its ticks and its gaps.
    Watching,
}

/// What an open element hands down to the text inside it.
#[derive(Clone, Copy, Default)]
struct Scope {
    style: Style,
    heading: Option<u8>,
    preformatted: bool,
    /// Its blocks make one line.
    joined: bool,
    container: Option<usize>,
    chrome: bool,
    in_content: bool,
    silent: bool,
    is_block: bool,
    stacks_children: bool,
    first_run: usize,
}

struct Writer<'a> {
    outline: Outline,
    base: &'a Url,
    purpose: Purpose,
    classes: FxHashMap<&'a str, Classes>,
    scopes: Vec<Scope>,
    /// The scope of the line that is being written.
    open_line: Option<Scope>,
    spaced: bool,
    anchor: Option<&'a str>,
    stamp: Option<&'a str>,
    /// How many containers each container holds so far.
    child_counts: Vec<usize>,
    link_bytes_left: usize,
    /// Where a line of several runs is put together.
    line_text: String,
}

pub(crate) fn flatten(dom: &Html, base: &Url, purpose: Purpose) -> Result<Outline, ReadError> {
    let mut outline = Outline::default();
    let likely = dom.tree.nodes().len() / 3;
    outline.extents.reserve(likely);
    outline.runs.reserve(likely);
    outline.tags.reserve(2 * likely);
    let mut writer = Writer {
        outline,
        base,
        purpose,
        classes: FxHashMap::default(),
        scopes: Vec::new(),
        open_line: None,
        spaced: false,
        anchor: None,
        stamp: None,
        child_counts: Vec::new(),
        link_bytes_left: LINK_BYTES_PER_NODE * (dom.tree.nodes().len() + 64),
        line_text: String::new(),
    };
    for edge in dom.tree.root().traverse() {
        match edge {
            Edge::Open(node) => match (node.value(), ElementRef::wrap(node)) {
                (_, Some(_)) if writer.scopes.len() >= MAX_DEPTH => return Err(ReadError::TooDeep),
                (_, Some(element)) => writer.open(element),
                (Node::Text(text), _) => writer.text(&text.text),
                _ => {}
            },
            Edge::Close(node) => ElementRef::wrap(node).into_iter().for_each(|element| writer.close(element)),
        }
    }
    Ok(writer.outline)
}

impl<'a> Writer<'a> {
    fn scope(&self) -> Scope {
        self.scopes.last().copied().unwrap_or_default()
    }

    fn open(&mut self, element: ElementRef<'a>) {
        self.outline.tags.push((element.value().name.local.clone(), element.id()));
        let outer = self.scope();
        if outer.silent {
            return self.scopes.push(Scope { is_block: false, first_run: self.outline.runs.len(), ..outer });
        }
        let tag = Tag::of(element.value());
        let known = tag.class.map(|list| *self.classes.entry(list).or_insert_with(|| Classes::of(list)));
        let classes = known.unwrap_or_default();
        let mut scope = Scope { is_block: false, first_run: self.outline.runs.len(), ..outer };
        scope.silent = role::is_silent(element.value(), classes);
        if scope.silent {
            return self.scopes.push(scope);
        }
        let breaks = outer.stacks_children || !role::is_inline(tag.name);
        if outer.preformatted {
            if tag.name == "br" || (breaks && self.outline.runs.last().is_some_and(|run| !run.text.ends_with('\n'))) {
                self.text(&"\n".into());
            }
        } else if outer.joined {
            self.spaced |= breaks || (outer.heading.is_none() && tag.name == "span");
        } else if breaks {
            self.end_line();
            scope.is_block = true;
        }
        scope.heading = outer.heading.or(role::heading_level(element.value()));
        scope.joined |= scope.heading.is_some() || role::is_a_date_in_pieces(element);
        scope.preformatted |= tag.name == "pre";
        scope.chrome |= role::is_chrome(&tag, classes, outer.in_content);
        scope.in_content |= matches!(tag.name, "main" | "article" | "section" | "li");
        scope.stacks_children = scope.is_block && !scope.preformatted && role::stacks_children(element);
        if let Some(name) = role::container_tag(tag.name) {
            scope.container = Some(self.container(name, element, outer.container));
        }
        self.restyle(&mut scope, element, &tag, classes);
        let anchor_name = || role::attribute(element.value(), &local_name!("name")).filter(|_| tag.name == "a");
        if let Some(id) = tag.id.or_else(anchor_name) {
            // An id further into a line does not replace the one that opens it.
            self.anchor = self.anchor.filter(|_| self.open_line.is_some()).or(Some(id));
        }
        self.scopes.push(scope);
    }

    fn restyle(&mut self, scope: &mut Scope, element: ElementRef, tag: &Tag<'a>, classes: Classes) {
        let style = &mut scope.style;
        match tag.name {
            "b" | "strong" => style.bold = true,
            "i" | "em" => style.italic = true,
            "code" | "tt" | "kbd" | "samp" => style.code = true,
            "s" | "del" | "strike" => style.struck = true,
            "button" => style.button = true,
            "time" => style.time = true,
            "a" => {
                if let Some(link) = tag.href.filter(|_| self.link_bytes_left > 0).and_then(|it| resolve(self.base, it))
                {
                    self.outline.links.push(link);
                    style.link = self.copy_of_link(self.outline.links.len() - 1);
                }
            }
            _ => {}
        }
        if let Some(stamp) = tag.datetime.filter(|_| !matches!(tag.name, "ins" | "del")) {
            style.time = true;
            self.stamp = self.stamp.or(Some(stamp));
        }
        if tag.class.is_some() && !scope.preformatted {
            style.badge |= role::is_badge(element, classes);
            style.title = classes.title || (style.title && role::is_inline(tag.name));
        }
        let before = self.scope().style;
        self.spaced |= (style.time, style.badge) != (before.time, before.badge);
    }

    /// Charges for one more copy of a link's address. `None` once they have used up their bytes.
    fn copy_of_link(&mut self, link: usize) -> Option<usize> {
        let is_allowed = self.link_bytes_left > 0;
        self.link_bytes_left = self.link_bytes_left.saturating_sub(self.outline.links[link].as_str().len());
        is_allowed.then_some(link)
    }

    fn container(&mut self, tag: &'static str, element: ElementRef, parent: Option<usize>) -> usize {
        let span = |name| {
            let given = role::attribute(element.value(), &name);
            given.and_then(|span| span.trim().parse().ok()).unwrap_or(1).clamp(1, 1000)
        };
        let position = parent.map_or(0, |parent| {
            self.child_counts[parent] += 1;
            self.child_counts[parent] - 1
        });
        self.child_counts.push(0);
        self.outline.containers.push(Container {
            tag,
            parent,
            position,
            rows: span(local_name!("rowspan")),
            columns: span(local_name!("colspan")),
        });
        self.outline.containers.len() - 1
    }

    fn close(&mut self, element: ElementRef) {
        // A script would have filled an empty `<time>` from its attribute.
        let scope = self.scope();
        if scope.style.time
            && scope.first_run == self.outline.runs.len()
            && let Some(stamp) = element.attr("datetime")
        {
            self.text(&stamp.into());
        }
        let is_cell = self.purpose == Purpose::Watching && matches!(element.value().name(), "td" | "th");
        if is_cell && scope.first_run == self.outline.runs.len() {
            self.text(&role::label_within(element).unwrap_or("–").into());
        }
        let Some(scope) = self.scopes.pop() else { return };
        let own = &self.outline.runs[scope.first_run..];
        if let Some((first, last)) = own.first().zip(own.last()) {
            let extent = Extent { runs: scope.first_run..self.outline.runs.len(), lines: first.line..last.line + 1 };
            self.outline.extents.insert(element.id(), extent);
        }
        self.spaced |= scope.style.time && !self.scope().style.time;
        if scope.is_block {
            self.end_line();
        }
    }

    fn text(&mut self, raw: &StrTendril) {
        let scope = self.scope();
        if scope.silent {
            return;
        }
        if !scope.preformatted && raw.trim_ascii_start().is_empty() {
            self.spaced |= !raw.is_empty();
            return;
        }
        let text = if scope.preformatted { without_invisibles(raw) } else { on_one_line(raw) };
        let is_permalink = scope.style.link.is_some() && matches!(&*text, "#" | "¶" | "§" | "🔗");
        if text.is_empty() || is_permalink || (self.open_line.is_none() && text.trim().is_empty()) {
            self.spaced |= raw.contains(char::is_whitespace);
            return;
        }
        let spaced =
            self.open_line.is_some() && !scope.preformatted && (self.spaced || raw.starts_with(char::is_whitespace));
        let style = Style { link: scope.style.link.and_then(|link| self.copy_of_link(link)), ..scope.style };
        self.outline.runs.push(Run { text, spaced, style, line: self.outline.lines.len() });
        self.open_line.get_or_insert(scope);
        self.spaced = raw.ends_with(char::is_whitespace);
    }

    fn end_line(&mut self) {
        let Some(scope) = self.open_line.take() else { return };
        let runs = self.outline.lines.last().map_or(0, |line| line.runs.end)..self.outline.runs.len();
        let own = &self.outline.runs[runs.clone()];
        let text = match own {
            [only] if !scope.preformatted => only.text.clone(),
            _ => {
                self.line_text.clear();
                push_text_of(own, &mut self.line_text);
                self.line_text.trim_end().into()
            }
        };
        let stamp = self.stamp.take();
        let marks = if scope.preformatted { Some(Marks::default()) } else { Marks::of_badges_and_times(own, stamp) };
        self.outline.lines.push(Line {
            text,
            runs,
            heading: scope.heading,
            preformatted: scope.preformatted,
            container: scope.container,
            chrome: scope.chrome,
            anchor: self.anchor.take().map(str::to_owned),
            marks: marks.map(OnceCell::from).unwrap_or_default(),
            is_category: OnceCell::new(),
        });
    }
}

/// Most text needs no change, and so no copy.
fn on_one_line(raw: &StrTendril) -> StrTendril {
    let (start, words) = (raw.len() - raw.trim_ascii_start().len(), raw.trim_ascii());
    if is_one_line(words) { raw.subtendril(start as u32, words.len() as u32) } else { one_line(words).into() }
}

fn without_invisibles(raw: &StrTendril) -> StrTendril {
    if raw.contains(is_invisible) { raw.replace(is_invisible, "").into() } else { raw.clone() }
}
