//! What goes to a terminal: messages, progress and the exit status.

pub mod console;
pub mod diagnostic;
pub mod escape;
pub mod progress;
pub mod status;
pub mod verbose;
