//! The clock, the desktop and the publishers.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::tz::{TimeZone, offset};
use jiff::{SignedDuration, Timestamp};
use tempfile::TempDir;
use triage_engine::{Alert, Clock, Code, Engine, Environment, Error, NewSource, Notifier, Result, Settings};

pub(crate) struct World {
    now: Mutex<Timestamp>,
    /// How many times the scheduler has woken, and when it last read the clock.
    ticks: Mutex<(usize, Instant)>,
    folder: TempDir,
    pub(crate) notifications_fail: AtomicBool,
    pub(crate) refusals: AtomicUsize,
    pub(crate) shown: Mutex<Vec<Alert>>,
}

/// A feed on loopback.
#[derive(Default)]
pub(crate) struct Publisher {
    titles: Mutex<Vec<&'static str>>,
    pub(crate) requests: AtomicUsize,
    pub(crate) is_down: AtomicBool,
    /// It answers every conditional request with "not modified".
    pub(crate) is_stuck: AtomicBool,
    /// It answers only when nobody holds this.
    pub(crate) gate: tokio::sync::Mutex<()>,
}

impl Clock for World {
    fn now(&self) -> Timestamp {
        let mut ticks = self.ticks.lock().unwrap();
        *ticks = (ticks.0 + usize::from(ticks.1.elapsed() > Duration::from_millis(400)), Instant::now());
        *self.now.lock().unwrap()
    }

    fn zone(&self) -> TimeZone {
        TimeZone::fixed(offset(9))
    }
}

impl Notifier for World {
    fn notify(&self, alert: &Alert) -> Result<()> {
        if self.notifications_fail.load(SeqCst) {
            self.refusals.fetch_add(1, SeqCst);
            return Err(Error::new(Code::Notification, "No daemon."));
        }
        self.shown.lock().unwrap().push(alert.clone());
        Ok(())
    }
}

impl World {
    /// It is noon on Wednesday, 4 March 2026, nine hours east of Greenwich.
    pub(crate) fn new() -> Arc<World> {
        Arc::new(World {
            now: Mutex::new("2026-03-04T12:00+09:00".parse().unwrap()),
            ticks: Mutex::new((0, Instant::now())),
            folder: tempfile::tempdir().unwrap(),
            notifications_fail: AtomicBool::default(),
            refusals: AtomicUsize::default(),
            shown: Mutex::default(),
        })
    }

    pub(crate) fn engine(self: &Arc<World>) -> Engine {
        let data_dir = Some(self.folder.path().into());
        Engine::open(Environment { data_dir, clock: self.clone(), ..Environment::default() }).unwrap()
    }

    pub(crate) fn start_scheduler(self: &Arc<World>) {
        let (engine, notifier): (_, Arc<dyn Notifier>) = (self.engine(), self.clone());
        tokio::spawn(async move { engine.keep_checking(Some(notifier), drop).await });
    }

    /// An hourly source that has had its first check.
    pub(crate) async fn watch(self: &Arc<World>, name: &str) -> Arc<Publisher> {
        let publisher = Arc::new(Publisher::default());
        publisher.publish("Old tokens are removed");
        let settings = Settings::for_target(&publisher.clone().serve());
        self.engine()
            .add_source(&NewSource {
                name: Some(name.into()),
                settings,
                schedule: "hourly".parse().ok(),
                ..NewSource::default()
            })
            .unwrap();
        self.engine().check(&[name.into()], drop).await.unwrap();
        publisher
    }

    pub(crate) fn present(&self) -> Timestamp {
        *self.now.lock().unwrap()
    }

    pub(crate) fn jump(&self, minutes: i64) {
        *self.now.lock().unwrap() += SignedDuration::from_mins(minutes);
    }

    /// Moves the clock on, and waits until the scheduler has been all the way round since.
    pub(crate) async fn pass(&self, minutes: i64) {
        self.jump(minutes);
        let ticks = || self.ticks.lock().unwrap().0;
        let before = ticks();
        until(|| ticks() >= before + 2).await;
    }

    /// Waits for a notification, and takes the title and the body of each so far.
    pub(crate) async fn notifications(&self) -> Vec<String> {
        until(|| !self.is_silent()).await;
        self.shown.lock().unwrap().drain(..).map(|alert| format!("{}\n{}", alert.title, alert.body)).collect()
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.shown.lock().unwrap().is_empty()
    }
}

impl Publisher {
    pub(crate) fn publish(&self, title: &'static str) {
        self.titles.lock().unwrap().push(title);
    }

    fn serve(self: Arc<Publisher>) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head: String =
                    BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
                drop(self.gate.blocking_lock());
                let items: String =
                    self.titles.lock().unwrap().iter().map(|it| format!("<item><title>{it}</title></item>")).collect();
                self.requests.fetch_add(1, SeqCst);
                let answer =
                    match (self.is_down.load(SeqCst), self.is_stuck.load(SeqCst) && head.contains("if-none-match")) {
                        (true, _) => "503 Down\r\n\r\n".to_owned(),
                        (_, true) => "304 Same\r\n\r\n".to_owned(),
                        _ => format!("200 OK\r\nETag: \"1\"\r\n\r\n<rss><channel>{items}</channel></rss>"),
                    };
                write!(stream, "HTTP/1.0 {answer}").unwrap();
            }
        });
        url
    }
}

pub(crate) async fn until(condition: impl Fn() -> bool) {
    let wait = async {
        while !condition() {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(60), wait).await.unwrap();
}
