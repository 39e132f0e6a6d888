//! What a claim can be about.

use super::{Expr, Program};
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
    /// The expected final value of this, whatever its sign, given that the run fails no `observe`.
    Mean(Expr),
    /// The expected sum of the ticks and charges.
    NetCost,
    /// The expected sum of the ticks and of the positive charges.
    Debits,
    /// The expected sum of the negative charges, as a positive number.
    Credits,
    /// The probability that the run fails an `observe`.
    Rejections,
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
    /// The least cost that is exceeded with a probability of at most 1 − `level`. It has upper bounds only.
    Quantile {
        /// A number above 0, and at most 1.
        level: BigRational,
        /// The proof counts the cost in steps of 1 over this, which is at least 1.
        scale: BigInt,
    },
    /// The expected number of faults. A bound of 0 says that a run almost surely has none.
    Faults,
    /// The verdict that the expected cost is infinite.
    Infinite,
    /// The verdict that, under every adversary, the run ends or halts with probability 1.
    Terminates,
    /// The verdict that, under some adversary, the run goes on for ever with a positive probability.
    Diverges,
}

impl Query {
    /// Whether it means anything for this program: `charge` leaves no total cost, and `observe` conditions only a value.
    pub fn suits(&self, program: &Program) -> bool {
        let (has_total, is_unconditioned) = (program.charges().is_empty(), program.observations().is_empty());
        match self {
            Query::Value(_) | Query::Faults => true,
            Query::Mean(_) | Query::Rejections => is_unconditioned || !program.has_adversary(),
            Query::NetCost | Query::Debits | Query::Credits | Query::Terminates | Query::Diverges => is_unconditioned,
            Query::Cost
            | Query::Moment(_)
            | Query::Exponential { .. }
            | Query::Tail(_)
            | Query::Quantile { .. }
            | Query::Infinite => has_total && is_unconditioned,
        }
    }

    /// Whether it may be negative, and so is bounded by combining other claims.
    pub fn is_signed(&self) -> bool {
        matches!(self, Query::Mean(_) | Query::NetCost)
    }

    /// The expression whose final value it is about, if there is one.
    pub fn final_value(&self) -> Option<&Expr> {
        if let Query::Value(value) | Query::Mean(value) = self { Some(value) } else { None }
    }

    /// Whether it is a statement by itself, and has no bounds.
    pub fn is_verdict(&self) -> bool {
        matches!(self, Query::Infinite | Query::Terminates | Query::Diverges)
    }
}
