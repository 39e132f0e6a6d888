//! Exact rationals that stay off the heap while they are small.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::{BigRational, Ratio};
use num_traits::{One, Signed, ToPrimitive};
use std::rc::Rc;
use tickproof_certificate::limits::{Budget, Limit};

/// A rational. It is `Small` exactly if both parts fit an `i32`, so equality is structural and one
/// operation on two small numbers cannot overflow. The derived order is not the numeric one.
///
/// `Big` is no `BigRational`, whose hash and comparison recurse along its continued fraction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Number {
    Small(i32, i32),
    Big(Rc<(BigInt, BigInt)>),
}

type Operation<T> = fn(Ratio<T>, Ratio<T>) -> Ratio<T>;

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i32(), value.denom().to_i32()) {
            (Some(numerator), Some(denominator)) => Number::Small(numerator, denominator),
            _ => Number::Big(value.into_raw().into()),
        }
    }
}

impl Number {
    pub const ZERO: Number = Number::Small(0, 1);
    pub const ONE: Number = Number::Small(1, 1);
    pub const MINUS_ONE: Number = Number::Small(-1, 1);

    pub fn exact(&self) -> BigRational {
        match self {
            Number::Small(n, d) => BigRational::new_raw(BigInt::from(*n), BigInt::from(*d)),
            Number::Big(parts) => BigRational::new_raw(parts.0.clone(), parts.1.clone()),
        }
    }

    fn combine(&self, other: &Self, small: Operation<i64>, big: Operation<BigInt>) -> Self {
        let (&Number::Small(a, b), &Number::Small(c, d)) = (self, other) else {
            return big(self.exact(), other.exact()).into();
        };
        let widen = |n: i32, d: i32| Ratio::new_raw(n.into(), d.into());
        let (n, d) = small(widen(a, b), widen(c, d)).into_raw();
        match (n.try_into(), d.try_into()) {
            (Ok(n), Ok(d)) => Number::Small(n, d),
            _ => BigRational::new_raw(n.into(), d.into()).into(),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b, |a, b| a + b)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b, |a, b| a - b)
    }

    pub fn times(&self, other: &Self) -> Self {
        if *other == Number::ONE { self.clone() } else { self.combine(other, |a, b| a * b, |a, b| a * b) }
    }

    /// The divisor must not be 0.
    pub fn over(&self, divisor: &Self) -> Self {
        if *divisor == Number::ONE { self.clone() } else { self.combine(divisor, |a, b| a / b, |a, b| a / b) }
    }

    /// The least integer at or above `self / divisor`.
    pub fn ceiling_over(&self, divisor: &Self) -> Self {
        self.combine(divisor, |a, b| (a / b).ceil(), |a, b| (a / b).ceil())
    }

    /// The greatest rational of which both are integer multiples.
    pub fn common_factor(&self, other: &Self) -> Self {
        fn gcd<T: Integer + Clone>(a: Ratio<T>, b: Ratio<T>) -> Ratio<T> {
            Ratio::new_raw(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
        }
        self.combine(other, gcd, gcd)
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Small(numerator, _) => *numerator < 0,
            Number::Big(parts) => parts.0.is_negative(),
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Number::Small(_, denominator) => *denominator == 1,
            Number::Big(parts) => parts.1.is_one(),
        }
    }

    /// The number, once the work of having computed it is paid.
    pub fn paid(self, budget: &mut Budget) -> Result<Self, Limit> {
        let bits = if let Number::Big(parts) = &self { parts.0.bits() + parts.1.bits() } else { 0 };
        budget.spend_on_number(bits)?;
        Ok(self)
    }
}
