//! Expectations: polynomials over variables, guarded terms, applications and the unknowns of templates.
//!
//! The normal form identifies no more than the checker's does, so what is equal here is equal
//! there. The two share no code.

mod application;
pub mod bignum;
mod buffer;
mod chance;
mod division;
mod factored;
mod groups;
mod guarded;
mod key;
mod monomial;
mod nesting;
mod poly;
mod print;
mod rational;
mod rewrite;
mod special_sums;
mod spline;
mod summation;
mod term;
mod test;
mod translate;

#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use factored::{Factored, length};
pub use guarded::is_evident_term;
pub use key::Key;
pub use print::{Inline, Naming};
pub use rational::Q;
pub use spline::{Piece, Spline};
pub use term::{Applied, Factor, Function, Guarded, Monomial, Poly, Sense, Sort, Test, Unknown, Var};
pub use translate::Names;
