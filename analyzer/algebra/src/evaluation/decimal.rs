//! Decimal floating-point numbers of any size, whose operations round in a chosen direction.

use rug::ops::{DivRounding, Pow};
use rug::{Integer, Rational};
use std::cmp::Ordering;
use std::fmt;

/// The largest power of ten in a fraction that is still short.
const SHORT_EXPONENT: u32 = 40;

/// Which way to round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards −∞, as a lower bound must be.
    Down,
    /// Towards +∞, as an upper bound must be.
    Up,
}

impl Direction {
    fn divide(self, dividend: Integer, divisor: &Integer) -> Integer {
        match self {
            Direction::Down => dividend.div_floor(divisor),
            Direction::Up => dividend.div_ceil(divisor),
        }
    }
}

/// mantissa · 10^exponent.
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    mantissa: Integer,
    exponent: Integer,
}

pub(super) fn ten_to(exponent: u32) -> Integer {
    Integer::from(10).pow(exponent)
}

/// The number of decimal digits.
fn length(number: &Integer) -> u32 {
    let at_least = (f64::from(number.significant_bits().saturating_sub(1)) * std::f64::consts::LOG10_2) as u32;
    (at_least..).find(|&digits| number.cmp_abs(&ten_to(digits)).is_lt()).unwrap_or(at_least)
}

impl Decimal {
    pub(super) fn new(mantissa: impl Into<Integer>, exponent: impl Into<Integer>) -> Self {
        Decimal { mantissa: mantissa.into(), exponent: exponent.into() }
    }

    pub(super) fn near(number: &Rational, digits: u32, direction: Direction) -> Self {
        let shift = digits + length(number.denom());
        let mantissa = direction.divide(number.numer() * ten_to(shift), number.denom());
        Decimal::new(mantissa, -Integer::from(shift)).rounded(digits, direction)
    }

    pub(super) fn rounded(&self, digits: u32, direction: Direction) -> Self {
        let excess = length(&self.mantissa).saturating_sub(digits);
        Decimal::new(direction.divide(self.mantissa.clone(), &ten_to(excess)), self.exponent.clone() + excess)
    }

    pub(super) fn sign(&self) -> Ordering {
        self.mantissa.cmp0()
    }

    pub(super) fn negated(&self) -> Self {
        Decimal::new(-self.mantissa.clone(), &self.exponent)
    }

    /// The exact product.
    pub(super) fn times(&self, other: &Self) -> Self {
        Decimal::new(&self.mantissa * &other.mantissa, &self.exponent + &other.exponent)
    }

    pub(super) fn plus(&self, other: &Self, digits: u32, direction: Direction) -> Self {
        let (coarse, fine) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if coarse.sign().is_eq() {
            return fine.rounded(digits, direction);
        }
        let gap = Integer::from(&coarse.exponent - &fine.exponent).to_u32();
        let beyond_rounding = digits + 1;
        let sum = match gap.filter(|&gap| gap <= beyond_rounding + length(&fine.mantissa)) {
            Some(gap) => Decimal::new(&coarse.mantissa * ten_to(gap) + &fine.mantissa, &fine.exponent),
            // Only the sign of so small a summand reaches the digits that are kept.
            None => Decimal::new(
                &coarse.mantissa * ten_to(beyond_rounding) + fine.sign() as i32,
                coarse.exponent.clone() - beyond_rounding,
            ),
        };
        sum.rounded(digits, direction)
    }

    /// Of a number other than 0.
    pub(super) fn reciprocal(&self, digits: u32, direction: Direction) -> Self {
        let inverse = Decimal::near(&Rational::from((1, &self.mantissa)), digits, direction);
        Decimal::new(inverse.mantissa, inverse.exponent - &self.exponent)
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        self.plus(&other.negated(), 1, Direction::Up).sign()
    }

    pub(super) fn as_short_fraction(&self) -> Option<Rational> {
        let exponent = self.exponent.to_i32().filter(|exponent| exponent.unsigned_abs() <= SHORT_EXPONENT)?;
        Some(Rational::from(10).pow(exponent) * &self.mantissa)
    }
}

/// As `0.0125` or, far from 1, as `1.25e-400`.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let all_digits = self.mantissa.as_abs().to_string();
        let digits = all_digits.trim_end_matches('0');
        let Some((first, rest)) = digits.split_at_checked(1) else { return formatter.write_str("0") };
        let sign = if self.sign().is_lt() { "-" } else { "" };
        let magnitude = self.exponent.clone() + (all_digits.len() - 1);
        let (whole, fraction, suffix) = match magnitude.to_isize() {
            Some(magnitude @ -4..0) => ("0".into(), "0".repeat(magnitude.unsigned_abs() - 1) + digits, String::new()),
            Some(magnitude @ 0..12) => {
                let width = magnitude.unsigned_abs() + 1;
                let mut whole = format!("{digits:0<width$}");
                let fraction = whole.split_off(width);
                (whole, fraction, String::new())
            }
            _ => (first.into(), rest.into(), format!("e{magnitude}")),
        };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(formatter, "{sign}{whole}{point}{fraction}{suffix}")
    }
}
