//! The states that a command can reach at the heads of its loops, and the runs between them.

mod average;
mod constants;
mod entry;
mod explore;
mod graph;
mod limits;
mod state;
mod uses;

pub use entry::Entry;
pub use explore::{Cut, Keys, explore};
pub use graph::{Entries, Graph, Node, NodeId, Payments};
pub use limits::{MOST_STATES, Obstacle, Size};
pub use state::Value;
pub use uses::Uses;
