//! Gives each date the words that a notice's layout sets apart from it: a heading, a lead-in, a column's name.

use std::borrow::Cow;

use jiff::civil::Date;

use crate::notes::Note;

/// Past this length, a line with no stop is no heading.
const HEADING_LENGTH: usize = 60;
/// Room for "22nd of September, 2027".
const DATE_LENGTH: usize = 24;
/// A lead-in or a table's head is read again for each line under it, so only this much of it counts.
const LEAD_LENGTH: usize = 400;

/// A sentence, or a cell of a table.
pub(crate) struct Statement<'a> {
    pub(super) text: Cow<'a, str>,
    /// What explains a date that the sentence does not.
    pub(super) lead: &'a str,
}

impl<'a> From<&'a str> for Statement<'a> {
    fn from(sentence: &'a str) -> Statement<'a> {
        Statement { text: sentence.into(), lead: "" }
    }
}

/// The statements of the notes that are relevant, and of the bullets that such a note leads in to.
pub(crate) fn statements<'a>(
    notes: &[Note<'a>],
    published: Option<Date>,
    is_relevant: impl Fn(usize) -> bool,
) -> Vec<Statement<'a>> {
    let (mut found, mut lead, mut is_led_in, mut columns) = (Vec::new(), "", false, None);
    for (at, note) in notes.iter().enumerate() {
        if let Some(label) = note.label_above {
            (lead, is_led_in) = (cut(label), false);
        }
        let (Some(first), Some(last)) = (note.sentences.first(), note.sentences.last()) else {
            (lead, is_led_in) = ("", false);
            continue;
        };
        let row = note.line.filter(|line| line.starts_with('|'));
        // A first row that has a date names no columns.
        columns = row.map(|row| columns.unwrap_or_else(|| if has_a_date(row) { "" } else { cut(row) }));
        let counts = is_relevant(at) || (note.is_bullet && is_led_in);
        match row.zip(columns).filter(|(row, _)| counts && has_a_date(row)) {
            _ if !counts => {}
            Some((row, columns)) => found.extend(dated_cells(row, columns, lead)),
            None => {
                let is_led =
                    note.line.is_some() && ((note.is_bullet && is_led_in) || opens_with_a_date(lead, first.text));
                let below = notes.get(at + 1).and_then(|next| next.sentences.first());
                // What has no stop is the next heading, and the words of what has a date are about that one.
                let below = below.map(|it| it.text).filter(|it| it.ends_with(['.', ':']));
                let below = below.filter(|it| heads_a_stage(first.text, published) && !has_a_date(it)).map(cut);
                let lead = if is_led { lead } else { "" };
                found.push(Statement { text: first.text.into(), lead: below.unwrap_or(lead) });
                found.extend(note.sentences[1..].iter().map(|sentence| Statement::from(sentence.text)));
            }
        }
        let leads_in = last.text.ends_with(':');
        if leads_in || (!note.is_bullet && row.is_none()) {
            let is_heading = last.text.len() < HEADING_LENGTH && !last.text.ends_with('.');
            (lead, is_led_in) = (if leads_in || is_heading { cut(last.text) } else { "" }, leads_in && counts);
        }
    }
    found
}

fn cut(lead: &str) -> &str {
    &lead[..lead.floor_char_boundary(LEAD_LENGTH)]
}

fn has_a_date(text: &str) -> bool {
    !triage_dates::find_all(text).is_empty()
}

/// A heading explains a date that opens a line, but not one in the middle of what the line says.
fn opens_with_a_date(lead: &str, sentence: &str) -> bool {
    let opening = sentence.trim_start_matches('*');
    let opening = &opening[..opening.floor_char_boundary(DATE_LENGTH)];
    !lead.is_empty() && triage_dates::find_all(opening).first().is_some_and(|(_, place)| place.start == 0)
}

/// A day ahead on a line of its own heads a stage of a timeline. One that has come is the entry's own date.
fn heads_a_stage(line: &str, published: Option<Date>) -> bool {
    let line = line.split('(').next().unwrap_or(line).trim_matches(['*', ':', ' ']);
    line.len() < DATE_LENGTH
        && published.is_some()
        && triage_dates::find_all(line).iter().any(|(date, place)| place.len() == line.len() && date.day() > published)
}

/// Each reads "column: date, the row's other words".
fn dated_cells<'a>(row: &'a str, columns: &str, lead: &'a str) -> Vec<Statement<'a>> {
    let cells = row.split('|').zip(columns.split('|').chain(std::iter::repeat("")));
    let (dated, others): (Vec<_>, Vec<_>) = cells.partition(|(cell, _)| has_a_date(cell));
    // With several dates, the row's words explain only those that nothing else does.
    let lead = if dated.len() > 1 && lead.is_empty() { cut(row) } else { lead };
    let words: String = others.into_iter().filter(|_| dated.len() == 1).map(|(cell, _)| cell).collect();
    let statement = |(cell, column): &(&str, &str)| Statement {
        text: format!("{}: {},{words}", column.trim(), cell.trim()).into(),
        lead,
    };
    dated.iter().map(statement).collect()
}
