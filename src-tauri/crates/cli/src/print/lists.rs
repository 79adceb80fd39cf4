//! Lists of sources, deadlines, templates, rules and settings.

use serde::Serialize;
use triage_engine::{
    Action, Deadline, Imported, LlmSettings, Rule, SavedView, Source, SourceStatus, Template, Timeline, Trial,
};

use super::report::{note_lines, notes_section};
use super::status::time;
use super::table::{Table, Tabular};
use super::terminal::inert;
use super::{Printable, counted};

#[derive(Serialize)]
pub(crate) struct Sources {
    /// What was done to them, such as "Added".
    #[serde(skip)]
    pub(crate) done: Option<&'static str>,
    pub(crate) sources: Vec<Source>,
}

#[derive(Serialize)]
pub(crate) struct Templates {
    pub(crate) templates: Vec<Template>,
}

#[derive(Serialize)]
pub(crate) struct Trials {
    pub(crate) templates: Vec<Trial>,
}

impl Sources {
    fn table(&self) -> Table {
        let row = |source: &Source| {
            let schedule =
                if source.status == SourceStatus::Paused { "paused".to_owned() } else { source.schedule.to_string() };
            let [checked, due] = [source.last_checked_at, source.next_run_at].map(time);
            [source.name.clone(), schedule, checked, due, source.unseen.to_string(), source.url.clone()]
        };
        Table::new(
            ["Name", "Schedule", "Last check", "Next check", "Unseen", "Address"],
            self.sources.iter().map(row).collect(),
        )
    }
}

impl Printable for Sources {
    fn text(&self) -> String {
        match (self.done, &self.sources[..]) {
            (Some(done), [source]) => inert(&format!("{done} {} ({}).", source.name, source.url)),
            (_, []) => "No sources yet. Add one with `changelog-triage sources add URL`.".to_owned(),
            (_, sources) => {
                let problems =
                    sources.iter().filter_map(|source| Some(format!("{}: {}", source.name, source.problem.as_ref()?)));
                self.table().text() + &note_lines(&problems.collect::<Vec<_>>())
            }
        }
    }

    fn markdown(&self) -> String {
        self.table().markdown()
    }
}

impl Printable for Imported {
    fn text(&self) -> String {
        note_lines(&self.notes) + &format!("Added {}.", counted(self.sources.len(), "source", "sources"))
    }

    fn markdown(&self) -> String {
        format!("Added {}.\n", counted(self.sources.len(), "source", "sources")) + &notes_section(&self.notes)
    }
}

impl Tabular for Timeline {
    fn table(&self) -> Table {
        let row = |it: &Deadline| {
            let what = if it.retirements.is_empty() { it.title.clone() } else { it.retired().join(", ") };
            [
                it.when(),
                it.source.clone(),
                it.entry_id.clone(),
                format!(
                    "{what}{}{}",
                    it.affecting().map(|mark| format!(" ({mark})")).unwrap_or_default(),
                    if it.done { " (done)" } else { "" }
                ),
            ]
        };
        Table::new(["When", "Source", "Entry", "What"], self.deadlines.iter().map(row).collect())
    }
}

impl Tabular for Templates {
    fn table(&self) -> Table {
        let rows = self.templates.iter().map(|it| [it.slug.clone(), it.name.clone(), it.url.clone()]).collect();
        Table::new(["Slug", "Vendor", "Address"], rows)
    }
}

impl Tabular for Trials {
    fn table(&self) -> Table {
        let row = |trial: &Trial| {
            let result = if trial.notes.is_empty() { "ok".to_owned() } else { trial.notes.join(" ") };
            [trial.template.slug.clone(), trial.entries_found.to_string(), result]
        };
        Table::new(["Slug", "Entries", "Result"], self.templates.iter().map(row).collect())
    }
}

#[derive(Serialize)]
pub(crate) struct Rules {
    pub(crate) rules: Vec<Rule>,
}

impl Tabular for Rules {
    fn table(&self) -> Table {
        let row = |rule: &Rule| {
            let does = match rule.rule.action {
                Action::Raise => format!("raises to {}", rule.rule.severity),
                Action::Lower => format!("lowers to {}", rule.rule.severity),
                Action::Mute => "mutes".to_owned(),
            };
            [
                rule.id.to_string(),
                rule.rule.phrase.clone(),
                does,
                rule.source.clone().unwrap_or_else(|| "all sources".to_owned()),
            ]
        };
        Table::new(["Id", "Phrase", "Does", "In"], self.rules.iter().map(row).collect())
    }
}

#[derive(Serialize)]
pub(crate) struct Views {
    pub(crate) views: Vec<SavedView>,
}

impl Tabular for Views {
    fn table(&self) -> Table {
        let row = |view: &SavedView| {
            let (settings, why) = (&view.settings, view.problem.as_deref().unwrap_or_default());
            [
                view.name.clone(),
                settings.query.clone().unwrap_or_default(),
                settings.question.clone().unwrap_or_default(),
                settings.channels.join(", "),
                view.unseen.to_string(),
                if view.waiting > 0 { format!("{} {why}", view.waiting) } else { String::new() },
            ]
        };
        Table::new(
            ["Name", "Search", "Question", "Alerts", "Unseen", "Unanswered"],
            self.views.iter().map(row).collect(),
        )
    }
}

#[derive(Serialize)]
pub(crate) struct Llm {
    #[serde(flatten)]
    pub(crate) settings: LlmSettings,
    /// What the model wrote, where it was tested.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sample: Option<String>,
}

impl Tabular for Llm {
    fn table(&self) -> Table {
        let LlmSettings { enabled, base_url, model, daily_cap, has_key } = &self.settings;
        let rows = [
            ("Summaries", if *enabled { "on" } else { "off" }.to_owned()),
            ("Endpoint", base_url.clone()),
            ("Model", model.clone()),
            ("Key", if *has_key { "in the keyring" } else { "none" }.to_owned()),
            ("Daily cap", daily_cap.to_string()),
        ];
        let rows = rows.into_iter().chain(self.sample.clone().map(|sample| ("Generated sample", sample)));
        Table::new(["Setting", "Value"], rows.map(|(name, value)| [name.to_owned(), value]).collect())
    }
}
