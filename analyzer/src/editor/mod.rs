//! The language server. `server` speaks the protocol and keeps each `document` up to date. `insight` is what
//! the analyzer makes of one text, `edits` are the changes that it offers, and `replies` put both into the protocol's terms.

mod document;
mod edits;
mod insight;
mod positions;
mod questions;
mod replies;
mod server;

pub use server::serve;
