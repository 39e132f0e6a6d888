//! Moving between the trusted crates' numbers and GMP's.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::integer::Order;
use rug::{Integer, Rational};

/// The same integer, for GMP.
pub fn from_bigint(value: &BigInt) -> Integer {
    let (sign, digits) = value.to_u32_digits();
    let magnitude = Integer::from_digits(&digits, Order::Lsf);
    if sign == Sign::Minus { -magnitude } else { magnitude }
}

/// The same fraction, for GMP.
pub fn from_ratio(value: &BigRational) -> Rational {
    Rational::from((from_bigint(value.numer()), from_bigint(value.denom())))
}

/// The same fraction, for the trusted crates.
pub fn to_ratio(value: &Rational) -> BigRational {
    let convert =
        |part: &Integer| BigInt::new(if *part < 0 { Sign::Minus } else { Sign::Plus }, part.to_digits(Order::Lsf));
    BigRational::new_raw(convert(value.numer()), convert(value.denom()))
}

/// The length of numerator and denominator together.
pub fn bits(value: &Rational) -> u64 {
    u64::from(value.numer().significant_bits()) + u64::from(value.denom().significant_bits())
}
