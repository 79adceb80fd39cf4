//! Deprecation tables: what is retired, when, and what replaces it.

mod columns;
mod grid;

use std::ops::Range;

use columns::Columns;
use grid::{Cell, GridRow, grid};
use htmlize::escape_text;
use scraper::ElementRef;
use triage_dates::Written;
use triage_patterns::Pattern;

use super::outline::Outline;
use super::vocabulary::speaks_of_an_end;
use crate::calendar::Calendar;
use crate::entry::{Body, Entry, Retirement};
use crate::text::as_title;

static ACTIVE: Pattern = Pattern::fixed(
    "(?i)^[^a-z]*(active|current|stable|ga$|generally available|available|supported|live|latest|preview|beta)",
);
/// A promise of how long something will last is no notice that it ends.
static PROMISE: Pattern = Pattern::fixed("(?i)not? (sooner|earlier|before)|at least|or later");
static BLANK: Pattern = Pattern::fixed("(?i)^(n/?a|none|tb[ad]|no replacement|[-–— ]*)$");

pub(super) struct Table {
    pub(super) lines: Range<usize>,
    headers: Vec<String>,
    columns: Columns,
    /// Those that are not still active.
    rows: Vec<Vec<Cell>>,
}

pub(super) fn deprecations<'a>(tables: impl Iterator<Item = ElementRef<'a>>, outline: &Outline) -> Vec<Table> {
    tables.filter_map(|table| Table::read(table, outline)).collect()
}

fn text(outline: &Outline, cell: &Cell) -> String {
    outline.lines[cell.clone()].iter().map(|line| &*line.text).collect::<Vec<_>>().join(" ")
}

fn date(outline: &Outline, cell: &Cell) -> Option<Written> {
    let text = text(outline, cell);
    triage_dates::find(&text[..text.floor_char_boundary(200)]).map(|(date, _)| date)
}

impl Table {
    fn read(table: ElementRef, outline: &Outline) -> Option<Table> {
        let lines = outline.lines_of(table.id())?;
        let grid = grid(table, outline);
        // Of several header rows, the last is the most exact.
        let (head, rows) = grid.split_at(grid.iter().take_while(|row| row.is_header).count().max(1).min(grid.len()));
        let header_cells = &head.last()?.cells;
        let width = header_cells.iter().rposition(|cell| !cell.is_empty())? + 1;
        if header_cells.iter().any(|cell| cell.len() > 4) || is_inflated(outline, &lines, header_cells, rows) {
            return None;
        }
        let headers: Vec<String> = header_cells[..width].iter().map(|cell| text(outline, cell)).collect();
        let has_dates =
            |at: usize| rows.iter().any(|row| row.cells[at].len() < 8 && date(outline, &row.cells[at]).is_some());
        let columns =
            Columns::find(&headers.iter().map(|header| header.to_lowercase()).collect::<Vec<_>>(), has_dates)?;
        let rows = rows.iter().filter(|row| is_retired(outline, row, columns)).map(|row| row.cells.clone()).collect();
        Some(Table { lines, headers, columns, rows })
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn retirements(&self, outline: &Outline, calendar: &Calendar) -> Vec<Retirement> {
        self.rows.iter().flat_map(|row| self.retired_by(row, outline, calendar)).collect()
    }

    /// Each row as an entry of its own.
    pub(super) fn entries(&self, outline: &Outline, calendar: &Calendar) -> Vec<Entry> {
        let entry = |row: &Vec<Cell>| {
            let name = [Some(self.columns.subject), self.columns.version]
                .into_iter()
                .flatten()
                .map(|at| text(outline, &row[at]));
            let facts = self
                .headers
                .iter()
                .zip(row)
                .map(|(header, cell)| (header, text(outline, cell)))
                .filter(|(_, value)| !BLANK.is_match(value));
            let (mut lines, mut html) = (Vec::new(), String::new());
            for (header, value) in facts {
                html += &format!("<p><strong>{}:</strong> {}</p>", escape_text(header), escape_text(&value));
                lines.push(format!("{header}: {value}"));
            }
            let mut entry = Entry {
                title: as_title(name.collect::<Vec<_>>().join(" ").trim()),
                labels: vec!["Deprecation".to_owned()],
                body: Body { text: lines.join("\n"), html },
                retirements: self.retired_by(row, outline, calendar),
                ..Entry::default()
            };
            calendar.date(&mut entry, self.columns.announced.and_then(|at| date(outline, &row[at])), None);
            entry
        };
        self.rows.iter().map(entry).collect()
    }

    fn retired_by(&self, row: &[Cell], outline: &Outline, calendar: &Calendar) -> Vec<Retirement> {
        let Columns { subject, identifier, shutdown, replacement, .. } = self.columns;
        // With no year, a shutdown could be any year's.
        let shutdown = shutdown
            .and_then(|at| date(outline, &row[at]))
            .filter(|date| date.year().is_some())
            .and_then(|date| calendar.day(date, None));
        let replacement = replacement.map(|at| text(outline, &row[at])).filter(|text| !BLANK.is_match(text));
        let cell = identifier.map(|at| &row[at]).filter(|cell| !cell.is_empty()).unwrap_or(&row[subject]);
        let subjects = cell.clone().flat_map(|line| {
            // A cell may list several names, each as code or on a line of its own.
            let code: Vec<String> =
                outline.runs_of(line).iter().filter(|run| run.style.code).map(|run| String::from(&run.text)).collect();
            if code.is_empty() || outline.share(line, |style| style.code) < 0.4 {
                vec![String::from(&outline.lines[line].text)]
            } else {
                code
            }
        });
        let replacement = replacement.as_deref().map(|names| as_title(&without_footnote(names)));
        subjects
            .map(|it| Retirement { subject: without_footnote(&it), shutdown, replacement: replacement.clone() })
            .collect()
    }
}

/// Each row repeats the headers and the cells that span it, by which a small table could fill the memory.
fn is_inflated(outline: &Outline, table: &Cell, headers: &[Cell], rows: &[GridRow]) -> bool {
    const MOST_GROWTH: usize = 50;

    let size = |cell: &Cell| outline.lines[cell.clone()].iter().map(|line| line.text.len()).sum::<usize>();
    let mut written = rows.iter().flat_map(|row| headers.iter().chain(&row.cells)).map(size);
    written.try_fold(MOST_GROWTH * size(table), usize::checked_sub).is_none()
}

/// A star after a joint, as in `wren-2-*`, is a wildcard.
fn without_footnote(name: &str) -> String {
    let bare = name.trim_end_matches(['*', '†', '‡', ' ']);
    if bare.is_empty() || bare.ends_with(['-', '_', '.', '/', ':']) { name } else { bare }.to_owned()
}

fn is_retired(outline: &Outline, row: &GridRow, columns: Columns) -> bool {
    let cell = |column: Option<usize>| column.map(|at| text(outline, &row.cells[at])).unwrap_or_default();
    let has_date = |column: Option<usize>| column.is_some_and(|at| date(outline, &row.cells[at]).is_some());
    // One cell across the whole row is a subheading.
    let is_subheading = row.cells[0] == row.cells[1];
    let is_announced = has_date(columns.announced) && !PROMISE.is_match(&cell(columns.announced));
    let ends = has_date(columns.shutdown) && !PROMISE.is_match(&cell(columns.shutdown));
    let status = cell(columns.status);
    let is_said_to_be = !BLANK.is_match(&status) || !BLANK.is_match(&cell(columns.replacement));
    !row.is_header
        && !is_subheading
        && !row.cells[columns.subject].is_empty()
        && (!ACTIVE.is_match(&status) || speaks_of_an_end(&status))
        && (is_announced || ends || is_said_to_be)
}
