//! A line on the terminal while one program's states are listed, solved and checked.

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::OnceLock;
use std::time::Duration;
use tickproof_algebra::budget::progress::{Monitor, Stage};

/// It appears at the first report, only if standard error is a terminal, and leaves no trace.
#[derive(Default)]
pub struct Spinner(OnceLock<ProgressBar>);

impl Monitor for Spinner {
    fn report(&self, stage: Stage, states: usize) {
        let spinner = self.0.get_or_init(|| {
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
            Stage::Checking => "certifying",
        };
        spinner.set_message(format!("{doing} {} states", HumanCount(states as u64)));
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.get().inspect(|spinner| spinner.finish_and_clear());
    }
}
