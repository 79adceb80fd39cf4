//! Saved views: a search that is kept, with alerts of its own and perhaps a question in plain words.

mod answer;
mod questions;

pub use answer::Answer;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use triage_classifier::Severity;
use ts_rs::TS;

use crate::Engine;
use crate::alerts::Matter;
use crate::entries::{EntryKey, EntryQuery};
use crate::error::{Code, Error, Result, suggestion};
use crate::source::valid_name;
use crate::store::{Db, NewAlert, SourceId, ViewRow};

/// A saved view, its name aside. Each filter narrows it, as in a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct ViewSettings {
    /// Words in the title, the body or the note: `+must -not any "a phrase"`.
    pub query: Option<String>,
    /// The name of a source.
    pub source: Option<String>,
    /// A group of sources.
    pub group: Option<String>,
    /// The lowest severity.
    pub severity: Option<Severity>,
    /// A tag.
    pub tag: Option<String>,
    /// An audience.
    pub audience: Option<String>,
    /// Put to the language model about each new entry within the filters. Its matches are added to those of the query.
    pub question: Option<String>,
    /// A JSON Schema, whose fields the model fills for each match.
    #[ts(type = "unknown")]
    pub schema: Option<Value>,
    /// The names of the channels that are told of each new entry in it, whatever their own filters say.
    pub channels: Vec<String>,
}

/// A stored view.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SavedView {
    /// Unique.
    pub name: String,
    /// What is in it, and who is told.
    #[serde(flatten)]
    pub settings: ViewSettings,
    /// How many of its entries the user has not seen.
    pub unseen: usize,
    /// How many entries its question has still to be answered for.
    pub waiting: usize,
    /// Why the last try gave no answer.
    pub problem: Option<String>,
}

impl ViewSettings {
    pub(crate) fn to_query(&self) -> EntryQuery {
        let ViewSettings { query: text, source, group, severity, tag, audience, .. } = self.clone();
        EntryQuery { text, source, group, severity, tag, audience, ..EntryQuery::default() }
    }

    fn tidied(mut self) -> ViewSettings {
        for field in
            [&mut self.query, &mut self.source, &mut self.group, &mut self.tag, &mut self.audience, &mut self.question]
        {
            *field = field.as_deref().map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned);
        }
        self
    }
}

impl Engine {
    /// All saved views, by name.
    pub fn views(&self) -> Result<Vec<SavedView>> {
        self.store.read(|db| db.views()?.into_iter().map(|row| self.describe_view(db, row)).collect())
    }

    /// One saved view.
    pub fn view(&self, name: &str) -> Result<SavedView> {
        self.store.read(|db| self.describe_view(db, named(db, name)?))
    }

    /// Stores a view, in place of the one that it `replaces` if any. A question is asked of what arrives from now on.
    pub fn save_view(&self, name: &str, settings: ViewSettings, replaces: Option<&str>) -> Result<SavedView> {
        let (name, mut settings) = (valid_name(name)?, settings.tidied());
        if settings.schema.is_some() && settings.question.is_none() {
            return Err(Error::invalid("A schema is filled by the answer to a question, and the view has none."));
        }
        settings.schema.iter().try_for_each(|schema| answer::validator(schema).map(drop))?;
        if settings.question.is_some() {
            self.model_for("No question can be asked while")?;
        }
        self.store.write(|db| {
            let before = replaces.map(|name| named(db, name)).transpose()?.map(|view| view.id);
            if db.view_named(&name)?.is_some_and(|other| Some(other.id) != before) {
                return Err(Error::new(
                    Code::NameTaken,
                    format!("A view named \"{name}\" exists already. Choose another name."),
                ));
            }
            settings.to_query().validate(db)?;
            for channel in &mut settings.channels {
                *channel = crate::channels::named(db, channel)?.name;
            }
            db.save_view(before, &name, &settings)?;
            before.filter(|_| settings.question.is_none()).map(|id| db.drop_questions(id)).transpose()?;
            self.describe_view(db, named(db, &name)?)
        })
    }

    /// Deletes a view, and gives it as it was. Its entries stay.
    pub fn remove_view(&self, name: &str) -> Result<SavedView> {
        self.store.write(|db| {
            let row = named(db, name)?;
            let (id, view) = (row.id, self.describe_view(db, row)?);
            db.delete_view(id).map(|()| view)
        })
    }

    fn describe_view(&self, db: &Db, row: ViewRow) -> Result<SavedView> {
        let unseen =
            EntryQuery { saved_view: Some(row.name.clone()), unseen: true, grouped: true, ..EntryQuery::default() };
        let (waiting, problem) = db.unanswered(row.id)?;
        Ok(SavedView {
            unseen: db.count(&unseen, self.now())?,
            name: row.name,
            settings: row.settings,
            waiting,
            problem,
        })
    }

    /// Queues an entry of a view for the view's channels.
    fn announce_match(
        &self,
        db: &Db,
        view: &ViewRow,
        source: Option<SourceId>,
        entry: EntryKey,
        is_late: bool,
    ) -> Result<()> {
        for channel in db.channels()?.iter().filter(|it| view.settings.channels.contains(&it.name)) {
            // It replaces the entry's own alert where that is still queued, so a channel has it once.
            let (subject, matter) =
                (&format!("new:{entry}"), &Matter::Match { entry, view: view.name.clone(), is_late });
            let due = self.due_time_of_entries(db, channel)?;
            db.queue_alert(&NewAlert { channel: channel.id, subject, source, matter, now: self.now(), due })?;
        }
        Ok(())
    }
}

/// Takes a check's news, in its transaction: alerts what a view's words find, and queues its question.
pub(crate) fn receive(engine: &Engine, db: &Db, is_heard: bool, source: SourceId, news: &[EntryKey]) -> Result<()> {
    if news.is_empty() {
        return Ok(());
    }
    let (now, news) = (engine.now(), db.matching(news, Severity::Info, None)?);
    for view in db.views()? {
        let query = view.settings.to_query();
        if is_heard && (view.settings.query.is_some() || view.settings.question.is_none()) {
            for entry in db.those_listed(&news, &query, now)? {
                engine.announce_match(db, &view, Some(source), entry, false)?;
            }
        }
        if view.settings.question.is_some() {
            for entry in db.those_listed(&news, &EntryQuery { text: None, ..query }, now)? {
                db.queue_question(view.id, entry, is_heard, now)?;
            }
        }
    }
    Ok(())
}

pub(crate) fn follow_renamed_source(db: &Db, old: &str, new: &str) -> Result<()> {
    edit_all(db, |settings| {
        settings.source.iter_mut().filter(|name| *name == old).for_each(|name| new.clone_into(name))
    })
}

pub(crate) fn forget_channel(db: &Db, name: &str) -> Result<()> {
    edit_all(db, |settings| settings.channels.retain(|other| other != name))
}

fn edit_all(db: &Db, edit: impl Fn(&mut ViewSettings)) -> Result<()> {
    db.views()?.into_iter().try_for_each(|mut view| {
        edit(&mut view.settings);
        db.save_view(Some(view.id), &view.name, &view.settings)
    })
}

fn named(db: &Db, name: &str) -> Result<ViewRow> {
    if let Some(row) = db.view_named(name)? {
        return Ok(row);
    }
    let hint = suggestion(name, db.views()?.iter().map(|row| row.name.as_str()));
    Err(Error::new(Code::NotFound, format!("No view is named \"{name}\".{hint}")))
}
