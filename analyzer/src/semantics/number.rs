//! Exact numbers that are machine integers for as long as they can be.

use crate::bignum::bits;
pub use crate::bignum::{from_bigint, from_ratio, to_ratio};
use rug::{Integer, Rational};
use std::cmp::Ordering;
use tickproof_certificate::limits::BITS;

/// A count of elementary operations, which stands in for time so that results are the same everywhere.
pub type Work = u64;

/// The work of an operation on big numbers, beside that for their length.
const ALLOCATION: Work = 32;

/// A number, or a call stack, has outgrown its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64),
    /// Never one that could be small.
    Big(Box<Rational>),
}

/// The work of an operation that gives this result. Reducing a fraction is quadratic in its length.
pub fn work_for(value: &Rational) -> Work {
    let words = bits(value) / 64;
    ALLOCATION + words * (16 + words / 16)
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        match value.numer().to_i64() {
            Some(small) if *value.denom() == 1 => Number::Small(small),
            _ => Number::Big(value.into()),
        }
    }
}

impl From<Integer> for Number {
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Number::Small(a), Number::Small(b)) => a.cmp(b),
            _ => self.rational().cmp(&other.rational()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Number {
    pub const ZERO: Number = Number::Small(0);
    pub const ONE: Number = Number::Small(1);

    pub fn rational(&self) -> Rational {
        match self {
            Number::Small(value) => Rational::from(*value),
            Number::Big(value) => (**value).clone(),
        }
    }

    pub fn approximate(&self) -> f64 {
        match self {
            Number::Small(value) => *value as f64,
            Number::Big(value) => value.to_f64(),
        }
    }

    /// The work of copying or hashing it.
    pub fn size(&self) -> Work {
        match self {
            Number::Small(_) => 1,
            Number::Big(value) => ALLOCATION + bits(value) / 16,
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_add, |a, b| a + b)
    }

    #[inline]
    pub fn minus(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_sub, |a, b| a - b)
    }

    #[inline]
    pub fn times(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_mul, |a, b| a * b)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        work: &mut Work,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(Rational, Rational) -> Rational,
    ) -> Result<Self, TooLarge> {
        if let (Number::Small(a), Number::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Number::Small(result));
        }
        self.combine_big(other, work, big)
    }

    #[cold]
    fn combine_big(
        &self,
        other: &Self,
        work: &mut Work,
        big: fn(Rational, Rational) -> Rational,
    ) -> Result<Self, TooLarge> {
        let result = big(self.rational(), other.rational());
        *work += work_for(&result) + self.size() + other.size();
        if bits(&result) > BITS { Err(TooLarge) } else { Ok(result.into()) }
    }
}
