use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use jiff::Timestamp;
use triage_reader::{Body, Entry, Kind, Reading};

use super::*;
use crate::check::{Gathered, Job, Occasion, Visit};
use crate::store::SourceRow;
use crate::verdicts::outdate_checks;
use crate::{Clock, EntryQuery, Environment, Schedule, Settings};

#[derive(Default)]
struct Unsound(AtomicBool);

impl Clock for Unsound {
    fn now(&self) -> Timestamp {
        assert!(!self.0.swap(false, Ordering::Relaxed), "a fault in the commit");
        Timestamp::now()
    }
}

fn source(engine: &Engine, name: &str) -> SourceRow {
    let settings = Settings::for_target("http://127.0.0.1/");
    engine.store.write(|db| db.insert_source(name, &settings, &Schedule::MANUAL, None)).unwrap()
}

/// It has found one entry, whose title is the source's name.
fn check(engine: &Engine, source: &SourceRow, text: &str) -> Ready {
    let body = Body { text: text.into(), ..Body::default() };
    let reading = Reading::new(Kind::Feed, vec![Entry { title: source.name.clone(), body, ..Entry::default() }]);
    let visits = vec![Visit::of_file("http://127.0.0.1/".parse().unwrap(), reading)];
    let (job, gathered) = (Job::stored(source.clone(), Occasion::Asked), Gathered { visits, ..Gathered::default() });
    Ready::judge(&engine.store, job, Arc::new(gathered), (Timestamp::now(), Instant::now())).unwrap()
}

/// How many new entries each has, or `None` if it is to be judged again.
async fn commit_together<const N: usize>(engine: &Engine, checks: [Ready; N]) -> Vec<Option<usize>> {
    let outcomes = join_all(checks.map(|check| engine.commit_in_batch(check))).await;
    outcomes.into_iter().map(|outcome| Some(outcome.unwrap()?.news.len())).collect()
}

fn found(engine: &Engine, word: &str) -> usize {
    engine.count_entries(&EntryQuery { text: Some(word.into()), ..EntryQuery::default() }).unwrap()
}

#[tokio::test]
async fn an_outdated_check_is_left_out_and_the_others_are_stored_and_indexed() {
    let engine = Engine::without_store(Environment::default()).unwrap();
    let sources = ["Ash", "Beech", "Cedar"].map(|name| source(&engine, name));
    let checks = sources.each_ref().map(|source| check(&engine, source, "Leaves"));
    engine.store.write(|db| outdate_checks(db, sources[1].id, None)).unwrap();

    assert_eq!(commit_together(&engine, checks).await, [Some(1), None, Some(1)]);
    assert_eq!(["ash", "beech", "cedar", "leaves"].map(|word| found(&engine, word)), [1, 0, 1, 2]);
}

#[tokio::test]
async fn after_a_panic_in_their_batch_checks_are_written_one_by_one() {
    let clock = Arc::new(Unsound::default());
    let engine = Engine::without_store(Environment { clock: clock.clone(), ..Environment::default() }).unwrap();
    let checks = ["Ash", "Beech"].map(|name| check(&engine, &source(&engine, name), "Leaves"));
    clock.0.store(true, Ordering::Relaxed);

    assert_eq!(commit_together(&engine, checks).await, [Some(1), Some(1)]);
    assert_eq!((clock.0.load(Ordering::Relaxed), found(&engine, "leaves")), (false, 2));
}

#[tokio::test]
async fn a_check_that_was_given_up_is_not_written_and_holds_up_no_later_one() {
    let engine = Engine::without_store(Environment::default()).unwrap();
    let ash = source(&engine, "Ash");
    let writing = engine.batch.writing.lock().await;
    let given_up = engine.commit_in_batch(check(&engine, &ash, "Leaves"));
    assert!(tokio::time::timeout(Duration::from_millis(20), given_up).await.is_err());
    drop(writing);

    assert_eq!(commit_together(&engine, [check(&engine, &ash, "Buds")]).await, [Some(1)]);
    assert_eq!(["leaves", "buds"].map(|word| found(&engine, word)), [0, 1]);
}

#[tokio::test]
async fn nothing_is_read_while_a_full_batch_waits_for_the_store() {
    let engine = Engine::without_store(Environment::default()).unwrap();
    let large = check(&engine, &source(&engine, "Ash"), &" ".repeat(FULL));
    let has_room = async || tokio::time::timeout(Duration::from_millis(20), engine.batch.wait_for_room()).await.is_ok();
    let writing = engine.batch.writing.lock().await;
    let meanwhile = async {
        tokio::task::yield_now().await;
        (has_room().await, drop(writing)).0
    };

    let (outcomes, had_room) = tokio::join!(commit_together(&engine, [large]), meanwhile);
    assert_eq!((outcomes, had_room, has_room().await), (vec![Some(1)], false, true));
}

#[tokio::test]
async fn of_two_checks_of_one_source_the_second_is_judged_again() {
    let engine = Engine::without_store(Environment::default()).unwrap();
    let ash = source(&engine, "Ash");
    let twins = [(); 2].map(|()| check(&engine, &ash, "Leaves"));
    assert_eq!((commit_together(&engine, twins).await, found(&engine, "leaves")), (vec![Some(1), None], 1));
}

#[tokio::test]
async fn a_check_that_the_store_refuses_fails_alone() {
    let folder = tempfile::tempdir().unwrap();
    let engine = Engine::open(Environment { data_dir: Some(folder.path().into()), ..Environment::default() }).unwrap();
    let refusal =
        "CREATE TRIGGER no BEFORE INSERT ON entries WHEN new.title = 'Beech' BEGIN SELECT raise(ABORT, 'no'); END";
    rusqlite::Connection::open(folder.path().join("changelog-triage.db")).unwrap().execute(refusal, []).unwrap();
    let checks = ["Ash", "Beech", "Cedar"].map(|name| check(&engine, &source(&engine, name), "Leaves"));

    let outcomes = join_all(checks.map(|check| engine.commit_in_batch(check))).await;
    let faults: Vec<_> = outcomes.into_iter().map(|outcome| Some(outcome.err()?.code)).collect();
    assert_eq!((faults, found(&engine, "leaves")), (vec![None, Some(Code::Store), None], 2));
}
