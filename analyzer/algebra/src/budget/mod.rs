//! What a computation may use: counted work, time and stack.

pub mod progress;
mod stack;
pub mod work;

#[cfg(test)]
mod tests;

pub use stack::with_stack;
