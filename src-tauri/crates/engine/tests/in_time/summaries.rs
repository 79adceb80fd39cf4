use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU16, AtomicUsize, Ordering::SeqCst};

use serde_json::json;
use triage_engine::{Engine, EntryQuery, LlmEdit};

use crate::servers::serve;
use crate::world::{World, until};

/// A model that answers with a status that the test sets, and an entry whose summary it has been asked for once.
async fn set_up(status: u16) -> (Arc<World>, Arc<(AtomicU16, AtomicUsize)>) {
    let (world, model) = (World::new(), Arc::new((AtomicU16::new(status), AtomicUsize::new(0))));
    let (acme, served) = (world.watch("Acme").await, model.clone());
    let base_url = serve(move |_| {
        served.1.fetch_add(1, SeqCst);
        Some(format!(
            "{} Said\r\n\r\n{}",
            served.0.load(SeqCst),
            json!({"choices": [{"message": {"content": "Fine."}}]})
        ))
    });
    world.engine().edit_llm(LlmEdit { enabled: Some(true), base_url: Some(base_url), ..LlmEdit::default() }).unwrap();
    acme.publish("The v1 API is deprecated");
    world.step(60).await;
    (world, model)
}

/// Starts anew each time, which skips the pause after a failure.
async fn fail(engine: &Engine, times: usize) {
    for _ in 0..times {
        let failed = AtomicBool::new(false);
        tokio::select! {
            () = engine.keep_asking_model(|_| failed.store(true, SeqCst)) => {}
            () = until(|| failed.load(SeqCst)) => {}
        }
    }
}

async fn wait_for_summary(engine: &Engine, title: &str) {
    let query = EntryQuery { text: Some(format!("\"{title}\"")), ..EntryQuery::default() };
    tokio::select! {
        () = engine.keep_asking_model(drop) => {}
        () = until(|| engine.search(&query, None, 1).unwrap().entries[0].entry.llm_summary.is_some()) => {}
    }
}

#[tokio::test]
async fn a_refused_key_and_the_daily_cap_use_none_of_an_entrys_tries() {
    let (world, model) = set_up(401).await;
    let engine = world.engine();
    fail(&engine, 3).await;
    model.0.store(200, SeqCst);
    wait_for_summary(&engine, "v1 API").await;

    engine.edit_llm(LlmEdit { daily_cap: Some(1), ..LlmEdit::default() }).unwrap();
    world.watch("Other").await.publish("The v2 API is deprecated");
    world.step(60).await;
    fail(&engine, 3).await;
    world.jump(24 * 60);
    wait_for_summary(&engine, "v2 API").await;
}

#[tokio::test]
async fn an_entry_that_the_model_refuses_is_tried_three_times() {
    let (world, model) = set_up(400).await;
    let engine = world.engine();
    fail(&engine, 2).await;
    model.0.store(200, SeqCst);
    world.watch("Other").await.publish("The v2 API is deprecated");
    world.step(60).await;
    wait_for_summary(&engine, "v2 API").await;
    assert_eq!(model.1.load(SeqCst), 4);
}
