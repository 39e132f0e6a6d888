//! Results as people and other tools read them. Nothing here touches a file.

pub mod archive;
pub mod coq;
mod display;
pub mod evidence;
pub mod explanation;
mod formula;
pub mod growth;
pub mod invariants;
pub mod latex;
mod limit;
mod listing;
pub mod notation;
pub mod report;
mod reserved;
pub mod results;
pub mod smt;
mod symbols;
mod tables;
pub mod theorem;
pub mod values;

pub use display::steers_display;
pub use limit::TooLarge;
