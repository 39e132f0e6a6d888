//! Theorems, tables and macros for a paper. They need no package, and pdfLaTeX compiles any name in them.

mod macros;
mod notation;
mod statement;
mod table;
mod theorem;

pub use macros::macros;
pub use table::table;
pub use theorem::theorem;

/// A whole document around a theorem or a table.
pub fn standalone(body: &str) -> String {
    format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n")
}
