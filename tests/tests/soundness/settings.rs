//! What the environment says of a run.

use std::ops::Range;
use std::time::Duration;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// The seeds of the programs to generate.
pub fn seeds(default_count: u64) -> Range<u64> {
    let first = setting("TICKPROOF_SEED").unwrap_or(0);
    first..first + setting("TICKPROOF_PROGRAMS").unwrap_or(default_count)
}

/// The time for one search. A few generated programs would otherwise take minutes to give up on.
pub fn timeout() -> Duration {
    Duration::from_millis(setting("TICKPROOF_MILLISECONDS").unwrap_or(1000))
}
