//! A table's cells as a grid, with spans filled in.

use std::ops::Range;

use scraper::ElementRef;

use crate::html::outline::Outline;

/// Wider tables hold data, not notices.
const MOST_COLUMNS: usize = 24;

/// The lines of one cell, which may be none.
pub(super) type Cell = Range<usize>;

pub(super) struct GridRow {
    pub(super) cells: Vec<Cell>,
    pub(super) is_header: bool,
}

/// A cell that spans rows or columns stands in each place that it covers.
pub(super) fn grid(table: ElementRef, outline: &Outline) -> Vec<GridRow> {
    let sections = table.child_elements().flat_map(|section| section.child_elements());
    let mut hanging: Vec<(usize, Cell)> = vec![(0, 0..0); MOST_COLUMNS];
    let mut rows = Vec::new();
    for row in sections.filter(|row| row.value().name() == "tr") {
        let mut own = row.child_elements().flat_map(|cell| {
            let span = |name| cell.attr(name).and_then(|span| span.trim().parse().ok()).unwrap_or(1_usize).max(1);
            std::iter::repeat_n((span("rowspan"), outline.lines_of(cell.id()).unwrap_or_default()), span("colspan"))
        });
        let mut cells = Vec::new();
        for place in &mut hanging {
            if place.0 == 0 {
                *place = own.next().unwrap_or((1, 0..0));
            }
            place.0 -= 1;
            cells.push(place.1.clone());
        }
        rows.push(GridRow { cells, is_header: row.child_elements().all(|cell| cell.value().name() == "th") });
    }
    rows
}
