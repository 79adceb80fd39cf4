//! The `entries` command.

use clap::Args;
use jiff::civil::Date;
use triage_engine::{Decision, Engine, EntryQuery, Order, Result, Selection, Severity, View};

use crate::args::{Format, day, keyword};
use crate::print::print;

#[derive(Args)]
pub(crate) struct Search {
    /// Words to look for: +must -not any "a phrase"
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    query: Option<String>,
    /// The lowest severity to list
    #[arg(long)]
    severity: Option<Severity>,
    /// Only this source's
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// Only those of this group's sources
    #[arg(long, value_name = "NAME")]
    group: Option<String>,
    /// Only those with this tag
    #[arg(long)]
    tag: Option<String>,
    /// Only those that most concern this audience
    #[arg(long)]
    audience: Option<String>,
    /// Only those of this day or later
    #[arg(long, value_name = "DATE", value_parser = day)]
    since: Option<Date>,
    /// Only those of this day or earlier
    #[arg(long, value_name = "DATE", value_parser = day)]
    until: Option<Date>,
    /// all, inbox, backlog, starred, snoozed or done
    #[arg(long, default_value = "all", value_parser = built_in_view)]
    view: View,
    /// severity (BREAKING first, then newest first) or date
    #[arg(long, default_value = "severity", value_parser = keyword::<Order>)]
    order: Order,
    /// Only those in this saved view
    #[arg(long, value_name = "NAME")]
    saved_view: Option<String>,
    /// List once what several sources announce
    #[arg(long)]
    grouped: bool,
    /// Only those that are neither seen, muted nor snoozed
    #[arg(long)]
    unseen: bool,
    /// Mark those that are listed as seen
    #[arg(long)]
    mark_seen: bool,
    /// The most to list, 1 to 10000
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    limit: u16,
    /// Go on from an earlier list's nextCursor
    #[arg(long)]
    cursor: Option<String>,
}

/// A query may open with `-not`, but a misspelt flag must not pass for one.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") { Err("there is no such flag") } else { Ok(text.to_owned()) }
}

fn built_in_view(text: &str) -> Result<View, &'static str> {
    keyword(text).map_err(|_| "expected all, inbox, backlog, starred, snoozed or done. Your own go by --saved-view")
}

pub(crate) fn execute(engine: &Engine, search: Search, format: Option<Format>) -> Result<()> {
    let Search {
        query: text,
        severity,
        source,
        group,
        tag,
        audience,
        since,
        until,
        view,
        order,
        unseen,
        saved_view,
        grouped,
        ..
    } = search;
    let [tag, audience] = [tag, audience].map(|word| word.map(|word| word.to_lowercase()));
    let query = EntryQuery {
        view,
        text,
        source,
        group,
        severity,
        tag,
        audience,
        since,
        until,
        unseen,
        saved_view,
        grouped,
        order,
    };
    let list = engine.search(&query, search.cursor.as_deref(), search.limit.into())?;
    // They are marked only once they have been written, so a broken pipe loses none.
    print(&list, format)?;
    if search.mark_seen {
        let listed = list.entries.into_iter().map(|it| (it.entry.id, Some(it.revision)));
        engine.decide(&Selection::Unchanged(listed.collect()), &Decision::Seen(true))?;
    }
    Ok(())
}
