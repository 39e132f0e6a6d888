//! What a claim can be about.

use super::Expr;
use num_bigint::BigInt;
use num_rational::BigRational;

/// The quantity that a claim bounds. Each is the worst case over all ways to resolve `<>`. The total
/// cost of a run that halts or never ends is what it pays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    /// The expected cost.
    Cost,
    /// The expected final value of max(0, this).
    Value(Expr),
    /// The expectation of the total cost to this power.
    Moment(usize),
    /// The expectation of b^(D·total cost). It has upper bounds only.
    Exponential {
        /// b, which is above 1.
        base: BigRational,
        /// D, which is at least 1.
        scale: BigInt,
    },
    /// The probability that the total cost is at least this, read in the initial store.
    Tail(Expr),
    /// The least cost that is exceeded with a probability of at most 1 − `level`. It has constant upper bounds only.
    Quantile {
        /// A number from 0 to 1.
        level: BigRational,
        /// The proof counts the cost in steps of 1 over this, which is at least 1.
        scale: BigInt,
    },
    /// The expected number of faults. A bound of 0 says that no run faults.
    Faults,
    /// The verdict that the expected cost is infinite.
    Infinite,
    /// The verdict that, under every adversary, the run ends or halts with probability 1.
    Terminates,
    /// The verdict that, under some adversary, the run goes on for ever with a positive probability.
    Diverges,
}

impl Query {
    /// Whether it is a statement by itself, and has no bounds.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Query::Infinite | Query::Terminates | Query::Diverges)
    }
}
