//! A line on the terminal while one program takes long.

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::OnceLock;
use std::time::Duration;
use tickproof_algebra::budget::progress::{Monitor, Stage};

/// It appears at the first report, only if standard error is a terminal, and leaves no trace.
#[derive(Default)]
pub struct Spinner(OnceLock<ProgressBar>);

impl Monitor for Spinner {
    fn report(&self, stage: Stage, count: usize) {
        let spinner = self.0.get_or_init(|| {
            let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}").expect("the template is valid");
            let spinner = ProgressBar::new_spinner().with_style(style);
            if !spinner.is_hidden() {
                spinner.enable_steady_tick(Duration::from_millis(120));
            }
            spinner
        });
        let doing = match stage {
            Stage::Searching => return spinner.set_message(format!("no bound yet: searching further, round {count}")),
            Stage::Listing => "listing",
            Stage::Solving => "solving",
            Stage::Checking => "certifying",
        };
        spinner.set_message(format!("{doing} {} states", HumanCount(count as u64)));
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.get().inspect(|spinner| spinner.finish_and_clear());
    }
}
