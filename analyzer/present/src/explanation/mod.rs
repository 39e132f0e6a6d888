//! A proof arranged for a person: the annotated program, then the derivation loop by loop.

mod annotation;
mod argument;
mod given;
mod section;
mod text;
mod whole;

pub use annotation::{Row, RowKind};
pub use argument::Argument;
pub use section::Section;
pub use text::text;
pub use whole::{ANNOTATION_KEY, ARGUMENT_KEY, Explanation, method};
