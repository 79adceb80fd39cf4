//! Stored sources: adding, changing and listing them.

mod credentials;
mod exchange;
mod following;
mod forges;
mod offer;
mod opml;
mod removal;
mod settings;
mod templates;
mod trials;
mod watching;

pub use exchange::Imported;
pub use following::FollowLinks;
pub(crate) use following::Following;
use jiff::Timestamp;
pub(crate) use offer::Offer;
pub(crate) use removal::restore;
use serde::{Deserialize, Serialize};
pub use settings::Settings;
pub(crate) use templates::{Address, vendor};
pub use templates::{Template, templates};
use triage_reader::Recipe;
pub use trials::Trial;
use ts_rs::TS;
pub(crate) use watching::RuleType;
pub use watching::{PageRule, SourceKind};

use crate::Engine;
use crate::channels::follow_renamed_source;
use crate::check::Progress;
use crate::error::{Code, Error, Result, suggestion};
use crate::preferences::Preferences;
use crate::schedule::Schedule;
use crate::store::{Db, SourceRow};

/// A stored source.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Source {
    /// Unique; it keys the source's history.
    pub name: String,
    /// The group that it is listed under.
    pub group: Option<String>,
    /// Its main address.
    pub url: String,
    /// Whether the scheduler checks it.
    pub status: SourceStatus,
    /// How often.
    pub schedule: Schedule,
    /// When it is due, if ever.
    #[ts(type = "string | null")]
    pub next_run_at: Option<Timestamp>,
    /// When it was last checked.
    #[ts(type = "string | null")]
    pub last_checked_at: Option<Timestamp>,
    /// What went wrong then.
    pub problem: Option<Error>,
    /// That was the source's own fault, and the user has not paused it.
    pub failing: bool,
    /// How many of its entries the user has not seen.
    pub unseen: usize,
    /// How many of those are BREAKING.
    pub unseen_breaking: usize,
    /// What it reads, and how.
    pub settings: Settings,
    /// What its entries were last found by. Copy it into the settings to edit it.
    pub recipe: Option<Recipe>,
    /// What its page could be read by, now that its own recipe fails.
    pub(crate) offer: Option<Offer>,
    /// How many of its pages have been read, while it is being crawled.
    pub(crate) crawling: Option<Progress>,
}

/// Whether a source follows its schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum SourceStatus {
    /// It does.
    Active,
    /// It is checked only when named.
    Paused,
}

/// A source to store.
#[derive(Debug, Default, Deserialize, TS)]
#[ts(optional_fields)]
pub struct NewSource {
    /// By default the vendor's name, or the address without its scheme.
    pub name: Option<String>,
    /// What to read.
    pub settings: Settings,
    /// How often. By default as the preferences say.
    pub schedule: Option<Schedule>,
    /// The group to list it under.
    pub group: Option<String>,
    /// Whether it starts paused.
    pub paused: Option<bool>,
}

/// Changes to a stored source. What is `None` stays, and so does its history.
#[derive(Debug, Default, Deserialize, TS)]
#[ts(optional_fields)]
pub struct SourceEdit {
    /// A new name.
    pub name: Option<String>,
    /// A new group. An empty one is none.
    pub group: Option<String>,
    /// New settings, in place of all the old ones.
    pub settings: Option<Settings>,
    /// A new schedule.
    pub schedule: Option<Schedule>,
    /// Pauses or resumes it.
    pub paused: Option<bool>,
}

impl Engine {
    /// All stored sources, by name.
    pub fn sources(&self) -> Result<Vec<Source>> {
        self.store.read(|db| db.sources()?.into_iter().map(|row| self.describe(db, row)).collect())
    }

    /// One stored source.
    pub fn source(&self, name: &str) -> Result<Source> {
        self.store.read(|db| self.describe(db, named(db, name)?))
    }

    /// Stores a source. Nothing is fetched.
    pub fn add_source(&self, source: &NewSource) -> Result<Source> {
        let given = source.name.as_deref().filter(|name| !name.trim().is_empty());
        let name = valid_name(&given.map_or_else(|| source.settings.default_name(), |name| Ok(name.to_owned()))?)?;
        source.settings.addresses().map_err(|error| error.of_source(&name))?;
        self.with_secrets_kept(&source.settings, |settings| {
            self.store.write(|db| {
                refuse_if_taken(db, &name)?;
                let schedule = source.schedule.clone().unwrap_or(Preferences::stored(db)?.default_schedule);
                let row = SourceRow {
                    group: valid_group(source.group.as_deref().unwrap_or_default())?,
                    paused: source.paused.unwrap_or(false),
                    ..db.insert_source(&name, settings, &schedule, schedule.first(self.now()))?
                };
                db.update_source(&row)?;
                self.describe(db, row)
            })
        })
    }

    /// Changes a stored source.
    pub fn edit_source(&self, name: &str, edit: SourceEdit) -> Result<Source> {
        let before = self.source(name)?.settings;
        edit.settings
            .iter()
            .try_for_each(|settings| settings.addresses().map(drop).map_err(|error| error.of_source(name)))?;
        let source = self.with_secrets_kept(&edit.settings.unwrap_or_else(|| before.clone()), |settings| {
            self.store.write(|db| {
                let mut row = named(db, name)?;
                if let Some(name) = edit.name.as_deref().map(valid_name).transpose()?.filter(|name| *name != row.name) {
                    refuse_if_taken(db, &name)?;
                    follow_renamed_source(db, &row.name, &name)?;
                    crate::views::follow_renamed_source(db, &row.name, &name)?;
                    row.name = name;
                }
                let schedule = edit.schedule.unwrap_or_else(|| row.schedule.clone());
                if (settings, &schedule) != (&row.settings, &row.schedule) {
                    row.next_run_at = schedule.first(self.now());
                }
                row.offer.take_if(|_| *settings != row.settings);
                let row = SourceRow {
                    settings: settings.clone(),
                    schedule,
                    group: edit.group.as_deref().map_or(Ok(row.group.clone()), valid_group)?,
                    paused: edit.paused.unwrap_or(row.paused),
                    ..row
                };
                db.update_source(&row)?;
                self.describe(db, row)
            })
        })?;
        self.forget_unused_secrets(&before)?;
        Ok(source)
    }

    fn describe(&self, db: &Db, row: SourceRow) -> Result<Source> {
        let (last_checked_at, problem) = db.last_check(row.id)?.unzip();
        let (unseen, unseen_breaking) = db.count_unseen(row.id, self.now())?;
        Ok(Source {
            name: row.name,
            group: row.group,
            url: row.settings.main_url(),
            status: if row.paused { SourceStatus::Paused } else { SourceStatus::Active },
            schedule: row.schedule,
            next_run_at: row.next_run_at.filter(|_| !row.paused),
            last_checked_at,
            failing: !row.paused && problem.iter().flatten().any(|problem| problem.code != Code::Offline),
            problem: problem.flatten(),
            unseen,
            unseen_breaking,
            settings: row.settings,
            recipe: row.recipe,
            offer: row.offer,
            crawling: self.crawl_progress(db, row.id)?,
        })
    }
}

pub(crate) fn named(db: &Db, name: &str) -> Result<SourceRow> {
    if let Some(row) = db.source_named(name.trim())? {
        return Ok(row);
    }
    let hint = suggestion(name, db.sources()?.iter().map(|row| row.name.as_str()));
    Err(Error::new(Code::NotFound, format!("No source is named \"{name}\".{hint}")))
}

pub(crate) fn valid_name(name: &str) -> Result<String> {
    let name = name.trim();
    // Dots alone would vanish from an address's path.
    if name.trim_matches('.').is_empty() || name.contains(char::is_control) {
        return Err(Error::invalid(format!("name {name:?} is not one line of text.")));
    }
    Ok(name.to_owned())
}

fn valid_group(name: &str) -> Result<Option<String>> {
    Some(name).filter(|name| !name.trim().is_empty()).map(valid_name).transpose()
}

/// `wanted`, with a number after it if that is taken.
fn free_name(db: &Db, wanted: &str) -> Result<String> {
    let (mut name, mut number) = (wanted.to_owned(), 1);
    while db.source_named(&name)?.is_some() {
        number += 1;
        name = format!("{wanted} ({number})");
    }
    Ok(name)
}

fn refuse_if_taken(db: &Db, name: &str) -> Result<()> {
    match db.source_named(name)? {
        Some(_) => {
            Err(Error::new(Code::NameTaken, format!("A source named \"{name}\" exists already. Choose another name.")))
        }
        None => Ok(()),
    }
}
