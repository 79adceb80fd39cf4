//! Fetches new entries' own pages for their full text.

use std::collections::HashSet;

use futures_util::future::join_all;
use triage_reader::{Body, Entry};
use url::Url;

use super::Gathered;
use super::gather::Trip;
use super::judge::identify_all;
use crate::error::{Code, Error, Result};
use crate::source::{FollowLinks, Following};

/// The most that one report can hold. A first check does not fetch a publisher's whole past.
const MOST_FOLLOWED: usize = 200;

impl Trip<'_> {
    pub(super) async fn follow_links(self, gathered: &mut Gathered) -> Result<()> {
        let Some(following) = self.settings.follow_links.as_ref().and_then(FollowLinks::following) else {
            return Ok(());
        };
        let links = self.links_to_follow(gathered, &following)?;
        let results = join_all(links.iter().map(|link| self.article(link, following.selector.clone()))).await;
        let mut failures = Vec::new();
        for (link, result) in links.into_iter().zip(results) {
            gathered.articles.insert(link, result.map_err(|problem| failures.push(problem)).ok());
        }
        if let Some(first) = failures.first() {
            let message = format!(
                "The full text of {} of its entries could not be read, so the listed text was ranked. {first}",
                failures.len()
            );
            gathered.problems.push(Error::new(first.code, message));
            gathered.visits.iter_mut().for_each(super::Visit::read_again_next_time);
        }
        Ok(())
    }

    /// The links of the new entries, and of those whose pages failed lately.
    fn links_to_follow(self, gathered: &Gathered, following: &Following) -> Result<Vec<Url>> {
        let mut wanted: Vec<(&Url, &Entry)> = match self.source {
            Some(source) => {
                let (identified, _) = identify_all(&self.engine.store, source, gathered)?;
                let unread =
                    identified.into_iter().filter(|it| it.old.as_ref().is_none_or(|old| old.follow_retries > 0));
                unread.map(|it| (&it.visit.url, it.entry)).collect()
            }
            None => gathered
                .visits
                .iter()
                .flat_map(|visit| visit.entries().iter().map(|entry| (&visit.url, entry)))
                .collect(),
        };
        wanted.retain(|(_, entry)| following.wants(entry));
        wanted.sort_by_key(|(_, entry)| std::cmp::Reverse(entry.date));
        let leads_away = |(page, entry): (&Url, &Entry)| {
            let document = |url: &Url| url[..url::Position::AfterQuery].to_owned();
            entry
                .link
                .clone()
                .filter(|link| document(link) != document(page) && document(link) != document(self.origin))
        };
        let mut once = HashSet::new();
        Ok(wanted
            .into_iter()
            .filter_map(leads_away)
            .filter(|link| once.insert(link.clone()))
            .take(MOST_FOLLOWED)
            .collect())
    }

    async fn article(self, link: &Url, selector: Option<String>) -> Result<Body> {
        let advice = selector
            .as_ref()
            .map_or_else(|| "Give followLinks a selector.".to_owned(), |it| format!("Check the selector \"{it}\"."));
        let read = move |document: &triage_reader::Document| triage_reader::read_article(document, selector.as_deref());
        let body = self.engine.parse(self.get_whole(link).await?, read).await?;
        if body.text.is_empty() {
            Err(Error::new(Code::NothingMatched, format!("{link} has no text. {advice}")))
        } else {
            Ok(body)
        }
    }
}
