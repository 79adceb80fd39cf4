//! Addresses inside a document.

use url::Url;

/// The absolute form of `href`, if it leads to a web page or, in a file, to a file.
pub(crate) fn resolve(base: &Url, href: &str) -> Option<Url> {
    let href = href.trim();
    let link = base.join(href).ok().filter(|_| !matches!(href, "" | "#"))?;
    (matches!(link.scheme(), "http" | "https") || link.scheme() == base.scheme()).then_some(link)
}

pub(crate) fn with_anchor(page: &Url, anchor: &str) -> Url {
    let mut link = page.clone();
    link.set_fragment(Some(anchor));
    link
}
