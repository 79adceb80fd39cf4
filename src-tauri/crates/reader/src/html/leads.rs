//! Where a page points beyond its entries: its feeds, and its next page.

use html5ever::local_name;
use scraper::ElementRef;
use triage_patterns::Pattern;
use url::{Position, Url};

use super::page::Page;
use super::role::attribute;
use super::vocabulary::names_a_changelog;
use crate::links::resolve;
use crate::text::one_line;

static FEED_PATH: Pattern =
    Pattern::fixed(r"(?i)(\.(rss|atom)|/(rss|atom|feed|index)\.xml|/feed\.json|/(rss|atom|feed)/?)$");
static PAGE_NUMBER: Pattern = Pattern::fixed("[?&/](?:p|paged?)[=/]([0-9]{1,5})");
static NEXT: Pattern = Pattern::fixed(concat!(
    "(?i)^[^a-z0-9]*(next( page)?|older( (posts|entries|releases|updates|changes))?|(load|show",
    "|view) (more|older)[a-z ]*|weiter|suivant|siguiente|次へ|下一页)[^a-z0-9]*$",
));

/// A feed that a page advertises.
#[derive(Clone, Debug, PartialEq)]
pub struct FeedLink {
    /// Its address.
    pub url: Url,
    /// Its address or its title says that it is this page's.
    pub is_namesake: bool,
}

/// The likeliest first. Feeds of comments are left out.
pub(super) fn feeds(page: &Page) -> Vec<FeedLink> {
    let is_declared = |link: &ElementRef| {
        link.attr("type").is_some_and(|it| ["rss", "atom", "feed+json"].iter().any(|kind| it.contains(kind)))
    };
    let declared = page.elements("link").filter(is_declared).map(|link| (link, true));
    let folder = page.url.path().trim_end_matches("index.html").trim_end_matches(".html").trim_end_matches('/');
    let mut feeds: Vec<(usize, FeedLink)> = Vec::new();
    for (link, is_declared) in declared.chain(page.elements("a").map(|link| (link, false))) {
        let Some(href) = href(link).filter(|href| is_declared || FEED_PATH.is_match(href)) else { continue };
        let Some(url) = resolve(&page.base, href).filter(|url| is_declared || url.host() == page.url.host()) else {
            continue;
        };
        let name = format!("{} {}", url.path(), link.attr("title").unwrap_or_default());
        if name.to_lowercase().contains("comment") || feeds.iter().any(|(_, feed)| feed.url == url) || feeds.len() >= 50
        {
            continue;
        }
        let is_beneath = url.host() == page.url.host() && url.path().starts_with(folder);
        let likeness = 2 * usize::from(is_beneath) + usize::from(names_a_changelog(&name));
        feeds.push((likeness, FeedLink { url, is_namesake: likeness > 0 }));
    }
    feeds.sort_by_key(|(likeness, _)| std::cmp::Reverse(*likeness));
    feeds.into_iter().map(|(_, feed)| feed).collect()
}

pub(super) fn next_page(page: &Page, selector: Option<&scraper::Selector>) -> Option<Url> {
    let target =
        |link: ElementRef| resolve(&page.base, href(link)?).filter(|url| url.fragment().is_none() && *url != page.url);
    if let Some(selector) = selector {
        return page.dom.root_element().select(selector).flat_map(|found| found.descendent_elements()).find_map(target);
    }
    // Asking the address as it is written spares most links all further work.
    let may_continue = |link: &ElementRef| href(*link).is_some_and(continues);
    let links: Vec<ElementRef> = page.elements("link").chain(page.elements("a")).filter(may_continue).collect();
    let links = || links.iter().copied();
    let is_related = |link: &ElementRef| {
        attribute(link.value(), &local_name!("rel")).is_some_and(|rel| rel.split(' ').any(|word| word == "next"))
    };
    let is_named = |link: &ElementRef| {
        let label = attribute(link.value(), &local_name!("aria-label"));
        NEXT.is_match(&label.map_or_else(|| one_line(&link.text().take(4).collect::<String>()), str::to_owned))
    };
    let current = PAGE_NUMBER.captures(page.url.as_str()).and_then(|found| found[1].parse().ok()).unwrap_or(1_u32);
    let number = (current + 1).to_string();
    let is_numbered = |link: &ElementRef| {
        link.text().next().is_some_and(|text| text.trim() == number)
            && href(*link).is_some_and(|href| PAGE_NUMBER.is_match(href))
    };
    links()
        .filter(is_related)
        .chain(links().filter(is_named))
        .chain(links().filter(is_numbered))
        .filter_map(target)
        .find(|url| continues(&url[Position::BeforePath..]))
}

fn href(link: ElementRef<'_>) -> Option<&str> {
    attribute(link.value(), &local_name!("href"))
}

/// In a manual, "next" is the next chapter. A further page of the same list has a number or a cursor.
fn continues(address: &str) -> bool {
    let path = address.trim_end().trim_end_matches(".html").trim_end_matches('/');
    address.contains('?') || path.ends_with(|c: char| c.is_ascii_digit())
}
