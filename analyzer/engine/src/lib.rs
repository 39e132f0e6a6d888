//! The search for certified bounds, as a library for any front end. [`ask`] is the way in.
//!
//! Each of these imports only from those before it: `support`, `survey`, `outcome`, `semantics`, `proof`,
//! `inference`, `tail`, `analysis`, `faults`, `inquiry`.

mod analysis;
mod faults;
mod inference;
mod inquiry;
mod outcome;
mod proof;
pub mod semantics;
mod support;
pub mod survey;
mod tail;

pub use analysis::{Options, analyze, is_evident};
pub use inference::MOST_STATES;
pub use inquiry::{Reply, Variance, ask};
pub use outcome::{AnalysisError, Certified, Failure, FaultingRun, Outcome, Refutation, Violation};
pub use support::roles;
pub use survey::Domain;
