//! Counted work. Every search is bounded by it, so results do not depend on the machine's speed.
//!
//! The meter is per thread because polynomial arithmetic feeds it. Once it runs out, arithmetic
//! may return early with a meaningless result, so a result counts only if [`check`] then passes.

use std::cell::Cell;
use std::time::Instant;

/// The allowance has run out. One unit is roughly one operation on a monomial or an LP entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static ATTEMPT_END: Cell<u64> = const { Cell::new(u64::MAX) };
    static PHASE_END: Cell<u64> = const { Cell::new(u64::MAX) };
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Starts a phase of the analysis with a fresh allowance.
pub fn begin_phase(allowance: u64, deadline: Option<Instant>) {
    SPENT.set(0);
    ATTEMPT_END.set(u64::MAX);
    PHASE_END.set(allowance);
    DEADLINE.set(deadline);
}

pub fn spend(units: usize) {
    SPENT.set(SPENT.get().saturating_add(units as u64));
}

pub fn spent() -> u64 {
    SPENT.get()
}

/// Ends the current attempt, whatever is left of its allowance.
pub fn abandon() {
    spend(1);
    ATTEMPT_END.set(0);
}

/// Whether the counted allowance has run out. Cheap enough for inner loops.
pub fn is_spent() -> bool {
    SPENT.get() > ATTEMPT_END.get().min(PHASE_END.get())
}

pub fn past_deadline() -> bool {
    DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline)
}

pub fn check() -> Result<(), Exhausted> {
    if is_spent() || past_deadline() { Err(Exhausted) } else { Ok(()) }
}

/// Runs an attempt on an allowance of its own, which the enclosing attempt does not pay for.
pub fn attempt<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    check()?;
    let (start, outer_end) = (spent(), ATTEMPT_END.get());
    ATTEMPT_END.set(start.saturating_add(allowance));
    let result = run();
    let result = check().map(|()| result);
    ATTEMPT_END.set(outer_end.saturating_add(spent() - start));
    result
}
