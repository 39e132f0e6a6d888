//! A line on the terminal while one program's states are listed, solved and checked.

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::OnceLock;
use std::time::Duration;
use tickproof::progress::{self, Stage};

/// It is made at the first report, so a quick analysis pays nothing. It draws only when standard error is a terminal.
static SPINNER: OnceLock<ProgressBar> = OnceLock::new();

/// Does the work with its progress shown, and leaves no trace of that.
pub fn shown<T>(work: impl FnOnce() -> T) -> T {
    // The trace of `--verbose` says the same, and would be drawn over.
    if !tracing::enabled!(tracing::Level::DEBUG) {
        progress::listen(show);
    }
    let result = work();
    SPINNER.get().inspect(|spinner| spinner.finish_and_clear());
    result
}

fn show(stage: Stage, states: usize) {
    let spinner = SPINNER.get_or_init(|| {
        let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}").expect("the template is valid");
        let spinner = ProgressBar::new_spinner().with_style(style);
        if !spinner.is_hidden() {
            spinner.enable_steady_tick(Duration::from_millis(120));
        }
        spinner
    });
    let doing = match stage {
        Stage::Listing => "listing",
        Stage::Solving => "solving",
        _ => "certifying",
    };
    spinner.set_message(format!("{doing} {} states", HumanCount(states as u64)));
}
