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

// A new form must not fall into an old case unseen.
#![deny(clippy::wildcard_enum_match_arm)]

pub mod flow;
mod format;
mod json;
mod laws;
pub mod limits;
mod migration;
mod names;
pub mod syntax;

pub use format::*;
pub use json::FormatError;
pub use laws::{Law, LawStatement};
pub use names::DoubtfulNames;

/// The specification, in Markdown: what a certificate means, and why an accepted one is true.
pub const SPECIFICATION: &str = include_str!("../specification.md");
/// The JSON Schema of certificates.
pub const SCHEMA: &str = include_str!("../certificate.schema.json");

/// The text of a file: UTF-8, or what its byte-order mark says. A byte that is neither becomes U+FFFD, which only a
/// comment may hold.
pub fn decode(bytes: &[u8]) -> String {
    encoding_rs::UTF_8.decode(bytes).0.into_owned()
}
