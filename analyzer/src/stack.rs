//! Room for recursion, without the cost of a thread for every analysis.

use std::cell::Cell;

/// What is needed between two calls of [`with_stack`]: the depth of a term and of a tree of cases.
const ROOM: usize = 4 << 20;

thread_local! {
    /// The lowest and the highest address at which this thread's stack is known to have that room.
    static ROOMY: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

#[inline(always)]
fn here() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Says that this many bytes of stack are free below the caller. On a main thread, asking the system would take a
/// noticeable share of a short analysis.
pub fn note_free_stack(bytes: usize) {
    let top = here();
    ROOMY.set((top.saturating_sub(bytes.saturating_sub(ROOM)), top));
}

/// Runs `work`, on a new piece of stack if the present one is running short.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    let (lowest, highest) = ROOMY.get();
    let is_roomy = (lowest..highest).contains(&here());
    if is_roomy || stacker::remaining_stack().is_some_and(|left| left >= ROOM) {
        return work();
    }
    stacker::grow(4 * ROOM, work)
}
