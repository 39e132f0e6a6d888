//! The `.pgcl` language of the `probably` library, kipro2 and cegispro2.

mod declaration;
mod draws;
mod facts;
mod naturals;
mod parser;
mod queries;
mod truncation;

pub use naturals::make_naturals_explicit;
pub use parser::read;
