//! Terms and their normal form: exact polynomials over variables, guarded terms and applications.

mod application;
mod display;
mod facts;
mod graph;
mod number;
mod polynomial;
mod rewrite;
mod terms;
mod threshold;
mod translate;

pub use egg::Id;
pub use facts::Facts;
pub use graph::Atom;
pub use number::Number;
pub use terms::Terms;

/// A list that stays off the heap while it is short.
type Few<T> = smallvec::SmallVec<[T; 4]>;
type Ids = Few<Id>;
