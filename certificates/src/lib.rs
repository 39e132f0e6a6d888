//! The `.pw` language and the certificate format. This crate is trusted: it fixes what a
//! certificate's program and claim mean.
//!
//! ```
//! use tickproof_certificate::syntax::Program;
//!
//! let program = Program::parse("while (x > 0) { tick(1); x := x - ber(1/2) }")?;
//! assert_eq!(program.inputs().len(), 1);
//! # Ok::<(), tickproof_certificate::syntax::SyntaxError>(())
//! ```

pub mod flow;
mod format;
mod json;
pub mod limits;
pub mod syntax;

pub use format::*;
pub use json::FormatError;
