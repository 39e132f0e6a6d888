//! Exact numbers that are machine integers for as long as they can be.

use rug::{Integer, Rational};
use std::cmp::Ordering;
use tickproof_algebra::terms::bignum::bits;
use tickproof_certificate::limits::BITS;

/// A count of elementary operations, which stands in for time so that results are the same everywhere.
pub type Work = u64;

/// The work of an operation on big numbers, beside that for their length.
const ALLOCATION: Work = 32;

/// The numerator over b·d of an operation on a/b and c/d.
type Numerator = fn(i128, i128, i128, i128) -> i128;

/// A number, or a call stack, has outgrown its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64),
    /// In lowest terms, with a denominator above 1. Probabilities are mostly of this kind.
    Fraction(i32, u32),
    /// Never one that fits another variant.
    Big(Box<Rational>),
}

/// The work of an operation that gives this result. Reducing a fraction is quadratic in its length.
pub fn work_for(value: &Rational) -> Work {
    let words = bits(value) / 64;
    ALLOCATION + words * (16 + words / 16)
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        let parts = value.numer().to_i64().zip(value.denom().to_i64());
        parts.and_then(|(above, below)| Number::short(above, below)).unwrap_or_else(|| Number::Big(value.into()))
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
            _ => match self.parts().zip(other.parts()) {
                Some(((a, b), (c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
                None => self.rational().cmp(&other.rational()),
            },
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

    /// A fraction with a positive denominator, if it need not be big.
    fn short(numerator: i64, denominator: i64) -> Option<Self> {
        let common = num_integer::gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i64;
        match (numerator / common, denominator / common) {
            (whole, 1) => Some(Number::Small(whole)),
            (above, below) => Some(Number::Fraction(above.try_into().ok()?, below.try_into().ok()?)),
        }
    }

    fn parts(&self) -> Option<(i64, i64)> {
        match *self {
            Number::Small(value) => Some((value, 1)),
            Number::Fraction(above, below) => Some((above.into(), below.into())),
            Number::Big(_) => None,
        }
    }

    pub fn numerator_and_denominator(&self) -> (Number, Number) {
        if let Some((above, below)) = self.parts() {
            return (Number::Small(above), Number::Small(below));
        }
        let (above, below) = self.rational().into_numer_denom();
        (above.into(), below.into())
    }

    pub fn floor(&self) -> Self {
        self.parts()
            .map_or_else(|| self.rational().floor().into(), |(above, below)| Number::Small(above.div_euclid(below)))
    }

    /// 0 for 0.
    pub fn reciprocal(&self) -> Self {
        if *self == Number::ZERO {
            return Number::ZERO;
        }
        let short = self.parts().and_then(|(above, below)| Number::short(below * above.signum(), above.checked_abs()?));
        short.unwrap_or_else(|| self.rational().recip().into())
    }

    pub fn power(&self, exponent: u64, work: &mut Work) -> Result<Self, TooLarge> {
        let mut power = Number::ONE;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            *work += 1;
            power = power.times(&power, work)?;
            if exponent >> bit & 1 == 1 {
                power = power.times(self, work)?;
            }
        }
        Ok(power)
    }

    pub fn rational(&self) -> Rational {
        match self {
            Number::Small(value) => Rational::from(*value),
            Number::Fraction(above, below) => Rational::from((*above, *below)),
            Number::Big(value) => (**value).clone(),
        }
    }

    pub fn approximate(&self) -> f64 {
        match self {
            Number::Small(value) => *value as f64,
            Number::Fraction(above, below) => f64::from(*above) / f64::from(*below),
            Number::Big(value) => value.to_f64(),
        }
    }

    /// The work of copying or hashing it.
    pub fn size(&self) -> Work {
        match self {
            Number::Small(_) | Number::Fraction(..) => 1,
            Number::Big(value) => ALLOCATION + bits(value) / 16,
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_add, |a, b, c, d| a * d + c * b, |a, b| a + b)
    }

    #[inline]
    pub fn minus(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_sub, |a, b, c, d| a * d - c * b, |a, b| a - b)
    }

    #[inline]
    pub fn times(&self, other: &Self, work: &mut Work) -> Result<Self, TooLarge> {
        self.combine(other, work, i64::checked_mul, |a, _, c, _| a * c, |a, b| a * b)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        work: &mut Work,
        small: impl Fn(i64, i64) -> Option<i64>,
        numerator: Numerator,
        big: fn(Rational, Rational) -> Rational,
    ) -> Result<Self, TooLarge> {
        if let (Number::Small(a), Number::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Number::Small(result));
        }
        self.combine_fractions(other, work, numerator, big)
    }

    #[inline(never)]
    fn combine_fractions(
        &self,
        other: &Self,
        work: &mut Work,
        numerator: Numerator,
        big: fn(Rational, Rational) -> Rational,
    ) -> Result<Self, TooLarge> {
        let short = self.parts().zip(other.parts()).and_then(|((a, b), (c, d))| {
            Number::short(numerator(a.into(), b.into(), c.into(), d.into()).try_into().ok()?, b.checked_mul(d)?)
        });
        if let Some(short) = short {
            *work += 2;
            return Ok(short);
        }
        let result = big(self.rational(), other.rational());
        *work += work_for(&result) + self.size() + other.size();
        if bits(&result) > BITS { Err(TooLarge) } else { Ok(result.into()) }
    }
}
