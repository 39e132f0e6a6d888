//! The language, the format and the decoder. The files mirror those of `src/`.

mod encoding;
mod expressions;
mod flow;
mod json;
mod names;
mod programs;
mod schema;
