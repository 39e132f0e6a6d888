//! Reading programs.
//!
//! Plain `.pw` goes straight to the trusted parser. Anything else is read into a [`tree::Tree`] (by
//! [`imp`], [`pgcl`], [`koat`] or [`pw`]), rewritten until only forms of `.pw` remain ([`rewrite`]), printed
//! ([`print`]) and parsed from that text, so that what is analysed is what the certificate shows.
//! [`review`] then looks for what may surprise the author, and [`mistakes`] explains syntax errors.

mod assumption;
mod dialect;
mod error;
mod imp;
mod koat;
mod mistakes;
mod names;
mod options;
mod pgcl;
pub(crate) mod print;
pub(crate) mod pw;
mod review;
mod rewrite;
mod source;
pub(crate) mod term;
mod text;
mod translate;
pub(crate) mod tree;
mod warning;

pub use dialect::dialect_of_path;
pub use error::ReadError;
pub use options::{KoatDraws, ReadOptions};
pub use source::Source;
pub use warning::Warning;
