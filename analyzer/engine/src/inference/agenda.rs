//! Iterative deepening on work. Round 0 takes the first answer to each question. Later rounds improve answers, and
//! each doubles what an attempt may spend. A round is followed by another only if it has put something off.

use std::cell::Cell;
use tickproof_algebra::budget::work;

/// The work of one attempt at a first answer, in round 0.
const FINDING_WORK: u64 = 1_500_000;
/// The work of one attempt to improve a template's answer, in any later round.
pub const IMPROVING_WORK: u64 = 800_000;
/// Probing a loop gets one part in this many of an attempt.
const PROBING_SHARE: u64 = 6;

#[derive(Default)]
pub struct Agenda {
    round: Cell<u32>,
    /// How often something has been put off to a later round.
    deferrals: Cell<usize>,
}

impl Agenda {
    pub fn round(&self) -> u32 {
        self.round.get()
    }

    pub(super) fn start_next_round(&self) {
        self.round.set(self.round() + 1);
    }

    /// From now on each question takes its first answer again.
    pub fn go_back_to_first_answers(&self) {
        self.round.set(0);
    }

    /// The work of one attempt at a first answer.
    pub fn allowance(&self) -> u64 {
        FINDING_WORK << self.round()
    }

    /// Whether to look for a better answer than one that is at hand. Ask this last: a no costs a further round.
    pub fn improves(&self) -> bool {
        if self.round() == 0 {
            self.defer();
        }
        self.round() > 0
    }

    pub fn defer(&self) {
        self.deferrals.set(self.deferrals.get() + 1);
    }

    /// The result, and whether a later round might give a better one.
    pub fn watch<T>(&self, run: impl FnOnce() -> T) -> (T, bool) {
        let earlier = self.deferrals.get();
        (run(), self.deferrals.get() > earlier)
    }

    /// Runs an attempt, or puts it off if it takes more than this round allows.
    pub fn attempt<T>(&self, run: impl FnOnce() -> T) -> Option<T> {
        self.within(self.allowance(), run)
    }

    /// The same for a probe, which should be far cheaper.
    pub fn probe<T>(&self, run: impl FnOnce() -> T) -> Option<T> {
        self.within(self.allowance() / PROBING_SHARE, run)
    }

    /// The same with another allowance.
    pub fn within<T>(&self, allowance: u64, run: impl FnOnce() -> T) -> Option<T> {
        let end = work::spent() + allowance;
        let result = work::attempt(allowance, run).ok();
        // No more work helps a term that has outgrown a limit.
        if result.is_none() && (work::spent() > end || work::check().is_err()) {
            self.defer();
        }
        result
    }
}
