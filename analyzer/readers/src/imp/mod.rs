//! The `.imp` language of Absynth and eco-imp.

mod counter;
mod entry;
mod lines;
mod parser;
mod unwritten;

use super::error::{Cause, Read, ReadError};
use super::options::ReadOptions;
use super::text::{Cursor, division_comments, tokens};
use super::tree::Tree;
use tickproof_certificate::Dialect;

/// The program, and its cost variables. Each is one counter, whichever procedures declare it.
pub fn read<'o>(text: &str, options: &'o ReadOptions) -> Read<(Tree, Vec<&'o str>)> {
    if let Some(slashes) = division_comments(text, Dialect::Imp).into_iter().next() {
        return Err(ReadError::new(slashes, Cause::FloorDivision));
    }
    let lines = lines::logical_lines(tokens(text)?)?;
    // Blocks are aligned as in Python, or else are ragged as Absynth allows.
    let by_levels = |error| parser::parse(Cursor::new(lines::by_levels(lines.clone()))).or(Err(error));
    let mut file = parser::parse(Cursor::new(lines.clone())).or_else(by_levels)?;
    let entry = entry::entry(&file.procedures)?;
    let counters = counter::cost_variables(&file, &file.procedures[entry], options)?;
    for procedure in &mut file.procedures {
        procedure.locals.retain(|local| !counters.contains(&local.as_str()));
    }
    let is_mentioned = |name: &&&str| file.names.written().contains(**name);
    file.globals.extend(counters.iter().filter(is_mentioned).map(|name| name.to_string()));
    Ok((entry::program(file, entry)?, counters))
}
