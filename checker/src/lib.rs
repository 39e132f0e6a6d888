//! The independent checker of Tickproof's certificates. It parses the program and the claim
//! itself, replays each step and verifies each inequality in exact rationals, with no search.
//! `docs/specification.md` states what it does and why that is sound.

mod algebra;
mod audit;
mod context;
mod error;
mod inequality;
mod rules;
mod support;
mod verified;

pub use audit::{Audit, Inequality};
pub use error::{CheckError, Obligation, Reason, Site};
pub use verified::{Verified, audit, check};
