//! Rounding a bound's long coefficients outwards.

use num_rational::BigRational;
use num_traits::{One, Pow, Signed};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Expr;

/// A fraction with a numerator or a denominator of this many digits is long.
const LONG_DIGITS: usize = 10;
const KEPT_DIGITS: i32 = 7;
/// Within one part in this many of 1, a number may be a probability whose complement matters.
const NEAR_ONE: i32 = 1000;

/// The expression with short coefficients. It is meant to be a weaker bound on this side, which is still to be proved.
pub fn with_short_coefficients(expression: &Expr, side: Side) -> Expr {
    let same = |part: &Expr| with_short_coefficients(part, side);
    match expression {
        Expr::Number(number) => Expr::Number(rounded(number, side)),
        Expr::Sum(parts) => Expr::Sum(parts.iter().map(same).collect()),
        Expr::Product(factors) => {
            let is_negative = |factor: &Expr| matches!(factor, Expr::Number(number) if number.is_negative());
            let signs = factors.iter().filter(|factor| is_negative(factor)).count();
            let opposite = if side == Side::Upper { Side::Lower } else { Side::Upper };
            let side_of = |factor| if (signs - usize::from(is_negative(factor))) % 2 == 0 { side } else { opposite };
            Expr::Product(factors.iter().map(|factor| with_short_coefficients(factor, side_of(factor))).collect())
        }
        Expr::Max(a, b) => Expr::Max(same(a).into(), same(b).into()),
        Expr::Min(a, b) => Expr::Min(same(a).into(), same(b).into()),
        _ => expression.clone(),
    }
}

fn rounded(number: &BigRational, side: Side) -> BigRational {
    let [above, below] = [number.numer(), number.denom()].map(|part| part.magnitude().to_string().len());
    let is_near_one =
        ((number.abs() - BigRational::one()) * BigRational::from_integer(NEAR_ONE.into())).abs() < BigRational::one();
    if number.is_integer() || above.max(below) < LONG_DIGITS || is_near_one {
        return number.clone();
    }
    let scale = Pow::pow(BigRational::from_integer(10.into()), (KEPT_DIGITS + below as i32 - above as i32).max(0));
    let scaled = number * &scale;
    (if side == Side::Upper { scaled.ceil() } else { scaled.floor() }) / scale
}
