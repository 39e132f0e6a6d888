//! The language, the format and the decoder. The files mirror those of `src/`.

mod applications;
mod encoding;
mod expressions;
mod flow;
mod forms;
mod hazards;
mod json;
mod laws;
mod names;
mod programs;
mod queries;
mod reduction;
mod schema;
