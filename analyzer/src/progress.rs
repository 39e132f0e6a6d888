//! Telling a front end how long work is getting on.

use std::sync::OnceLock;

/// Work on fewer states than this is over before anyone could read of it.
const STATES_PER_REPORT: usize = 4_096;

/// What is being done with a table of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The states are being listed.
    Listing,
    /// Their equations are being solved.
    Solving,
    /// The table is done, and the certificate remains to be written and checked.
    Checking,
}

static LISTENER: OnceLock<fn(Stage, usize)> = OnceLock::new();

/// Has the listener called with each stage and its number of states. Only the first listener counts.
pub fn listen(listener: fn(Stage, usize)) {
    _ = LISTENER.set(listener);
}

pub(crate) fn report(stage: Stage, states: usize) {
    let is_due = states >= STATES_PER_REPORT && (stage != Stage::Listing || states.is_multiple_of(STATES_PER_REPORT));
    if let Some(listener) = LISTENER.get().filter(|_| is_due) {
        listener(stage, states);
    }
}
