//! Entries whose fields come ready-made, as in a feed, with only the body in HTML.

use triage_dates::Written;
use triage_patterns::Pattern;
use url::Url;

use super::compose::Composer;
use super::marks::Marks;
use super::page::Page;
use super::{body, bundle};
use crate::calendar::Calendar;
use crate::entry::Entry;
use crate::error::ReadError;
use crate::text::{as_title, decode_references, one_line};

/// Gives `entry` its date and body. Where its title is only a date, the titled items in the body replace it.
pub(crate) fn complete(
    mut entry: Entry,
    date: Option<Written>,
    markup: &str,
    document: &Url,
    calendar: &Calendar,
) -> Result<Vec<Entry>, ReadError> {
    let url = entry.link.as_ref().unwrap_or(document);
    let title = Marks::of_text(&entry.title);
    let date = date.or(title.day());

    let page = Page::parse(markup, url)?;
    let (outline, composer) = (&page.outline, Composer { page: &page, calendar });
    let items =
        if title.only_date { bundle::items(outline, &(0..outline.lines.len()), date, None) } else { Vec::new() };
    if !items.is_empty() {
        let inherit = |mut item: Entry| {
            item.link = item.link.or_else(|| entry.link.clone());
            item.labels.extend(entry.labels.iter().cloned());
            item
        };
        return Ok(items.iter().map(|item| inherit(composer.compose(item))).collect());
    }
    calendar.date(&mut entry, date, None);
    entry.body = body::write(outline, 0..outline.runs.len(), None, |_| true);
    entry.retirements.extend(page.tables.iter().flat_map(|table| table.retirements(outline, calendar)));
    if entry.title.is_empty() {
        let first_line = outline.lines.first().map(|line| as_title(&line.text));
        let Some(title) =
            first_line.or(entry.date.map(|date| date.to_string())).or(entry.link.clone().map(String::from))
        else {
            return Ok(Vec::new());
        };
        entry.title = title;
    }
    Ok(vec![entry])
}

/// Plain text as markup with the same line breaks.
pub(crate) fn from_plain_text(text: &str) -> String {
    htmlize::escape_text(text).replace('\n', "<br>")
}

/// Whether text is HTML, as opposed to text that mentions a tag.
pub(crate) fn has_tags(text: &str) -> bool {
    static TAG: Pattern = Pattern::fixed("</(?:a|b|i|p|em|strong|code|span|div|li|h[1-6])>|<br ?/?>");
    TAG.is_match(text)
}

/// A title without the tags and entities that publishers leave in it.
pub(crate) fn plain_title(title: &str) -> String {
    let title = &title[..title.floor_char_boundary(2_000)];
    if has_tags(title) {
        one_line(&scraper::Html::parse_fragment(title).root_element().text().collect::<String>())
    } else {
        one_line(&decode_references(title))
    }
}
