//! Shows what would be read, and stores nothing.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::Serialize;
use triage_reader::{Kind, Reading};
use url::Url;

use crate::Engine;
use crate::check::{Gathered, Visit, verdict};
use crate::entries::Entry;
use crate::error::{Error, Result};
use crate::fetch::{MAX_BYTES, Response, too_large};
use crate::identity::{Fingerprint, public_id};
use crate::source::Settings;

/// All that an address or a file holds.
#[derive(Debug, Serialize)]
pub struct Preview {
    /// The document's format. `None` if it gave no entries.
    pub kind: Option<Kind>,
    /// In page order.
    pub entries: Vec<Entry>,
    /// One for each problem.
    pub notes: Vec<String>,
}

impl Engine {
    /// Reads a source's addresses.
    pub async fn preview(&self, settings: &Settings) -> Result<Preview> {
        let name = settings.default_name()?;
        Ok(Preview::of(&name, &self.gather(None, settings).await))
    }

    /// Reads a file.
    pub async fn preview_file(&self, path: &Path, settings: &Settings) -> Result<Preview> {
        settings.recipe.validate()?;
        let unreadable = |cause| Error::invalid(format!("Could not read {}: {cause}.", path.display()));
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(unreadable)?;
        let url = Url::from_file_path(std::path::absolute(path).map_err(unreadable)?);
        let url = url.map_err(|()| Error::invalid(format!("{} is not the path of a file.", path.display())))?;

        let mut gathered = Gathered::default();
        let reading = match bytes.len() {
            ..=MAX_BYTES => {
                let response = Response {
                    url: url.clone(),
                    content_type: None,
                    validators: Default::default(),
                    bytes,
                    _turn: None,
                };
                self.read(response, &settings.recipe).await
            }
            _ => Err(too_large(path.display())),
        };
        match reading {
            Ok(reading) => gathered.visits.push(Visit {
                key: String::new(),
                url,
                bookmark: Default::default(),
                is_first: true,
                reading: Some(reading),
            }),
            Err(problem) => gathered.problems.push(problem),
        }
        Ok(Preview::of(&path.file_name().unwrap_or_default().to_string_lossy(), &gathered))
    }
}

impl Preview {
    fn of(name: &str, gathered: &Gathered) -> Preview {
        let readings: Vec<(&Url, &Reading)> =
            gathered.visits.iter().filter_map(|visit| Some((&visit.url, visit.reading.as_ref()?))).collect();
        let entries =
            readings.iter().flat_map(|(page, reading)| reading.entries.iter().map(|entry| unstored(name, page, entry)));
        Preview {
            kind: readings.first().map(|(_, reading)| reading.kind),
            entries: entries.collect(),
            notes: gathered.notes(),
        }
    }
}

fn unstored(source: &str, page: &Url, entry: &triage_reader::Entry) -> Entry {
    let (verdict, deadline) = verdict(entry);
    Entry {
        source: source.to_owned(),
        date: entry.date,
        title: entry.title.clone(),
        verdict,
        raw_content: entry.body.text.clone(),
        url: entry.link.as_ref().unwrap_or(page).to_string(),
        id: public_id(source, &Fingerprint::of(entry), 0),
        deadline,
        retirements: entry.retirements.clone(),
        ..Entry::default()
    }
}
