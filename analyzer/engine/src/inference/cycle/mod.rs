//! The summary of a loop or a recursion: where it goes round, what it is worth elsewhere, and what one round makes of
//! any term. Generators read only this, so they cannot tell a `break` from a guard, or a tail call from a round.

mod exits;
mod images;
mod summary;

pub use images::Images;
pub use summary::{Cycle, Form};
