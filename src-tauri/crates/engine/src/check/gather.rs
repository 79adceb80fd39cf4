//! Fetches and reads each address of a source.

use std::sync::LazyLock;

use futures_util::future::join_all;
use serde::{Deserialize, Serialize};
use tokio::sync::Semaphore;
use triage_reader::{Document, Kind, Reading, Recipe};
use url::Url;

use crate::Engine;
use crate::clock::day_of;
use crate::error::{Code, Error, Result};
use crate::fetch::{Request, Response, Validators};
use crate::identity::{hash, hex};
use crate::source::{Address, Settings};
use crate::store::SourceId;

/// More readers than cores would only hold more pages in memory.
static READERS: LazyLock<Semaphore> =
    LazyLock::new(|| Semaphore::new(std::thread::available_parallelism().map_or(2, usize::from)));

/// What a good reading of an address leaves for the next one.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(crate) struct Bookmark {
    pub(crate) validators: Validators,
    /// Spares the reading where a server has no validators.
    pub(crate) body_hash: String,
    pub(crate) entries_found: usize,
}

/// A good reading of one address.
pub(crate) struct Visit {
    pub(crate) key: String,
    pub(crate) url: Url,
    pub(crate) bookmark: Bookmark,
    /// The address had never been read in this way.
    pub(crate) is_first: bool,
    /// `None` if the document has not changed.
    pub(crate) reading: Option<Reading>,
}

#[derive(Default)]
pub(crate) struct Gathered {
    pub(crate) visits: Vec<Visit>,
    /// One for each address that gave no entries.
    pub(crate) problems: Vec<Error>,
}

impl Gathered {
    /// `None` if nothing could be fetched.
    pub(crate) fn entries_found(&self) -> Option<usize> {
        let fetched =
            !self.visits.is_empty() || self.problems.iter().any(|problem| problem.code == Code::NothingMatched);
        fetched.then(|| self.visits.iter().map(|visit| visit.bookmark.entries_found).sum())
    }

    /// A sentence for each problem, and for each doubt about what was read.
    pub(crate) fn notes(&self) -> Vec<String> {
        let unsettled = self.visits.iter().filter_map(|visit| visit.reading.as_ref()?.unsettled_date.as_ref());
        let doubts = unsettled.map(|date| {
            format!("Dates such as {date} could be day-first or month-first, so they were left empty. Set dateOrder to settle it.")
        });
        self.problems.iter().map(ToString::to_string).chain(doubts).collect()
    }
}

impl Engine {
    /// With a `source`, documents that have not changed since its last check are not read again.
    pub(crate) async fn gather(&self, source: Option<SourceId>, settings: &Settings) -> Gathered {
        let results = match settings.addresses() {
            Ok(addresses) => join_all(addresses.iter().map(|address| self.visit_any(source, settings, address))).await,
            Err(problem) => vec![Err(problem)],
        };
        let mut gathered = Gathered::default();
        for result in results {
            match result {
                Ok(visit) => gathered.visits.push(visit),
                Err(problem) => gathered.problems.push(problem),
            }
        }
        gathered
    }

    /// The first of an address's urls that gives entries, or else what was wrong with the preferred one.
    async fn visit_any(&self, source: Option<SourceId>, settings: &Settings, address: &Address) -> Result<Visit> {
        let recipe = address.recipe.as_ref().filter(|_| settings.recipe.selector.is_none()).unwrap_or(&settings.recipe);
        let mut result = self.visit(source, &address.urls[0], recipe).await;
        for fallback in &address.urls[1..] {
            if result.is_err() {
                result = self.visit(source, fallback, recipe).await.or(result);
            }
        }
        result
    }

    async fn visit(&self, source: Option<SourceId>, url: &Url, recipe: &Recipe) -> Result<Visit> {
        let key = hex(&hash([url.as_str(), &serde_json::json!(recipe).to_string()])[..16]);
        let last = source.map(|source| self.store.read(|db| db.bookmark(source, &key))).transpose()?.flatten();
        let request = Request { url, origin: url, validators: last.as_ref().map(|last| &last.validators) };
        let response = self.fetcher.get(&request).await?;

        let mut visit = Visit {
            key,
            url: url.clone(),
            is_first: last.is_none(),
            bookmark: last.unwrap_or_default(),
            reading: None,
        };
        let Some(response) = response else { return Ok(visit) };
        let body_hash = hex(&hash([&response.bytes]));
        visit.bookmark.validators = response.validators.clone();
        if body_hash != visit.bookmark.body_hash {
            visit.url = response.url.clone();
            let reading = self.read(response, recipe).await?;
            visit.bookmark = Bookmark { body_hash, entries_found: reading.entries.len(), ..visit.bookmark };
            visit.reading = Some(reading);
        }
        Ok(visit)
    }

    /// Reads a document, which has to hold entries.
    pub(crate) async fn read(&self, response: Response, recipe: &Recipe) -> Result<Reading> {
        let _reader = READERS.acquire().await;
        let recipe = recipe.clone();
        self.blocking(move |engine| {
            let Response { url, content_type, bytes, .. } = &response;
            let document = Document { bytes, url, content_type: content_type.as_deref(), today: day_of(engine.now()) };
            let reading = triage_reader::read(&document, &recipe)?;
            if !reading.entries.is_empty() {
                return Ok(reading);
            }
            let message = match (reading.kind, &recipe.selector) {
                (Kind::Feed, _) => format!("The feed at {url} has no entries. Check the address."),
                (_, Some(selector)) => format!("The selector \"{selector}\" matches no entry at {url}. The page may have changed: check the selector."),
                (_, None) => format!("{url} is a web page, not a feed. Give a selector for its entries."),
            };
            Err(Error::new(Code::NothingMatched, message))
        })
        .await
    }
}
