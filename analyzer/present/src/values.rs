//! A theorem's bounds at a store, and numbers as people read them.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use tickproof_algebra::evaluation::{Direction, Value};
use tickproof_certificate::Side;
use tickproof_certificate::limits::{Limit, bits};
use tickproof_certificate::syntax::{Expr, Valuation};
use tickproof_checker::Verified;

/// The bounds' values at an initial store.
#[derive(Clone)]
pub struct Values {
    /// Where they are taken.
    pub store: Valuation,
    /// The upper bound there, if there is one.
    pub upper: Option<Value>,
    /// Whether the theorem is a verdict that holds there.
    pub has_verdict: bool,
    /// The lower bound there, if there is one.
    pub lower: Option<Value>,
}

impl Values {
    /// The best bounds of the theorem and its parts at a store.
    pub fn at(theorem: &Verified, store: &Valuation) -> Result<Self, Limit> {
        let value = |side, direction| {
            theorem.best_at(theorem.bounded(), store, side).map(|bound| Value::of(&bound, store, direction)).transpose()
        };
        let lower = value(Side::Lower, Direction::Down)?;
        let has_verdict = theorem.query().is_verdict() && theorem.speaks_of(store);
        Ok(Values { store: store.clone(), upper: value(Side::Upper, Direction::Up)?, has_verdict, lower })
    }

    /// Whether either was rounded outwards.
    pub fn is_rounded(&self) -> bool {
        self.upper.iter().chain(&self.lower).any(Value::is_rounded)
    }

    /// Whether the bounds meet.
    pub fn is_exact(&self) -> bool {
        self.upper.is_some() && self.upper == self.lower && !self.is_rounded()
    }

    /// As in `at most 6`.
    pub fn range(&self) -> String {
        let Some(upper) = &self.upper else {
            return if self.has_verdict { "the verdict holds" } else { "nothing is proved" }.into();
        };
        let (is_exact, upper) = (self.is_exact(), readable(upper, Direction::Up));
        match &self.lower {
            Some(_) if is_exact => format!("exactly {upper}"),
            None => format!("at most {upper}"),
            Some(lower) => format!("at least {}, at most {upper}", readable(lower, Direction::Down)),
        }
    }
}

/// A value in full, unless it is a fraction too long for a person to read.
pub fn readable(value: &Value, direction: Direction) -> String {
    const LONGEST_BITS: u64 = 200;
    match (value, direction) {
        (Value::Exact(exact), _) if exact.is_integer() || bits(exact) <= LONGEST_BITS => with_decimal(exact),
        (_, Direction::Up) => format!("{} (rounded up)", value.shortened(direction)),
        (_, Direction::Down) => format!("{} (rounded down)", value.shortened(direction)),
    }
}

/// An exact number, with its rough size beside it if it is a fraction.
pub fn with_decimal(number: &BigRational) -> String {
    if let Some(decimal) = preferred_decimal(number) {
        return decimal;
    }
    match number.to_f64().filter(|rough| rough.is_normal() && !number.is_integer()) {
        Some(rough) => format!("{number} (≈ {})", decimal(rough)),
        None => number.to_string(),
    }
}

/// A decimal, if one is equal to the number.
pub fn exact_decimal(number: &BigRational) -> Option<String> {
    let is_exact =
        |text: &String| Expr::parse(text).is_ok_and(|read| read.value(&Valuation::new()).as_ref() == Ok(number));
    number.to_f64().map(|rough| rough.to_string()).filter(is_exact)
}

/// The decimal that a person would write for this fraction, if there is one.
pub fn preferred_decimal(number: &BigRational) -> Option<String> {
    const LEAST_DENOMINATOR: u32 = 1000;
    let decimal = (*number.denom() >= LEAST_DENOMINATOR.into()).then(|| exact_decimal(number))??;
    (decimal.len() < number.to_string().len()).then_some(decimal)
}

/// A decimal for other programs and for running text: exact if that is short, and otherwise rounded in this direction.
pub fn outward_decimal(value: &Value, direction: Direction) -> String {
    const LONGEST: usize = 12;
    let exact = if let Value::Exact(exact) = value { exact_decimal(exact) } else { None };
    exact.filter(|text| text.len() <= LONGEST).unwrap_or_else(|| value.shortened(direction).to_string())
}

/// A float to six significant digits.
pub fn decimal(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
