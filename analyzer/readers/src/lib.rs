//! Reading programs.
//!
//! Plain `.pw` goes straight to the trusted parser. Anything else is read into a [`tree::Tree`] (by
//! [`imp`], [`pgcl`], [`koat`] or [`pw`]), rewritten until only forms of `.pw` remain ([`rewrite`]), printed
//! ([`print`]) and parsed from that text, so that what is analysed is what the certificate shows.
//! `refusals` turns away what does not mean what it seems to, and `mistakes` explains syntax errors.

mod assumption;
mod dialect;
mod error;
mod imp;
mod koat;
mod logic;
mod mistakes;
mod names;
mod options;
mod pgcl;
pub mod print;
pub mod pw;
mod recovery;
mod refusals;
mod rewrite;
mod source;
pub mod term;
mod text;
mod translate;
pub mod tree;
mod warning;

pub use dialect::dialect_of_path;
pub use error::{Fix, ReadError};
pub use options::{ImpZ, KoatDraws, PgclSubtraction, ReadOptions};
pub use recovery::errors;
pub use source::Source;
pub use warning::{MOST_OF_A_KIND, Warning};
