//! The `.imp` language of Absynth and eco-imp.

mod differences;
mod entry;
mod lines;
mod parser;
mod unwritten;

pub use differences::COUNTER;

use super::error::{Cause, Read, ReadError};
use super::text::{Cursor, division_comments, tokens};
use super::tree::Tree;
use tickproof_certificate::Dialect;

/// Reads a program. The cost variable is one counter, whichever procedures declare it.
pub fn read(text: &str, cost_var: Option<&str>) -> Read<Tree> {
    if let Some(slashes) = division_comments(text, Dialect::Imp).into_iter().next() {
        return Err(ReadError::new(slashes, Cause::FloorDivision));
    }
    let lines = lines::logical_lines(tokens(text)?)?;
    // Blocks are aligned as in Python, or else are ragged as Absynth allows.
    let by_levels = |error| parser::parse(Cursor::new(lines::by_levels(lines.clone()))).or(Err(error));
    let mut file = parser::parse(Cursor::new(lines.clone())).or_else(by_levels)?;
    for procedure in &mut file.procedures {
        file.globals.extend(procedure.locals.extract_if(.., |local| Some(local.as_str()) == cost_var));
    }
    entry::program(file, text, cost_var)
}
