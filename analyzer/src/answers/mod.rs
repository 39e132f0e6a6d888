//! What came of a question, for a person and as JSON.

pub mod batch;
pub mod failure;
pub mod finding;
pub mod json;
pub mod table;
pub mod verdict;
