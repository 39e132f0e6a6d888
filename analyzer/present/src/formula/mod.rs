//! A certificate's terms in a form that people can read.
//!
//! The terms are polynomials of [`tickproof_algebra::terms`]. They share subterms, and written out they can
//! be exponentially long. Here they are read (`reader`), simplified by what a case assumes
//! (`cases`), and written with names for the large parts (`writer`). No verdict depends on them.

mod cases;
mod flatten;
mod laws;
mod pieces;
mod reader;
mod writer;

pub use cases::Assumptions;
pub use flatten::Flattener;
pub use laws::{Instance, Relation};
pub use pieces::{Piece, pieces};
pub use reader::{Reader, parsed};
pub use writer::Writer;

#[cfg(test)]
mod tests;
