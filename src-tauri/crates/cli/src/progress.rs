//! The progress bar. It draws on standard error, and only if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use triage_engine::Progress;

pub(crate) struct Bar(ProgressBar);

impl Bar {
    pub(crate) fn new() -> Bar {
        let style =
            ProgressStyle::with_template("{spinner:.cyan} Checking {bar:30.cyan/dim} {pos}/{len} sources, {elapsed}");
        let bar = ProgressBar::no_length().with_style(style.expect("the template is valid").progress_chars("━╸─"));
        Bar(bar.with_finish(ProgressFinish::AndClear))
    }

    /// The bar is cleared when the callback is dropped.
    pub(crate) fn into_callback(self) -> impl Fn(Progress) {
        move |Progress { done, total }| {
            self.0.set_length(total as u64);
            self.0.set_position(done as u64);
            match done {
                _ if done == total => self.0.finish_and_clear(),
                0 => self.0.enable_steady_tick(Duration::from_millis(100)),
                _ => {}
            }
        }
    }
}
