//! The independent checker of Tickproof's certificates. It parses the program and the claim
//! itself, replays each step and verifies each inequality in exact rationals, with no search.
//! `docs/specification.md` states what it does and why that is sound.
//!
//! ```
//! use tickproof_certificate::{Certificate, syntax::parse_valuation};
//!
//! let mut certificate = Certificate::from_json(
//!     r#"{"format": "tickproof-certificate", "version": 3,
//!         "program": "tick(x)", "claim": {"query": "cost", "bound": "max(0, x)"},
//!         "terms": ["max(0, x)"], "support": [], "summaries": [],
//!         "steps": [
//!             {"rule": "tick", "place": 0, "mode": "cost", "post": "0", "pre": "$0"},
//!             {"rule": "sequence", "place": 1, "mode": "cost", "post": "0", "pre": "$0", "premises": [0]}],
//!         "conclusion": {"upper": 1}}"#,
//! )?;
//! let theorem = tickproof_checker::check(&certificate)?;
//! assert_eq!(theorem.upper().unwrap().value(&parse_valuation("x=3")?)?.to_string(), "3");
//!
//! certificate.claim.bound = Some("x".into());
//! assert!(tickproof_checker::check(&certificate).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// A new form must not fall into an old case unseen.
#![deny(clippy::wildcard_enum_match_arm)]

mod algebra;
mod audit;
mod combination;
pub mod command;
mod context;
mod error;
mod inequality;
mod rules;
mod support;
mod tail;
mod values;
mod verdict;
mod verified;

pub use audit::{Audit, Inequality};
pub use combination::Balance;
pub use error::{CheckError, Mismatch, Obligation, Reason, Site};
pub use verified::{Verified, audit, check};
