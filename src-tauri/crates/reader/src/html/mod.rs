//! HTML pages, and the HTML inside other formats.
//!
//! A page is flattened into an [`outline`] of lines. A recipe's selector then [`split`]s the lines into ranges,
//! [`fields`] finds each range's title and date, and [`compose`] writes the entry.

mod body;
mod bundle;
mod challenge;
mod compose;
mod fields;
mod flatten;
pub(crate) mod item;
mod marks;
mod outline;
mod parse;
mod role;
mod select;
mod split;
mod vocabulary;

use compose::Composer;
pub(crate) use select::Selectors;
pub(crate) use vocabulary::is_unreleased;

use crate::dates::Calendar;
use crate::error::ReadError;
use crate::recipe::Recipe;
use crate::{Document, Kind, Reading};

pub(crate) fn read(markup: &str, document: &Document, recipe: &Recipe) -> Result<Reading, ReadError> {
    let dom = parse::parse(markup)?;
    let outline = flatten::flatten(&dom, document.url)?;
    if challenge::is_challenge(markup, &outline) {
        return Err(ReadError::Challenge);
    }
    let calendar =
        Calendar::new(document.today, recipe.date_order, outline.lines.iter().filter_map(|line| line.marks.date));
    let composer = Composer { outline: &outline, calendar: &calendar, page: document.url };
    let entries = select::entries(&dom, &composer, recipe)?;
    Ok(Reading { unsettled_date: calendar.into_unsettled(), ..Reading::new(Kind::Html, entries) })
}
