//! What a claim can be about.

use super::Expr;
use num_bigint::BigInt;
use num_rational::BigRational;

/// The quantity that a claim bounds. Each is the worst case over all ways to resolve `<>`. The total
/// cost of a run that halts or never ends is what it pays.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Query {
    /// The expected cost.
    Cost,
    /// The expected final value of max(0, this).
    Value(Expr),
    /// `@moment K`: the expectation of the total cost to this power.
    Moment(usize),
    /// `@exponential b D`: the expectation of b^(D·total cost). It has upper bounds only.
    Exponential {
        /// b, which is above 1.
        base: BigRational,
        /// D, which is at least 1.
        scale: BigInt,
    },
    /// `@tail T`: the probability that the total cost is at least T, read in the initial store.
    Tail(Expr),
}
