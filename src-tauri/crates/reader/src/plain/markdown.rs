//! Markdown to HTML.

use std::collections::HashMap;
use std::sync::LazyLock;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use regex::{Captures, Regex};

use crate::text::{listed, pattern};

static TAG: LazyLock<Regex> = LazyLock::new(|| pattern("<(/?)([A-Za-z][A-Za-z0-9-]*)"));

/// Any other tag is being talked about, as in "fixed <select>", and would swallow the text after it.
const TAGS: &str = "a b i u s p br hr em strong code kbd pre sub sup del small span div img details summary section time \
                    ul ol li dl dt dd table thead tbody tr td th h1 h2 h3 h4 h5 h6 blockquote picture source";

/// A file, whose lines are wrapped.
pub(super) fn to_html(markdown: &str) -> String {
    render(markdown, &Event::SoftBreak)
}

/// Text from a form, such as a release's notes, whose line breaks are meant.
pub(crate) fn note_to_html(markdown: &str) -> String {
    render(markdown, &Event::HardBreak)
}

fn render(markdown: &str, line_break: &Event) -> String {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_HEADING_ATTRIBUTES;
    let mend = |event| if event == Event::SoftBreak { line_break.clone() } else { defuse(event) };
    let mut events: Vec<Event> = Parser::new_ext(markdown, options).map(mend).collect();
    add_anchors(&mut events);
    let mut html = String::with_capacity(markdown.len() * 3 / 2);
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    html
}

fn defuse(event: Event) -> Event {
    let escape = |tag: &Captures| {
        if listed(TAGS, &tag[2].to_ascii_lowercase()) {
            tag[0].to_owned()
        } else {
            format!("&lt;{}{}", &tag[1], &tag[2])
        }
    };
    match event {
        Event::Html(html) => Event::Html(TAG.replace_all(&html, escape).into_owned().into()),
        // In the middle of a sentence, even a known block is being talked about.
        Event::InlineHtml(html)
            if TAG.captures(&html).is_some_and(|tag| listed("div table pre section details h1 h2 h3 h4", &tag[2])) =>
        {
            Event::Text(html)
        }
        Event::InlineHtml(html) => Event::InlineHtml(TAG.replace_all(&html, escape).into_owned().into()),
        other => other,
    }
}

/// Gives each heading the anchor that forges give it, so that an entry's address leads to it there.
fn add_anchors(events: &mut [Event]) {
    let mut used: HashMap<String, usize> = HashMap::new();
    for at in 0..events.len() {
        let [Event::Start(Tag::Heading { id: id @ None, .. }), rest @ ..] = &mut events[at..] else { continue };
        let inner = rest.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
        let text: String = inner
            .filter_map(
                |event| if let Event::Text(text) | Event::Code(text) = event { Some(text.as_ref()) } else { None },
            )
            .collect();
        let slug = text
            .trim()
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && !matches!(c, ' ' | '-' | '_'), "")
            .replace(' ', "-");
        let count = used.entry(slug.clone()).and_modify(|count| *count += 1).or_default();
        *id = Some(if *count == 0 { slug } else { format!("{slug}-{count}") }.into());
    }
}
