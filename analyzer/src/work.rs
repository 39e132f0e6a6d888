//! Counted work. Every search is bounded by it, so results do not depend on the machine's speed.
//!
//! The meter is per thread because polynomial arithmetic feeds it. **An operation gives its true
//! value or does not return**: when the allowance runs out, [`checkpoint`] unwinds to the nearest
//! [`attempt`] or [`phase`], which gives [`Exhausted`]. No panic hook runs. So state that outlives
//! an attempt must be valid wherever arithmetic is done.
//!
//! A build with `panic = "abort"` cannot unwind. There an operation runs on to its true value, and
//! the next [`check`] ends the attempt. For one that would run on too long, see [`on_own_thread`].

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc;
use std::time::Instant;

/// Whether an operation can be left half way.
pub const CAN_UNWIND: bool = cfg!(panic = "unwind");

/// How far operations that cannot be left may run past the allowance: about a gigabyte of monomials.
const MOST_OVERDRAFT: u64 = 20_000_000;

/// The allowance has run out. One unit is roughly one operation on a monomial or an LP entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// The counts of work, and the time, at which to stop.
#[derive(Clone, Copy)]
struct Limits {
    attempt_end: u64,
    phase_end: u64,
    deadline: Option<Instant>,
    /// Whether an attempt or a phase is there to unwind to.
    is_enclosed: bool,
}

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    /// The work of the phases that have ended.
    static PAST: Cell<u64> = const { Cell::new(0) };
    static LIMITS: Cell<Limits> = const {
        Cell::new(Limits { attempt_end: u64::MAX, phase_end: u64::MAX, deadline: None, is_enclosed: false })
    };
    /// Tells the caller of [`on_own_thread`] that this thread has given up.
    static GIVE_UP: RefCell<Option<Box<dyn FnOnce()>>> = const { RefCell::new(None) };
}

pub fn spend(units: usize) {
    SPENT.set(SPENT.get().saturating_add(units as u64));
}

pub fn spent() -> u64 {
    SPENT.get()
}

/// The work of all phases that have ended on this thread.
pub fn total() -> u64 {
    PAST.get()
}

/// The work done beyond the allowance.
fn overdraft() -> u64 {
    let limits = LIMITS.get();
    spent().saturating_sub(limits.attempt_end.min(limits.phase_end))
}

/// Leaves the attempt if its allowance has run out. Cheap enough for inner loops.
#[inline]
pub fn checkpoint() {
    if overdraft() > 0 {
        interrupt();
    }
}

/// Leaves the attempt whatever is left of its allowance, because a term has grown too large.
#[cold]
pub fn abandon() {
    let limits = LIMITS.get();
    if limits.is_enclosed {
        LIMITS.set(Limits { attempt_end: limits.attempt_end.min(spent()), ..limits });
        spend(1);
        interrupt();
    }
}

#[cold]
fn interrupt() {
    if CAN_UNWIND && GIVE_UP.with_borrow(Option::is_none) {
        resume_unwind(Box::new(Exhausted));
    }
    if overdraft() > MOST_OVERDRAFT
        && let Some(give_up) = GIVE_UP.take()
    {
        give_up();
        loop {
            std::thread::park();
        }
    }
}

/// The time that deadlines go by.
#[cfg(not(test))]
pub fn now() -> Instant {
    Instant::now()
}

/// In unit tests each reading takes a millisecond, so that a deadline falls at the same step on every run.
#[cfg(test)]
pub fn now() -> Instant {
    thread_local!(static CLOCK: Cell<Instant> = Cell::new(Instant::now()));
    CLOCK.replace(CLOCK.get() + std::time::Duration::from_millis(1))
}

/// Whether both work and time are left. A search asks this between its steps.
pub fn check() -> Result<(), Exhausted> {
    let is_late = || LIMITS.get().deadline.is_some_and(|deadline| now() >= deadline);
    if overdraft() > 0 || is_late() { Err(Exhausted) } else { Ok(()) }
}

/// Runs `run` under these limits, and then puts the earlier ones back.
fn within<T>(limits: Limits, run: impl FnOnce() -> Result<T, Exhausted>) -> Result<T, Exhausted> {
    let outer = LIMITS.replace(limits);
    let result = catch_unwind(AssertUnwindSafe(run));
    LIMITS.set(outer);
    result.unwrap_or_else(|payload| if payload.is::<Exhausted>() { Err(Exhausted) } else { resume_unwind(payload) })
}

/// Runs a job on a meter of its own, and leaves the present meter as it was. All arithmetic
/// belongs inside one: outside, its values are true but nothing bounds it.
pub fn phase<T>(allowance: u64, deadline: Option<Instant>, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let limits = Limits { attempt_end: u64::MAX, phase_end: allowance, deadline, is_enclosed: true };
    let outer_spent = SPENT.replace(0);
    let result = within(limits, || Ok(run()));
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

/// Runs a phase within the present one, which does not pay for it. They share their deadline.
pub fn aside<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    phase(allowance, LIMITS.get().deadline, || attempt(u64::MAX, run))?
}

/// Runs an attempt on an allowance of its own. The phase pays for it, and the enclosing attempt does not.
pub fn attempt<T>(allowance: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    check()?;
    let (start, outer) = (spent(), LIMITS.get());
    let limits = Limits { attempt_end: start.saturating_add(allowance), is_enclosed: true, ..outer };
    let result = within(limits, || {
        let result = run();
        check().map(|()| result)
    });
    LIMITS.set(Limits { attempt_end: outer.attempt_end.saturating_add(spent() - start), ..outer });
    result
}

/// Runs an attempt that ends, with all those inside it, once the phase has done this much work.
pub fn until<T>(end: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let outer = LIMITS.get();
    LIMITS.set(Limits { phase_end: outer.phase_end.min(end), ..outer });
    let result = attempt(u64::MAX, run);
    LIMITS.set(Limits { phase_end: outer.phase_end, ..LIMITS.get() });
    result
}

/// The boundary for builds that cannot unwind: nothing in the job does. If one operation runs far past
/// its allowance, the job's thread is parked for good, with its memory, and the caller gets [`Exhausted`].
pub fn on_own_thread<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T, Exhausted> {
    let (sender, receiver) = mpsc::channel();
    let worker = std::thread::Builder::new().spawn(move || {
        let alarm = sender.clone();
        GIVE_UP.set(Some(Box::new(move || _ = alarm.send(Err(Exhausted)))));
        _ = sender.send(Ok(job()));
    });
    worker.map_err(|_| Exhausted)?;
    receiver.recv().unwrap_or(Err(Exhausted))
}
