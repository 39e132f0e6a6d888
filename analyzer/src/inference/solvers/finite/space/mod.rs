//! The states that a command can reach at the heads of its loops, and the runs between them.

mod entry;
mod explore;
mod graph;
mod state;
mod uses;

pub use entry::Entry;
pub use explore::{Keys, MOST_STATES, Obstacle, explore};
pub use graph::{Entries, Graph, Node, NodeId, Payments};
pub use uses::Uses;
