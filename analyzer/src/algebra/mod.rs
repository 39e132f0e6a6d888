//! Expectations: polynomials over variables, guarded terms and the unknowns of templates.
//!
//! The normal form identifies no more than the checker's does, so what is equal here is equal
//! there. The two share no code.

mod groups;
mod guarded;
mod key;
mod poly;
mod print;
mod rational;
mod rewrite;
mod summation;
mod test;
mod translate;

pub use guarded::{Guarded, is_evident_term};
pub use key::Key;
pub use poly::{Factor, Monomial, Poly, Unknown, Var};
pub use print::{Inline, Naming};
pub use rational::Q;
pub use test::{Sense, Test};
pub use translate::Names;
