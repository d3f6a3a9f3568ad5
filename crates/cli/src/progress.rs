//! Progress on standard error. indicatif draws nothing unless that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar of `length` steps that clears itself when dropped.
pub(crate) fn bar(template: &str, length: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length)
        .with_style(style.progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear)
}

/// Advances a bar, but shows it only once the job has proved to be a long one.
pub(crate) fn advance(bar: &ProgressBar, steps: u64) {
    if bar.elapsed() > Duration::from_millis(500) {
        bar.inc(steps);
    }
}
