//! Counted work. Every search is bounded by it, so results do not depend on the machine's speed.
//!
//! The meter is per thread because polynomial arithmetic feeds it. **An operation gives its true
//! value or does not return**: when the allowance runs out, [`checkpoint`] unwinds to the nearest
//! [`attempt`] or [`phase`], which gives [`Exhausted`]. No panic hook runs. So state that outlives
//! an attempt must be valid wherever arithmetic is done.

#[cfg(not(panic = "unwind"))]
compile_error!("the analyzer leaves a search by unwinding: build it with `panic = \"unwind\"`, which is the default");

use super::progress::monitor;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Instant;

/// The work between two looks at the clock inside an operation: a few milliseconds.
const POLLING_WORK: u64 = 50_000;

/// The allowance has run out. One unit is roughly one operation on a monomial or an LP entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// The count of work, and the time, at which to stop.
#[derive(Clone, Copy)]
struct Limits {
    end: u64,
    deadline: Option<Instant>,
}

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    /// The work of the phases that have ended.
    static PAST: Cell<u64> = const { Cell::new(0) };
    /// Those of the innermost attempt or phase, if there is one to unwind to.
    static LIMITS: Cell<Option<Limits>> = const { Cell::new(None) };
    /// The count at which [`checkpoint`] next looks at the limits.
    static NEXT_LOOK: Cell<u64> = const { Cell::new(0) };
}

/// Counts work that has been done.
#[inline]
pub fn spend(units: usize) {
    SPENT.set(SPENT.get().saturating_add(units as u64));
}

/// The work of the present phase so far.
#[inline]
pub fn spent() -> u64 {
    SPENT.get()
}

/// The work of all phases that have ended on this thread.
pub fn total() -> u64 {
    PAST.get()
}

/// Leaves the attempt if its work or time has run out. Cheap enough for inner loops.
#[inline]
pub fn checkpoint() {
    if spent() > NEXT_LOOK.get() && check().is_err() {
        abandon();
    }
}

/// Leaves the attempt whatever is left of its allowance, as when a term has grown too large.
#[cold]
pub fn abandon() {
    if LIMITS.get().is_some() {
        resume_unwind(Box::new(Exhausted));
    }
}

/// Whether work and time are left, and the answer is still wanted. A search asks this between its steps.
pub fn check() -> Result<(), Exhausted> {
    let Some(Limits { end, deadline }) = LIMITS.get() else { return Ok(()) };
    NEXT_LOOK.set(end.min(spent().saturating_add(POLLING_WORK)));
    let monitor = monitor();
    let is_over = spent() > end || monitor.is_cancelled() || deadline.is_some_and(|last| monitor.now() >= last);
    if is_over { Err(Exhausted) } else { Ok(()) }
}

/// Runs `run` under these limits, and then puts the earlier ones back.
fn within<T>(limits: Limits, run: impl FnOnce() -> Result<T, Exhausted>) -> Result<T, Exhausted> {
    let outer = LIMITS.replace(Some(limits));
    NEXT_LOOK.set(0);
    let result = catch_unwind(AssertUnwindSafe(run));
    LIMITS.set(outer);
    NEXT_LOOK.set(0);
    result.unwrap_or_else(|payload| if payload.is::<Exhausted>() { Err(Exhausted) } else { resume_unwind(payload) })
}

fn deadline() -> Option<Instant> {
    LIMITS.get()?.deadline
}

/// Runs a job on a meter of its own, and leaves the present meter as it was. All arithmetic
/// belongs inside one: outside, its values are true but nothing bounds it.
pub fn phase<T>(allowance: u64, deadline: Option<Instant>, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let outer_spent = SPENT.replace(0);
    let result = within(Limits { end: allowance, deadline }, || Ok(run()));
    PAST.set(PAST.get().saturating_add(SPENT.replace(outer_spent)));
    result
}

/// Runs a phase that leaves no trace on any count, so that doing it changes no result.
pub fn unrecorded<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let past = PAST.get();
    let result = phase(allowance, None, run);
    PAST.set(past);
    result
}

/// Runs a phase that has an allowance apart from the present one's. They share their deadline.
pub fn aside<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    phase(allowance, deadline(), || attempt(u64::MAX, run))?
}

/// Runs an attempt on at most this much of what is left. Every attempt around it pays for it too.
pub fn attempt<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    check()?;
    let end = spent().saturating_add(allowance).min(LIMITS.get().map_or(u64::MAX, |outer| outer.end));
    within(Limits { end, deadline: deadline() }, || {
        let result = run();
        check().map(|()| result)
    })
}
