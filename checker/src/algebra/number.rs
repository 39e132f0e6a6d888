//! Exact rationals that stay off the heap while they are small.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::cmp::Ordering;
use std::rc::Rc;
use tickproof_certificate::limits::{Budget, DIGITS, Limit};

/// A rational. It is `Small` exactly if both parts fit an `i64`, so equality is structural and one
/// operation on two small numbers cannot overflow an `i128`. The derived order is not the numeric one.
///
/// `Big` is no `BigRational`, whose hash and comparison recurse along its continued fraction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Number {
    Small(i64, i64),
    Big(Rc<(BigInt, BigInt)>),
}

impl From<&BigRational> for Number {
    fn from(value: &BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Number::Small(numerator, denominator),
            _ => Number::Big(value.clone().into_raw().into()),
        }
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        Number::from(&value)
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

    /// The fraction in lowest terms. Its denominator must be positive.
    fn fraction(above: i128, below: i128) -> Self {
        let (Ok(above), Ok(below)) = (i64::try_from(above), i64::try_from(below)) else {
            let shared = above.gcd(&below);
            return BigRational::new_raw((above / shared).into(), (below / shared).into()).into();
        };
        if below == 1 {
            return Number::Small(above, 1);
        }
        // One step of Euclid's evens out the sizes.
        let shared = (above % below).gcd(&below);
        Number::Small(above / shared, below / shared)
    }

    /// The number that a text of two short runs of digits with a `/` between them, or of one, stands for.
    pub fn of_digits(text: &str) -> Option<Self> {
        let natural =
            |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse::<i64>().ok())?;
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let below = natural(below).filter(|&below| below > 0)?;
        (text.len() < DIGITS).then_some(Number::fraction(natural(above)?.into(), below.into()))
    }

    /// The numerators and denominators of two small numbers.
    fn parts(&self, other: &Self) -> Option<[i128; 4]> {
        let (&Number::Small(a, b), &Number::Small(c, d)) = (self, other) else { return None };
        Some([a, b, c, d].map(i128::from))
    }

    pub fn plus(&self, other: &Self) -> Self {
        match self.parts(other) {
            _ if *other == Number::ZERO => self.clone(),
            Some([a, b, c, d]) if b == d => Number::fraction(a + c, b),
            Some([a, b, c, d]) => {
                let shared = (b as i64 % d as i64).gcd(&(d as i64));
                let [own, others] = [b, d].map(|below| i128::from(below as i64 / shared));
                Number::fraction(a * others + c * own, own * d)
            }
            None => (self.exact() + other.exact()).into(),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Number::MINUS_ONE))
    }

    pub fn times(&self, other: &Self) -> Self {
        match self.parts(other) {
            _ if *other == Number::ONE => self.clone(),
            Some([a, b, c, d]) => Number::fraction(a * c, b * d),
            None => (self.exact() * other.exact()).into(),
        }
    }

    /// The divisor must not be 0.
    pub fn over(&self, divisor: &Self) -> Self {
        match self.parts(divisor) {
            _ if *divisor == Number::ONE => self.clone(),
            Some([a, b, c, d]) => Number::fraction(a * d * c.signum(), b * c.abs()),
            None => (self.exact() / divisor.exact()).into(),
        }
    }

    pub fn floor(&self) -> Self {
        match *self {
            Number::Small(above, below) => Number::Small(above.div_euclid(below), 1),
            Number::Big(_) => self.exact().floor().into(),
        }
    }

    /// The least integer at or above `self / divisor`.
    pub fn ceiling_over(&self, divisor: &Self) -> Self {
        Number::ZERO.minus(&Number::ZERO.minus(self).over(divisor).floor())
    }

    /// The greatest rational of which both are integer multiples.
    pub fn common_factor(&self, other: &Self) -> Self {
        if let Some([a, b, c, d]) = self.parts(other) {
            return Number::fraction(a.gcd(&c), b.lcm(&d));
        }
        let (a, b) = (self.exact(), other.exact());
        BigRational::new_raw(a.numer().gcd(b.numer()), a.denom().lcm(b.denom())).into()
    }

    /// How it compares with another.
    pub fn order(&self, other: &Self) -> Ordering {
        match self.parts(other) {
            Some([a, b, c, d]) => (a * d).cmp(&(c * b)),
            None => (self.exact() - other.exact()).numer().cmp(&BigInt::ZERO),
        }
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

    /// The bits of its two parts, or 0 if it is small.
    pub fn long_bits(&self) -> u64 {
        if let Number::Big(parts) = self { parts.0.bits() + parts.1.bits() } else { 0 }
    }

    /// The number, once the work of having computed it is paid.
    pub fn paid(self, budget: &mut Budget) -> Result<Self, Limit> {
        budget.spend_on_number(self.long_bits())?;
        Ok(self)
    }
}
