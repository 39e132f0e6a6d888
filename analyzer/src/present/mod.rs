//! Results as people and other tools read them. Nothing here touches a file.

pub mod evidence;
pub mod explanation;
mod formula;
pub mod growth;
pub mod latex;
mod listing;
pub mod notation;
pub mod smt;
pub mod theorem;
