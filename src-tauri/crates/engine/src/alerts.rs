//! Delivers what checks have queued in the outbox.

use jiff::SignedDuration;

use crate::Engine;
use crate::entries::Entry;
use crate::error::Result;

pub(crate) const DESKTOP: &str = "desktop";
const RETRY_AFTER: SignedDuration = SignedDuration::from_secs(30);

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
    /// The id of the entry that a click opens.
    pub entry_id: String,
}

impl Alert {
    /// Several entries make one alert, not a storm.
    fn of(entries: &[Entry]) -> Option<Alert> {
        const LISTED: usize = 4;

        let first = entries.first()?;
        let (title, body) = if let [entry] = entries {
            let evidence = entry.verdict.evidence.as_deref().filter(|evidence| *evidence != entry.title);
            let lines: Vec<String> =
                [Some(entry.title.as_str()), evidence].into_iter().flatten().map(shortened).collect();
            (format!("{}: breaking change", entry.source), lines)
        } else {
            let listed =
                entries.iter().take(LISTED).map(|entry| shortened(&format!("{}: {}", entry.source, entry.title)));
            let more = (entries.len() > LISTED).then(|| format!("and {} more", entries.len() - LISTED));
            (format!("{} breaking changes", entries.len()), listed.chain(more).collect())
        };
        Some(Alert { title, body: body.join("\n"), entry_id: first.id.clone() })
    }
}

fn shortened(line: &str) -> String {
    line.char_indices().nth(200).map_or_else(|| line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}

impl Engine {
    /// Shows the desktop alerts that are due. They are marked afterwards, so a crash repeats one and loses none.
    pub(crate) fn deliver(&self, notifier: &dyn Notifier) -> Result<()> {
        let now = self.now();
        let (alerts, keys): (Vec<_>, Vec<_>) = self.store.read(|db| db.due_alerts(DESKTOP, now))?.into_iter().unzip();
        if alerts.is_empty() {
            return Ok(());
        }
        let entries = self.store.read(|db| db.entries(&keys.into_iter().flatten().collect::<Vec<_>>()))?;
        let entries: Vec<Entry> = entries.into_iter().map(|(_, entry)| entry).collect();
        let shown = Alert::of(&entries).map_or(Ok(()), |alert| notifier.notify(&alert));
        self.store.write(|db| match shown {
            Ok(()) => db.mark_delivered(&alerts, now),
            Err(_) => db.postpone_alerts(&alerts, now + RETRY_AFTER),
        })?;
        shown
    }
}
