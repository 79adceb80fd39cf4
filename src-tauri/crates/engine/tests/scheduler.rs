//! The scheduler, on a clock that the test sets, against a real store and a server on loopback.

#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use triage_engine::{Alert, Clock, Code, Engine, Environment, Error, NewSource, Notifier, Result, Settings};

/// The clock, the desktop and the publisher.
#[derive(Default)]
struct World {
    now: Mutex<Timestamp>,
    clock_readings: AtomicUsize,
    notifications_fail: AtomicBool,
    refusals: AtomicUsize,
    shown: Mutex<Vec<String>>,
    titles: Mutex<Vec<&'static str>>,
    requests: AtomicUsize,
}

impl Clock for World {
    fn now(&self) -> Timestamp {
        self.clock_readings.fetch_add(1, SeqCst);
        *self.now.lock().unwrap()
    }
}

impl Notifier for World {
    fn notify(&self, alert: &Alert) -> Result<()> {
        if self.notifications_fail.load(SeqCst) {
            self.refusals.fetch_add(1, SeqCst);
            return Err(Error::new(Code::Notification, "No daemon."));
        }
        self.shown.lock().unwrap().push(alert.body.clone());
        Ok(())
    }
}

impl World {
    fn serve(self: Arc<World>) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .for_each(drop);
                let items: String =
                    self.titles.lock().unwrap().iter().map(|it| format!("<item><title>{it}</title></item>")).collect();
                self.requests.fetch_add(1, SeqCst);
                write!(stream, "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n<rss><channel>{items}</channel></rss>")
                    .unwrap();
            }
        });
        url
    }

    /// Moves the clock on, and waits until the scheduler has been all the way round since.
    async fn pass(&self, minutes: i64) {
        *self.now.lock().unwrap() += SignedDuration::from_mins(minutes);
        let readings = self.clock_readings.load(SeqCst);
        until(|| self.clock_readings.load(SeqCst) >= readings + 4).await;
    }
}

async fn until(condition: impl Fn() -> bool) {
    let wait = async {
        while !condition() {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(60), wait).await.unwrap();
}

#[tokio::test]
async fn a_source_is_checked_hourly_by_one_scheduler_and_a_refused_alert_is_tried_again() {
    let (world, folder) = (Arc::new(World::default()), tempfile::tempdir().unwrap());
    let open = || {
        Engine::open(Environment {
            data_dir: Some(folder.path().into()),
            clock: world.clone(),
            ..Environment::default()
        })
        .unwrap()
    };
    let engine = open();
    world.titles.lock().unwrap().push("Old tokens are removed");
    engine
        .add_source(&NewSource { settings: Settings::for_target(&world.clone().serve()), ..NewSource::default() })
        .unwrap();
    for scheduler in [open(), open()] {
        let notifier = world.clone();
        tokio::spawn(async move { scheduler.keep_checking(notifier, drop).await });
    }
    until(|| engine.sources().unwrap()[0].last_checked_at.is_some()).await;

    world.titles.lock().unwrap().push("The v1 API is deprecated");
    world.notifications_fail.store(true, SeqCst);
    world.pass(59).await;
    assert_eq!(world.requests.load(SeqCst), 1);
    world.pass(1).await;
    until(|| world.refusals.load(SeqCst) == 1).await;
    assert_eq!(world.requests.load(SeqCst), 2);

    world.notifications_fail.store(false, SeqCst);
    world.pass(1).await;
    world.pass(1).await;
    assert_eq!(*world.shown.lock().unwrap(), ["The v1 API is deprecated"]);
}
