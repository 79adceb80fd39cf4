//! The progress bar. It draws on standard error, and only if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use triage_engine::Progress;

/// The bar is cleared when the callback is dropped.
pub(crate) fn bar() -> impl Fn(Progress) {
    let style =
        ProgressStyle::with_template("{spinner:.cyan} Checking {bar:30.cyan/dim} {pos}/{len} sources, {elapsed}");
    let bar = ProgressBar::no_length()
        .with_style(style.expect("the template is valid").progress_chars("━╸─"))
        .with_finish(ProgressFinish::AndClear);
    move |Progress { done, total }| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        match done {
            _ if done == total => bar.finish_and_clear(),
            0 => bar.enable_steady_tick(Duration::from_millis(100)),
            _ => {}
        }
    }
}
