//! The analyzer's mathematics. It knows expressions, but nothing of commands or of proof rules.

pub mod budget;
pub mod evaluation;
pub mod inequality;
pub mod linear;
pub mod terms;
