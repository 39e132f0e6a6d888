//! Interval arithmetic: each result encloses the true one.

use super::decimal::Decimal;
use super::decimal::Direction::{self, Down, Up};
use rug::{Integer, Rational};
use std::cmp::Ordering;

/// An interval is narrow if its ends agree in about this many digits.
const NARROW_DIGITS: i32 = 8;

#[derive(Clone, Debug)]
pub struct Interval {
    low: Decimal,
    high: Decimal,
    /// The significant digits that operations keep.
    digits: u32,
}

impl Interval {
    pub fn between(low: &Rational, high: &Rational, digits: u32) -> Self {
        Interval { low: Decimal::near(low, digits, Down), high: Decimal::near(high, digits, Up), digits }
    }

    pub fn around(number: &Rational, digits: u32) -> Self {
        Interval::between(number, number, digits)
    }

    pub fn end(&self, direction: Direction) -> &Decimal {
        match direction {
            Down => &self.low,
            Up => &self.high,
        }
    }

    /// The sign that all its numbers share.
    pub fn sign(&self) -> Option<Ordering> {
        Some(self.low.sign()).filter(|sign| *sign == self.high.sign())
    }

    pub fn is_narrow(&self) -> bool {
        let width = self.high.plus(&self.low.negated(), self.digits, Up);
        let size = if self.high.sign().is_lt() { self.high.negated() } else { self.low.clone() };
        width.times(&Decimal::new(1, NARROW_DIGITS)).compare(&size).is_le()
    }

    pub fn plus(&self, other: &Self) -> Self {
        let digits = self.digits;
        Interval { low: self.low.plus(&other.low, digits, Down), high: self.high.plus(&other.high, digits, Up), digits }
    }

    pub fn times(&self, other: &Self) -> Self {
        let (low, high, digits) = (&self.low, &self.high, self.digits);
        let mut corners =
            [low.times(&other.low), low.times(&other.high), high.times(&other.low), high.times(&other.high)];
        corners.sort_by(Decimal::compare);
        Interval { low: corners[0].rounded(digits, Down), high: corners[3].rounded(digits, Up), digits }
    }

    /// To a natural power.
    pub fn power(&self, exponent: &Integer) -> Self {
        let mut power = Interval::around(&1.into(), self.digits);
        for bit in (0..exponent.significant_bits()).rev() {
            power = power.times(&power);
            if exponent.get_bit(bit) {
                power = power.times(self);
            }
        }
        power
    }

    /// Unless it holds 0.
    pub fn reciprocal(&self) -> Option<Self> {
        let digits = self.digits;
        self.sign().filter(|sign| sign.is_ne())?;
        Some(Interval { low: self.high.reciprocal(digits, Down), high: self.low.reciprocal(digits, Up), digits })
    }

    /// max(0, it).
    pub fn positive_part(&self) -> Self {
        let part = |end: &Decimal| if end.sign().is_lt() { Decimal::new(0, 0) } else { end.clone() };
        Interval { low: part(&self.low), high: part(&self.high), digits: self.digits }
    }
}
