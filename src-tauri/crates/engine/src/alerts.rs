//! Desktop notifications: of what checks have queued in the outbox, and of the weekly digest.

use jiff::SignedDuration;
use jiff::civil::Time;
use serde::Serialize;
use triage_classifier::Severity;
use ts_rs::TS;

use crate::Engine;
use crate::check::ROUND_LOCK;
use crate::digest::Week;
use crate::entries::{Entry, Headline};
use crate::error::Result;
use crate::preferences::DigestTime;

pub(crate) const DESKTOP: &str = "desktop";
const RETRY_AFTER: SignedDuration = SignedDuration::from_secs(30);
/// How long an alert waits for the rest of its round.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(5);
const LAST_ANNOUNCED: &str = "digest_announced";

/// Shows alerts on the desktop.
pub trait Notifier: Send + Sync {
    /// Shows one. It may block. After an error the alert is tried again later.
    fn notify(&self, alert: &Alert) -> Result<()>;
}

/// One notification, as plain text.
#[derive(Clone, Debug)]
pub struct Alert {
    /// One line.
    pub title: String,
    /// A few more.
    pub body: String,
    /// It should stay until it is dismissed.
    pub is_urgent: bool,
    /// What a click opens.
    pub opens: Place,
}

/// Something that the window can show.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(tag = "kind", content = "id", rename_all = "lowercase")]
pub enum Place {
    /// The inbox.
    Inbox,
    /// The entry with this id.
    Entry(String),
    /// The source with this name.
    Source(String),
    /// The digest of this week, or of the present one.
    Digest(Option<Week>),
}

impl Alert {
    /// Several entries make one alert, not a storm. They come the most severe first.
    fn of(entries: &[Entry]) -> Option<Alert> {
        const LISTED: usize = 4;

        let first = entries.first()?;
        let name = |severity, count| match (severity, count) {
            (Severity::Breaking, 1) => "breaking change",
            (Severity::Breaking, _) => "breaking changes",
            (Severity::Warning, 1) => "warning",
            (Severity::Warning, _) => "warnings",
            (Severity::Info, 1) => "update",
            (Severity::Info, _) => "updates",
        };
        let (title, lines): (String, Vec<String>) = if let [entry] = entries {
            let Headline { lead, detail } = entry.headline();
            (format!("{}: {}", entry.source, name(entry.verdict.severity, 1)), vec![lead, detail])
        } else {
            let counts = entries.chunk_by(|a, b| a.verdict.severity == b.verdict.severity);
            let counts =
                counts.map(|alike| format!("{} {}", alike.len(), name(alike[0].verdict.severity, alike.len())));
            let more = (entries.len() > LISTED).then(|| format!("and {} more", entries.len() - LISTED));
            (
                counts.collect::<Vec<_>>().join(", "),
                entries.iter().take(LISTED).map(Entry::one_line).chain(more).collect(),
            )
        };
        Some(Alert {
            title,
            body: lines.join("\n").trim_end().to_owned(),
            is_urgent: first.verdict.severity == Severity::Breaking,
            opens: Place::Entry(first.id.clone()),
        })
    }
}

impl Engine {
    /// Shows what is due. Quiet hours and a pause leave it where it is, so it is shown when they end.
    pub(crate) fn deliver(&self, notifier: &dyn Notifier) -> Result<()> {
        let preferences = self.preferences()?;
        let is_quiet = preferences.quiet_hours.is_some_and(|quiet| quiet.contain(self.local_now().time()));
        if is_quiet || self.paused_until()?.is_some() {
            return Ok(());
        }
        self.announce_entries(notifier, preferences.threshold)?;
        preferences.digest_at.map_or(Ok(()), |at| self.announce_digest(notifier, at))
    }

    /// Alerts are marked afterwards, so a crash repeats one and loses none.
    fn announce_entries(&self, notifier: &dyn Notifier, threshold: Severity) -> Result<()> {
        let now = self.now();
        let due = || self.store.read(|db| db.due_alerts(DESKTOP, threshold, now));
        let Some(oldest) = due()?.first().map(|alert| alert.due_at) else { return Ok(()) };
        if now.duration_since(oldest) < LONGEST_WAIT && self.store.try_lock(ROUND_LOCK)?.is_none() {
            return Ok(());
        }
        // The round may have ended, with more, since the first look.
        let (alerts, keys): (Vec<_>, Vec<_>) = due()?.into_iter().map(|alert| (alert.id, alert.entry)).unzip();
        let entries = self.store.read(|db| db.entries(&keys.into_iter().flatten().collect::<Vec<_>>()))?;
        let entries: Vec<Entry> = entries.into_iter().map(|(_, entry)| entry).collect();
        let shown = Alert::of(&entries).map_or(Ok(()), |alert| notifier.notify(&alert));
        self.store.write(|db| match shown {
            Ok(()) => db.mark_delivered(&alerts, now),
            Err(_) => db.postpone_alerts(&alerts, now + RETRY_AFTER),
        })?;
        shown
    }

    /// Up to Thursday the news is the week that has ended, and from Friday the one that is ending.
    fn announce_digest(&self, notifier: &dyn Notifier, at: DigestTime) -> Result<()> {
        let time_in = |week: Week| week.day(at.weekday).to_datetime(Time::new(at.hour, 0, 0, 0).unwrap_or_default());
        let (now, present) = (self.local_now(), Week::of(self.today()));
        let due_in = if time_in(present) <= now { present } else { present.plus(-1) };
        let week = if at.weekday <= 4 { due_in.plus(-1) } else { due_in };

        let (last, retry_at): (Option<Week>, Option<jiff::Timestamp>) =
            self.store.read(|db| db.setting(LAST_ANNOUNCED))?;
        if last >= Some(week) || retry_at > Some(self.now()) {
            return Ok(());
        }
        // Someone who has just set the app up has no week to look back on.
        let (zone, sources) = (self.clock.zone(), self.store.read(|db| db.sources())?);
        let was_watching =
            sources.iter().filter_map(|it| it.baseline_at).any(|since| zone.to_datetime(since) < time_in(due_in));
        let shown = if was_watching {
            let body = self.digest(Some(week))?.summary();
            notifier.notify(&Alert {
                title: "Your weekly digest".into(),
                body,
                is_urgent: false,
                opens: Place::Digest(Some(week)),
            })
        } else {
            Ok(())
        };
        let state = if shown.is_ok() { (Some(week), None) } else { (last, Some(self.now() + RETRY_AFTER)) };
        self.store.write(|db| db.save_setting(LAST_ANNOUNCED, &state))?;
        shown
    }
}
