//! The value of a cost expression at a valuation: exact where that is short enough, otherwise rounded outwards.

mod approximate;
mod decimal;
mod harmonic;
mod interval;
mod symbolic;
#[cfg(test)]
mod tests;

pub use approximate::approximate;
pub use decimal::Direction;

use decimal::Decimal;
use num_rational::BigRational;
use std::fmt;
use symbolic::Evaluator;
use tickproof_certificate::limits::{BASE_WORK, BITS, Budget, Limit, bits};
use tickproof_certificate::syntax::{Expr, Valuation};

/// The significant digits of a rounded value.
const SHOWN_DIGITS: u32 = 6;

/// What a bound comes to.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// The value itself.
    Exact(BigRational),
    /// A short number beside it, on the side that was asked for.
    Rounded(Decimal),
}

impl Value {
    /// The value of `expression`, or a number beside it in this direction. It fails where a function's
    /// argument is too long to write out, or a divisor's sign is undecided.
    pub fn of(expression: &Expr, at: &Valuation, direction: Direction) -> Result<Self, Limit> {
        if let Ok(exact) = expression.evaluate(at, &mut Budget(BASE_WORK)) {
            return Ok(Value::Exact(exact));
        }
        let mut evaluator = Evaluator::new(at);
        let value = evaluator.value(expression)?;
        Ok(match value.as_ratio().filter(|exact| bits(exact) <= BITS) {
            Some(exact) => Value::Exact(exact),
            None => Value::Rounded(evaluator.enclosure(&value).end(direction).rounded(SHOWN_DIGITS, direction)),
        })
    }

    /// Whether it differs from the true value.
    pub fn is_rounded(&self) -> bool {
        matches!(self, Value::Rounded(_))
    }

    /// A short number beside it in this direction.
    pub fn shortened(&self, direction: Direction) -> Decimal {
        match self {
            Value::Exact(exact) => Decimal::near(&crate::terms::bignum::from_ratio(exact), SHOWN_DIGITS, direction),
            Value::Rounded(rounded) => rounded.clone(),
        }
    }
}

/// As a fraction. A number too large or too small for a short one is written as `1.23457e-400`.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Exact(exact) => exact.fmt(formatter),
            Value::Rounded(rounded) => match rounded.as_short_fraction() {
                Some(fraction) => fraction.fmt(formatter),
                None => rounded.fmt(formatter),
            },
        }
    }
}
