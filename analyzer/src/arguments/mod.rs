//! The options that several commands share, and reading their texts.

pub mod asking;
pub mod mistyped;
pub mod option_text;
pub mod question;
pub mod state;
pub mod sweep;
pub mod task;
