//! A certificate's terms in a form that people can read.
//!
//! Terms share subterms, and written out they can be exponentially long. Here they are kept as a
//! graph of polynomials (`terms`), simplified by what a case assumes (`cases`), and written with
//! names for the large parts (`writer`). The normal form follows the specification's, so that a
//! case shown here resolves the same brackets as the checker did. No verdict depends on it.

mod cases;
mod flatten;
mod terms;
mod translate;
mod writer;

pub use cases::Assumptions;
pub use flatten::Flattener;
pub use terms::{Atom, TermId, Terms};
pub use writer::Writer;

#[cfg(test)]
mod tests;
