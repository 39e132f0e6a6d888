//! The laws of the applications, which reduce a case to one about polynomials.
//!
//! Each function has a file with two hooks. `rewrite` replaces an atom by a simpler term that equals
//! it in the case, or asks for a split. `add_facts` states what is known of the atoms that remain.

mod bits;
mod case;
mod equalities;
mod harmonic;
mod instance;
mod power;
mod quotient;
mod reciprocal;
mod reduction;
mod renaming;
mod root;
mod shares;

pub use reduction::{Reduction, are_needed, reduce, vanishing_test};
pub use renaming::Renaming;
