//! Running programs as they are written, by the small-step rules: apart from the expectation
//! transformer, from the reduction to core commands, and from metering.
//!
//! Nothing here is part of a proof. [`floor`] computes exactly what the first steps of a program
//! contribute, which no upper bound may be below, and [`sample`] estimates the whole by simulation.
//!
//! ```
//! use tickproof_certificate::syntax::Query;
//! use tickproof_engine::semantics;
//! use tickproof_readers::Source;
//!
//! let source = Source::from_pw("{ tick(1) } [1/3] { { tick(2) } <> { tick(4) } }")?;
//! let floor = semantics::floor(source.program(), &Query::Cost, &Default::default(), 100);
//! assert_eq!((floor.value.to_string().as_str(), floor.is_complete), ("3", true));
//! # Ok::<(), tickproof_certificate::syntax::SyntaxError>(())
//! ```

mod admitted;
mod candidates;
mod code;
mod compile;
mod draws;
mod evaluator;
mod formula;
mod functions;
mod machine;
mod number;
mod quantity;
mod random;
mod refute;
mod sampler;

pub(crate) use admitted::admitted;
pub use candidates::read_before_written;
pub(crate) use candidates::{admitted_stores, has_admitted_store, stores_to_test};
pub use evaluator::{Floor, floor, floor_within};
pub(crate) use random::Random;
pub(crate) use refute::{is_seen_negative, refute};
pub use sampler::{Estimate, Sampling, Scheduler, Totals, sample, total_costs, wilson_interval};
