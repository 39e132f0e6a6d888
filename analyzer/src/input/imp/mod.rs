//! The `.imp` language of Absynth and eco-imp.

mod entry;
mod lines;
mod parser;

use super::error::Read;
use super::text::{Cursor, tokens};
use super::tree::Tree;

/// Reads a program. The cost variable is one counter, whichever procedures declare it.
pub fn read(text: &str, cost_var: Option<&str>) -> Read<Tree> {
    let mut file = parser::parse(Cursor::new(lines::logical_lines(tokens(text)?)?))?;
    for procedure in &mut file.procedures {
        file.globals.extend(procedure.locals.extract_if(.., |local| Some(local.as_str()) == cost_var));
    }
    entry::program(file)
}
