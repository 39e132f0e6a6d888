//! Writing a tree as `.pw` text, and remembering where each statement came from.

mod source_map;
mod statements;
mod terms;

pub use source_map::SourceMap;
pub use statements::print;
