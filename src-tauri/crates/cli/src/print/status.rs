//! The health of sources.

use jiff::Timestamp;
use triage_engine::{Check, Crawl, Health, SourceHealth, Status};

use super::report::{note_lines, notes_section};
use super::table::Table;
use super::{Printable, counted};

impl Printable for Status {
    fn text(&self) -> String {
        tables(self).map(|table| table.text() + "\n").collect::<String>() + &note_lines(&reasons(self)) + &verdict(self)
    }

    fn markdown(&self) -> String {
        verdict(self)
            + &tables(self).map(|table| format!("\n{}", table.markdown())).collect::<String>()
            + &notes_section(&reasons(self))
    }
}

fn tables(status: &Status) -> impl Iterator<Item = Table> {
    let source_row = |source: &SourceHealth| {
        [
            source.name.clone(),
            format!("{}{}", word(source.status), if source.paused { " (paused)" } else { "" }),
            source.success_rate.map(|rate| format!("{:.0}%", 100.0 * rate)).unwrap_or_default(),
            time(source.last_success_at),
            time(source.next_run_at),
        ]
    };
    let check_row = |check: &Check| {
        [
            time(Some(check.started_at)),
            format!("{} ms", check.duration_ms),
            check.http_status.map(|status| status.to_string()).unwrap_or_default(),
            check.entries_found.to_string(),
            check.new_entries.to_string(),
            check
                .problem
                .as_ref()
                .map(ToString::to_string)
                .or(check.crawl.as_ref().map(pages))
                .unwrap_or("ok".to_owned()),
        ]
    };
    let sources = status.sources.iter().map(source_row).collect();
    let histories = status.sources.iter().filter_map(|source| source.checks.as_ref());
    let history = move |checks: &Vec<Check>| {
        Table::new(["Check", "Took", "HTTP", "Found", "New", "Result"], checks.iter().map(check_row).collect())
    };
    [Table::new(["Name", "Status", "Good", "Last good check", "Next check"], sources)]
        .into_iter()
        .chain(histories.map(history))
}

fn reasons(status: &Status) -> Vec<String> {
    let of_sources =
        status.sources.iter().filter_map(|source| Some(format!("{}: {}", source.name, source.reason.as_ref()?)));
    let given_up = (status.failed_alerts > 0).then(|| {
        format!("{} never delivered. See `channels outbox`.", counted(status.failed_alerts, "alert was", "alerts were"))
    });
    let blocked = status.blocked_channels.iter().map(|name| format!("Alerts are not reaching {name}. See `channels`."));
    let latest_crawls = status.sources.iter().filter_map(|source| source.checks.as_ref()?.first()?.crawl.as_ref());
    let of_crawls = latest_crawls.flat_map(|crawl| {
        let links =
            crawl.broken_links.iter().map(|link| format!("Broken link to {}, from {}", link.url, link.linked_from));
        crawl.cut_short.iter().chain(&crawl.problems).cloned().chain(links)
    });
    of_sources.chain(of_crawls).chain(given_up).chain(blocked).collect()
}

fn pages(crawl: &Crawl) -> String {
    let Crawl { same, new, changed, removed, error, .. } = crawl;
    format!("{same} same, {new} new, {changed} changed, {removed} removed, {error} error")
}

fn verdict(status: &Status) -> String {
    format!("Status: {}.\n", word(status.status))
}

fn word(health: Health) -> &'static str {
    match health {
        Health::Healthy => "healthy",
        Health::Degraded => "degraded",
        Health::Stale => "stale",
    }
}

pub(super) fn time(time: Option<Timestamp>) -> String {
    time.map_or("never".to_owned(), |at| at.strftime("%F %R UTC").to_string())
}
