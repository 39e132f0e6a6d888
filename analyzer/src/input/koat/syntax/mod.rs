//! From the text of a `.koat` file to a [`System`].

mod edition;
mod guards;
mod lexer;
mod parser;
mod resolve;
mod written;

use super::system::System;
use crate::input::error::Read;
use crate::input::options::KoatDraws;
use crate::input::text::Cursor;
use crate::input::tree::Tree;

/// The system, and a tree with its inputs, names and warnings but no statements yet.
pub fn read(text: &str, draws: Option<KoatDraws>) -> Read<(System, Tree)> {
    let mut file = parser::parse(Cursor::new(lexer::tokens(text)?))?;
    let guesses = edition::settle(&mut file, draws, text)?;
    let (system, mut tree) = resolve::system(file, text)?;
    tree.warnings.splice(0..0, guesses);
    Ok((system, tree))
}
