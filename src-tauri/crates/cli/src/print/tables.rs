//! Lists of sources and templates.

use anstyle::Style;
use serde::Serialize;
use textwrap::core::display_width;
use triage_engine::{Source, SourceStatus, Template, Trial};

use super::Printable;
use super::markdown::escaped;
use super::terminal::{FAINT, WARNING, inert, wrapped};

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
    fn table(&self) -> Table<5> {
        let row = |source: &Source| {
            let schedule =
                if source.status == SourceStatus::Paused { "paused".to_owned() } else { source.schedule.to_string() };
            let checked = source.last_checked_at.map_or("never".to_owned(), |at| at.strftime("%F %R UTC").to_string());
            [source.name.clone(), schedule, checked, source.unseen.to_string(), source.url.clone()]
        };
        Table {
            header: ["Name", "Schedule", "Last check", "Unseen", "Address"],
            rows: self.sources.iter().map(row).collect(),
        }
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
                let notes =
                    problems.map(|problem| wrapped(&format!("{WARNING}note:{WARNING:#} "), &problem, Style::new()));
                self.table().text() + &notes.collect::<String>()
            }
        }
    }

    fn markdown(&self) -> String {
        self.table().markdown()
    }
}

impl Templates {
    fn table(&self) -> Table<3> {
        let rows = self.templates.iter().map(|it| [it.slug.clone(), it.name.clone(), it.url.clone()]).collect();
        Table { header: ["Slug", "Vendor", "Address"], rows }
    }
}

impl Printable for Templates {
    fn text(&self) -> String {
        self.table().text()
    }

    fn markdown(&self) -> String {
        self.table().markdown()
    }
}

impl Trials {
    fn table(&self) -> Table<3> {
        let row = |trial: &Trial| {
            let result = if trial.notes.is_empty() { "ok".to_owned() } else { trial.notes.join(" ") };
            [trial.template.slug.clone(), trial.entries_found.to_string(), result]
        };
        Table { header: ["Slug", "Entries", "Result"], rows: self.templates.iter().map(row).collect() }
    }
}

impl Printable for Trials {
    fn text(&self) -> String {
        self.table().text()
    }

    fn markdown(&self) -> String {
        self.table().markdown()
    }
}

struct Table<const COLUMNS: usize> {
    header: [&'static str; COLUMNS],
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    fn text(&self) -> String {
        let header = self.header.map(str::to_uppercase);
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
            self.rows.iter().chain([&header]).map(|row| display_width(&inert(&row[column]))).max().unwrap_or(0)
        });
        let line = |row: &[String; COLUMNS]| {
            let cells = row.iter().map(|cell| inert(cell)).zip(widths);
            let padded: String =
                cells.map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - display_width(&cell)))).collect();
            padded.trim_end().to_owned()
        };
        format!("{FAINT}{}{FAINT:#}\n", line(&header))
            + &self.rows.iter().map(|row| line(row) + "\n").collect::<String>()
    }

    fn markdown(&self) -> String {
        let line = |cells: [String; COLUMNS]| format!("| {} |\n", cells.join(" | "));
        let rows = self.rows.iter().map(|row| line(row.each_ref().map(|cell| escaped(cell))));
        line(self.header.map(str::to_owned)) + &line(self.header.map(|_| "---".to_owned())) + &rows.collect::<String>()
    }
}
