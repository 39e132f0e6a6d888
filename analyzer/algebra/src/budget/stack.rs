//! Room for recursion.

/// What is needed between two calls of [`with_stack`]: the depth of a term and of a tree of cases.
const ROOM: usize = 4 << 20;

/// Runs `work`, on a new piece of stack if the present one is running short.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, 4 * ROOM, work)
}
