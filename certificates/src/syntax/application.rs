//! The functions beyond polynomials, and their values. All are total and exact.

use super::Expr;
use crate::limits::{BITS, Budget, Limit, bits};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// No harmonic number beyond this one fits in [`BITS`].
const LAST_HARMONIC: usize = 11_500;

/// A function with its arguments, which are expressions, their values or their normal forms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Application<T = Expr> {
    /// `a div b`: ⌊a/b⌋, and 0 where b is 0.
    Quotient([T; 2]),
    /// `a mod b`: a − b·(a div b).
    Remainder([T; 2]),
    /// `b^e`: b to the power ⌊e⌋, where b⁰ is 1 and b⁻ᵏ is (1/b)ᵏ.
    Power([T; 2]),
    /// `abs(a)`.
    Absolute(T),
    /// `1/b`, and 0 where b is 0.
    Reciprocal(T),
    /// `H(n)`: 1 + 1/2 + … + 1/⌊n⌋.
    Harmonic(T),
    /// `bits(n)`: the number of binary digits of ⌊n⌋, and 0 below 1.
    Bits(T),
    /// `isqrt(n)`: ⌊√n⌋, and 0 below 0.
    Root(T),
    /// The denominator in lowest terms. Only the core commands of a coin hold it.
    Denominator(T),
}

impl<T> Application<T> {
    /// The arguments, in order.
    pub fn arguments(&self) -> &[T] {
        match self {
            Self::Quotient(pair) | Self::Remainder(pair) | Self::Power(pair) => pair,
            Self::Absolute(only)
            | Self::Reciprocal(only)
            | Self::Harmonic(only)
            | Self::Bits(only)
            | Self::Root(only)
            | Self::Denominator(only) => std::slice::from_ref(only),
        }
    }

    /// The arguments, to be changed in place.
    pub fn arguments_mut(&mut self) -> &mut [T] {
        match self {
            Self::Quotient(pair) | Self::Remainder(pair) | Self::Power(pair) => pair,
            Self::Absolute(only)
            | Self::Reciprocal(only)
            | Self::Harmonic(only)
            | Self::Bits(only)
            | Self::Root(only)
            | Self::Denominator(only) => std::slice::from_mut(only),
        }
    }

    /// The arguments that must be written as integers.
    pub(super) fn integer_arguments(&self) -> &[T] {
        match self {
            Self::Quotient(_) | Self::Remainder(_) | Self::Harmonic(_) | Self::Bits(_) | Self::Root(_) => {
                self.arguments()
            }
            Self::Power([_, exponent]) => std::slice::from_ref(exponent),
            Self::Absolute(_) | Self::Reciprocal(_) | Self::Denominator(_) => &[],
        }
    }

    /// The same function, of what `change` makes of each argument.
    pub fn try_map<U, E>(&self, mut change: impl FnMut(&T) -> Result<U, E>) -> Result<Application<U>, E> {
        Ok(match self {
            Self::Quotient([a, b]) => Application::Quotient([change(a)?, change(b)?]),
            Self::Remainder([a, b]) => Application::Remainder([change(a)?, change(b)?]),
            Self::Power([a, b]) => Application::Power([change(a)?, change(b)?]),
            Self::Absolute(a) => Application::Absolute(change(a)?),
            Self::Reciprocal(a) => Application::Reciprocal(change(a)?),
            Self::Harmonic(a) => Application::Harmonic(change(a)?),
            Self::Bits(a) => Application::Bits(change(a)?),
            Self::Root(a) => Application::Root(change(a)?),
            Self::Denominator(a) => Application::Denominator(change(a)?),
        })
    }

    /// Whether its value is always an integer, given a test for the same of an argument.
    pub fn is_integer(&self, is_integer: impl Fn(&T) -> bool) -> bool {
        match self {
            Self::Quotient(_) | Self::Bits(_) | Self::Root(_) | Self::Denominator(_) => true,
            Self::Remainder(_) | Self::Absolute(_) => self.arguments().iter().all(is_integer),
            Self::Power(_) | Self::Reciprocal(_) | Self::Harmonic(_) => false,
        }
    }
}

impl Application<BigRational> {
    /// Its exact value.
    pub fn value(&self, budget: &mut Budget) -> Result<BigRational, Limit> {
        let value = match self {
            Self::Quotient([a, b]) => quotient(a, b),
            Self::Remainder([a, b]) => a - b * quotient(a, b),
            Self::Power([base, exponent]) => power(base, &exponent.floor().to_integer())?,
            Self::Absolute(a) => a.abs(),
            Self::Reciprocal(b) => reciprocal(b),
            Self::Harmonic(n) => harmonic(&natural_part(n), budget)?,
            Self::Bits(n) => BigInt::from(natural_part(n).bits()).into(),
            Self::Root(n) => natural_part(n).sqrt().into(),
            Self::Denominator(a) => a.denom().clone().into(),
        };
        budget.computed(value)
    }
}

fn natural_part(number: &BigRational) -> BigInt {
    number.to_integer().max(BigInt::ZERO)
}

fn reciprocal(number: &BigRational) -> BigRational {
    if number.is_zero() { BigRational::zero() } else { number.recip() }
}

/// This rounds down, where the division of integers would round towards 0.
fn quotient(dividend: &BigRational, divisor: &BigRational) -> BigRational {
    (dividend * reciprocal(divisor)).floor()
}

pub(super) fn power(base: &BigRational, exponent: &BigInt) -> Result<BigRational, Limit> {
    if exponent.is_negative() {
        return power(&reciprocal(base), &-exponent);
    }
    // The powers of 0, 1 and −1 repeat, so no exponent is too large for them.
    let repeats = base.is_zero() || base.abs().is_one();
    let count = if repeats && exponent.is_positive() { exponent % 2u8 + 2u8 } else { exponent.clone() };
    match count.to_u64() {
        Some(count) if bits(base).saturating_mul(count) <= BITS => Ok(Pow::pow(base, count)),
        Some(_) | None => Err(Limit::Bits),
    }
}

fn harmonic(last: &BigInt, budget: &mut Budget) -> Result<BigRational, Limit> {
    let last = last.to_usize().filter(|&last| last <= LAST_HARMONIC).ok_or(Limit::Bits)?;
    budget.spend(last + last * last / 64)?;
    // The fraction is reduced once, at the end.
    let mut numerator = BigInt::ZERO;
    let mut denominator = BigInt::one();
    for next in 1..=last {
        numerator = numerator * next + &denominator;
        denominator *= next;
    }
    Ok(BigRational::new(numerator, denominator))
}
