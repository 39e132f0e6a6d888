//! Exact rationals: machine integers while they fit, GMP beyond.

use crate::budget::work;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::integer::Order;
use rug::{Integer, Rational};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

/// The checker would refuse a longer number, and squaring it again and again would not end.
const MOST_WORDS: usize = 1024;

/// A rational in lowest terms. It is `Small` whenever both parts fit, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Q {
    /// A numerator and a positive denominator, in lowest terms.
    Small(i64, i64),
    /// A number that does not fit in words.
    Big(Rc<Rational>),
}

fn gcd(a: i64, b: i64) -> i64 {
    let (small, large) = (a.unsigned_abs().min(b.unsigned_abs()), a.unsigned_abs().max(b.unsigned_abs()));
    if small <= 1 {
        return if small == 1 { 1 } else { large as i64 };
    }
    // One division evens out the sizes; from there Stein's shifts are faster than Euclid's divisions.
    let (mut a, mut b) = (small, large % small);
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    (a << twos) as i64
}

/// Divides by a factor, which is usually 1.
fn without(value: i64, factor: i64) -> i128 {
    if factor == 1 { value } else { value / factor }.into()
}

/// `i64::MIN` is left out so that negation cannot overflow.
fn narrow(value: i128) -> Option<i64> {
    i64::try_from(value).ok().filter(|&value| value != i64::MIN)
}

impl Q {
    /// 0.
    pub const ZERO: Q = Q::Small(0, 1);
    /// 1.
    pub const ONE: Q = Q::Small(1, 1);

    /// The fraction in lowest terms.
    pub fn ratio(numerator: i64, denominator: i64) -> Q {
        &Q::from(numerator) / &Q::from(denominator)
    }

    /// The parts must be coprime, and the denominator positive.
    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Q {
        match (narrow(numerator), narrow(denominator)) {
            (Some(n), Some(d)) => Q::Small(n, d),
            _ => Q::widened(numerator, denominator),
        }
    }

    #[cold]
    fn widened(numerator: i128, denominator: i128) -> Q {
        Rational::from((numerator, denominator)).into()
    }

    fn with_big<T>(&self, read: impl FnOnce(&Rational) -> T) -> T {
        match self {
            Q::Small(n, d) => read(&Rational::from((*n, *d))),
            Q::Big(value) => read(value),
        }
    }

    #[inline(never)]
    fn big_operation(&self, other: &Q, operate: impl FnOnce(&Rational, &Rational) -> Rational) -> Q {
        self.with_big(|a| other.with_big(|b| operate(a, b))).into()
    }

    /// How it compares with 0.
    pub fn sign(&self) -> Ordering {
        match self {
            Q::Small(n, _) => n.cmp(&0),
            Q::Big(value) => value.cmp0(),
        }
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        matches!(self, Q::Small(0, _))
    }

    /// Whether it is 1.
    pub fn is_one(&self) -> bool {
        matches!(self, Q::Small(1, 1))
    }

    /// Whether it is above 0.
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// Whether it is below 0.
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// Its distance from 0.
    pub fn abs(&self) -> Q {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// 1/this, for a number that is not 0.
    pub fn recip(&self) -> Q {
        match self {
            Q::Small(n, d) => Q::Small(d * n.signum(), n.abs()),
            Q::Big(value) => Rational::from(value.recip_ref()).into(),
        }
    }

    /// The greatest integer that is at most this.
    pub fn floor(&self) -> Q {
        match self {
            Q::Small(n, d) => Q::Small(n.div_euclid(*d), 1),
            Q::Big(value) => Rational::from(value.floor_ref()).into(),
        }
    }

    /// The least integer that is at least this.
    pub fn ceil(&self) -> Q {
        -&(-self).floor()
    }

    /// The greatest rational of which both are integer multiples.
    pub fn common_factor(&self, other: &Q) -> Q {
        if let (&Q::Small(a, b), &Q::Small(c, d)) = (self, other) {
            return Q::reduced(gcd(a, c).into(), i128::from(b / gcd(b, d)) * i128::from(d));
        }
        self.big_operation(other, |a, b| {
            (Integer::from(a.numer().gcd_ref(b.numer())), Integer::from(a.denom().lcm_ref(b.denom()))).into()
        })
    }

    /// Its value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Q::Small(n, 1) => Some(*n),
            _ => None,
        }
    }

    /// For heuristics only.
    pub fn to_f64(&self) -> f64 {
        match self {
            Q::Small(n, d) => *n as f64 / *d as f64,
            Q::Big(value) => value.to_f64(),
        }
    }

    pub(super) fn to_rational(&self) -> Rational {
        self.with_big(Rational::clone)
    }

    /// The same number, for the trusted crates.
    pub fn to_big_rational(&self) -> BigRational {
        let convert = |value: &Integer| {
            let sign = if value.cmp0().is_lt() { Sign::Minus } else { Sign::Plus };
            BigInt::from_slice(sign, &value.to_digits(Order::Lsf))
        };
        self.with_big(|value| BigRational::new_raw(convert(value.numer()), convert(value.denom())))
    }
}

impl From<i64> for Q {
    fn from(value: i64) -> Q {
        Q::reduced(value.into(), 1)
    }
}

impl From<Rational> for Q {
    fn from(value: Rational) -> Q {
        let words = value.numer().significant_digits::<u64>() + value.denom().significant_digits::<u64>();
        work::spend(4 + 2 * words + words * words / 16);
        let small = |part: &Integer| narrow(part.to_i128()?);
        match (small(value.numer()), small(value.denom())) {
            (Some(n), Some(d)) => Q::Small(n, d),
            _ => {
                if words > MOST_WORDS {
                    work::abandon();
                }
                Q::Big(value.into())
            }
        }
    }
}

impl From<&BigRational> for Q {
    fn from(value: &BigRational) -> Q {
        if let (Ok(n), Ok(d)) = (i64::try_from(value.numer()), i64::try_from(value.denom())) {
            return Q::reduced(n.into(), d.into());
        }
        let convert = |value: &BigInt| {
            let (sign, digits) = value.to_u32_digits();
            Integer::from_digits(&digits, Order::Lsf) * if sign == Sign::Minus { -1 } else { 1 }
        };
        Rational::from((convert(value.numer()), convert(value.denom()))).into()
    }
}

impl Add for &Q {
    type Output = Q;

    fn add(self, other: &Q) -> Q {
        let (&Q::Small(a, b), &Q::Small(c, d)) = (self, other) else {
            return self.big_operation(other, |a, b| (a + b).into());
        };
        let wide = i128::from;
        if (b, d) == (1, 1) {
            return Q::reduced(wide(a) + wide(c), 1);
        }
        let shared = gcd(b, d);
        if shared == 1 {
            return Q::reduced(wide(a) * wide(d) + wide(c) * wide(b), wide(b) * wide(d));
        }
        let numerator = wide(a) * wide(d / shared) + wide(c) * wide(b / shared);
        let (numerator, excess) = match narrow(numerator) {
            Some(0) => return Q::ZERO,
            Some(small) => {
                let excess = gcd(small, shared);
                (wide(small / excess), excess)
            }
            None => {
                let excess = gcd((numerator % wide(shared)) as i64, shared);
                (numerator / wide(excess), excess)
            }
        };
        Q::reduced(numerator, wide(b / shared) * wide(d / excess))
    }
}

impl Mul for &Q {
    type Output = Q;

    fn mul(self, other: &Q) -> Q {
        let wide = i128::from;
        match (self, other) {
            (Q::Small(0, _), _) | (_, Q::Small(0, _)) => Q::ZERO,
            (Q::Small(1, 1), same) | (same, Q::Small(1, 1)) => same.clone(),
            (&Q::Small(a, 1), &Q::Small(c, 1)) => Q::reduced(wide(a) * wide(c), 1),
            (&Q::Small(a, b), &Q::Small(c, d)) => {
                let (left, right) = (gcd(a, d), gcd(c, b));
                Q::reduced(without(a, left) * without(c, right), without(b, right) * without(d, left))
            }
            _ => self.big_operation(other, |a, b| (a * b).into()),
        }
    }
}

impl Neg for &Q {
    type Output = Q;

    fn neg(self) -> Q {
        match self {
            Q::Small(n, d) => Q::Small(-n, *d),
            Q::Big(value) => Q::Big(Rational::from(-&**value).into()),
        }
    }
}

impl Sub for &Q {
    type Output = Q;

    fn sub(self, other: &Q) -> Q {
        self + &-other
    }
}

impl Div for &Q {
    type Output = Q;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "dividing is multiplying by the reciprocal")]
    fn div(self, other: &Q) -> Q {
        self * &other.recip()
    }
}

impl Ord for Q {
    fn cmp(&self, other: &Q) -> Ordering {
        match (self, other) {
            (&Q::Small(a, b), &Q::Small(c, d)) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => self.with_big(|a| other.with_big(|b| a.cmp(b))),
        }
    }
}

impl PartialOrd for Q {
    fn partial_cmp(&self, other: &Q) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Q {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Q::Small(n, 1) => write!(f, "{n}"),
            Q::Small(n, d) => write!(f, "{n}/{d}"),
            Q::Big(value) => write!(f, "{value}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_rationals_around_the_word_size() {
        let parts = [0, 1, -1, 2, 6, -35, 1 << 31, i64::MAX, i64::MAX - 1, -i64::MAX, i64::MIN];
        let fractions =
            parts.iter().flat_map(|&n| parts[1..].iter().map(move |&d| BigRational::new(n.into(), d.into())));
        let fractions: Vec<_> = fractions.collect();
        for x in &fractions {
            assert_eq!(Q::from(x).floor(), Q::from(&x.floor()));
            for y in &fractions {
                let (a, b) = (Q::from(x), Q::from(y));
                assert_eq!(&a + &b, Q::from(&(x + y)));
                assert_eq!((&a - &b).to_big_rational(), x - y);
                assert_eq!(&a * &b, Q::from(&(x * y)));
                assert_eq!(a.cmp(&b), x.cmp(y));
                assert!(b.is_zero() || &a / &b == Q::from(&(x / y)));
            }
        }
    }
}
