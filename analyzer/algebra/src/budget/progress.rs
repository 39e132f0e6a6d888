//! How a front end follows one call, and stops it.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

/// Work on fewer states than this is over before anyone could read of it.
const STATES_PER_REPORT: usize = 4_096;

/// What is being done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// There is no bound yet, and another round of the search begins.
    Searching,
    /// The states of a table are being listed.
    Listing,
    /// Their equations are being solved.
    Solving,
    /// The table is done, and the certificate remains to be written and checked.
    Checking,
}

/// A front end's side of one call.
pub trait Monitor {
    /// Hears of a stage, with the number of its round or of its states.
    fn report(&self, _stage: Stage, _count: usize) {}

    /// Whether the answer is no longer wanted. It is asked every few milliseconds, and a yes must last.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// The time that deadlines go by.
    fn now(&self) -> Instant {
        Instant::now()
    }
}

/// The monitor that shows nothing and never cancels.
pub struct Unattended;

impl Monitor for Unattended {}

thread_local! {
    static MONITOR: RefCell<Arc<dyn Monitor>> = RefCell::new(Arc::new(Unattended));
}

/// Puts the earlier monitor back, after a panic too.
struct Restore(Arc<dyn Monitor>);

impl Drop for Restore {
    fn drop(&mut self) {
        MONITOR.set(self.0.clone());
    }
}

/// Runs a call under this monitor.
pub fn monitored<T>(monitor: Arc<dyn Monitor>, call: impl FnOnce() -> T) -> T {
    let _restore = Restore(MONITOR.replace(monitor));
    call()
}

/// The monitor of the call that is running.
pub fn monitor() -> Arc<dyn Monitor> {
    MONITOR.with_borrow(Arc::clone)
}

/// Tells the monitor of a stage, if there are enough states to speak of.
pub fn report(stage: Stage, states: usize) {
    if states >= STATES_PER_REPORT && (stage != Stage::Listing || states.is_multiple_of(STATES_PER_REPORT)) {
        monitor().report(stage, states);
    }
}
