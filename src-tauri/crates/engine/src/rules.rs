//! The user's own rules.

use serde::{Deserialize, Serialize};
use triage_classifier::{Action, PhraseRule, Severity};
use ts_rs::TS;

use crate::Engine;
use crate::error::{Code, Error, Result};
use crate::source::named;
use crate::store::Db;
use crate::verdicts::outdate_checks;

/// A stored rule.
#[derive(Debug, Serialize, TS)]
pub struct Rule {
    /// What it is removed by.
    pub id: i64,
    /// The phrase, and what it does.
    #[serde(flatten)]
    pub rule: PhraseRule,
    /// The name of its source, or `None` for all.
    pub source: Option<String>,
}

/// A rule to store.
#[derive(Debug, Deserialize, TS)]
pub struct NewRule {
    /// Whole words, in any letter case.
    pub phrase: String,
    /// What it does.
    pub action: Action,
    /// The severity that it raises or lowers to.
    pub severity: Severity,
    /// The name of its source, or `None` for all.
    pub source: Option<String>,
}

impl Engine {
    /// All the user's rules, oldest first.
    pub fn rules(&self) -> Result<Vec<Rule>> {
        self.store.read(|db| db.rules())
    }

    /// Stores a rule, and classifies the stored entries again without alerts.
    pub fn add_rule(&self, new: &NewRule) -> Result<Rule> {
        let phrase = new.phrase.split_whitespace().collect::<Vec<_>>().join(" ");
        if phrase.replace('`', "").trim().is_empty() {
            return Err(Error::invalid("The rule's phrase is empty. Give the words that it is to look for."));
        }
        if matches!((new.action, new.severity), (Action::Raise, Severity::Info) | (Action::Lower, Severity::Breaking)) {
            return Err(Error::invalid(format!(
                "That rule would change nothing: choose another severity than {}.",
                new.severity
            )));
        }
        let rule = PhraseRule { phrase, action: new.action, severity: new.severity };
        self.change_rules(|db| {
            let source = new.source.as_deref().map(|name| named(db, name)).transpose()?;
            let name = source.as_ref().map(|source| &source.name);
            if let Some(same) =
                db.rules()?.into_iter().find(|other| other.rule == rule && other.source.as_ref() == name)
            {
                return Ok(same);
            }
            let id = db.insert_rule(source.as_ref().map(|source| source.id), &rule)?;
            Ok(Rule { id, rule, source: source.map(|source| source.name) })
        })
    }

    /// Deletes a rule, and classifies the stored entries again without alerts.
    pub fn remove_rule(&self, id: i64) -> Result<Rule> {
        self.change_rules(|db| {
            let rule = db.rules()?.into_iter().find(|rule| rule.id == id);
            db.delete_rule(id)?;
            rule.ok_or_else(|| Error::new(Code::NotFound, format!("No rule has the id {id}.")))
        })
    }

    fn change_rules(&self, change: impl FnOnce(&Db) -> Result<Rule>) -> Result<Rule> {
        let rule = self.store.write(|db| {
            db.sources()?.iter().try_for_each(|source| outdate_checks(db, source.id, None))?;
            change(db)
        })?;
        self.reclassify_stale_sources()?;
        Ok(rule)
    }
}
