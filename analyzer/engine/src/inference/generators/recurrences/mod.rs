//! Linear recurrences of moments, as in the Prob-solvable loops of Bartocci, Kovács and Stankovič. The monomials of
//! what a round adds are closed under a round, and the system is solved with the parameters left in it.

mod absorption;
mod closure;
mod coordinates;
mod proposals;
mod sequences;

pub use proposals::{RECURRENCES, total_over_rounds};
