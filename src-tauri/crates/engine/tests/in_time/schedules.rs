use std::sync::atomic::Ordering::SeqCst;

use triage_engine::{Engine, Health};

use crate::world::{World, until};

fn checks(engine: &Engine) -> usize {
    engine.status(Some("Acme")).unwrap().sources[0].checks.as_ref().unwrap().len()
}

#[tokio::test]
async fn after_a_long_sleep_each_source_runs_once_and_a_clock_that_is_set_back_stalls_none() {
    let world = World::new();
    let (acme, other, engine) = (world.watch("Acme").await, world.watch("Other").await, world.engine());
    let requests = || [&acme, &other].map(|publisher| publisher.requests.load(SeqCst));
    world.jump(3 * 24 * 60);
    assert_eq!(engine.status(None).unwrap().status, Health::Stale);

    world.start_scheduler();
    until(|| engine.status(None).unwrap().status == Health::Healthy).await;
    world.pass(0).await;
    assert_eq!(requests(), [2, 2]);

    world.jump(-365 * 24 * 60);
    until(|| requests() == [3, 3]).await;
}

#[tokio::test]
async fn a_failing_source_is_tried_ever_less_often_goes_stale_and_recovers() {
    let world = World::new();
    let (acme, engine) = (world.watch("Acme").await, world.engine());
    let wait = || engine.source("Acme").unwrap().next_run_at.unwrap().duration_since(world.present()).as_mins();
    world.start_scheduler();
    acme.is_down.store(true, SeqCst);

    for (count, least) in [(2, 5), (3, 10), (4, 20)] {
        world.jump(wait() + 1);
        until(|| checks(&engine) == count).await;
        assert!((least..=least * 6 / 5).contains(&wait()), "{}", wait());
    }
    assert_eq!(engine.status(None).unwrap().status, Health::Degraded);
    world.jump(25 * 60);
    until(|| checks(&engine) == 5).await;
    assert_eq!(engine.status(None).unwrap().status, Health::Stale);

    acme.is_down.store(false, SeqCst);
    world.jump(wait() + 1);
    until(|| checks(&engine) == 6).await;
    assert_eq!((engine.status(None).unwrap().status, wait()), (Health::Healthy, 60));
}

#[tokio::test]
async fn a_server_that_always_answers_not_modified_is_asked_outright_after_three_days() {
    let world = World::new();
    let (acme, engine) = (world.watch("Acme").await, world.engine());
    acme.is_stuck.store(true, SeqCst);
    acme.publish("The v1 API is deprecated");
    let mut found = Vec::new();
    for _ in 0..3 {
        world.jump(25 * 60);
        found.push(engine.check(&[], drop).await.unwrap().total_new_entries);
    }
    assert_eq!(found, [0, 0, 1]);
}
