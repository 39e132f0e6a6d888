//! From the text of a `.koat` file to a [`System`].

mod edition;
mod guards;
mod lexer;
mod parser;
mod resolve;
mod written;

use super::system::System;
use crate::error::Read;
use crate::options::KoatDraws;
use crate::text::Cursor;
use crate::tree::Tree;

/// The system, and a tree with its inputs, names and warnings but no statements yet.
pub fn read(text: &str, draws: Option<KoatDraws>) -> Read<(System, Tree)> {
    let mut file = parser::parse(Cursor::new(lexer::tokens(text)?))?;
    edition::settle(&mut file, draws)?;
    resolve::system(file, text)
}
