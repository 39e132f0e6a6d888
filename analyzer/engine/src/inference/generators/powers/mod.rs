//! Powers, whose bases are the roots of the characteristic equation of a round.

mod atoms;
mod roots;
mod states;
mod transitions;

pub use atoms::{POWERS, SOLVED_POWERS, inherited_powers};
pub use roots::least_root;
pub use transitions::LONGEST_STEP;
