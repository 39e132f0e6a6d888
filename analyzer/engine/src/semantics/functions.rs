//! The functions beyond polynomials. They are written apart from the checker's, so that each tests the other.

use super::number::{Number, TooLarge, Work};
use tickproof_certificate::syntax::Application;

pub fn apply(application: &Application<Number>, work: &mut Work) -> Result<Number, TooLarge> {
    let natural = |n: &Number| n.floor().max(Number::ZERO).rational().into_numer_denom().0;
    match application {
        Application::Quotient([a, b]) => quotient(a, b, work),
        Application::Remainder([a, b]) => a.minus(&b.times(&quotient(a, b, work)?, work)?, work),
        Application::Power([base, exponent]) => power(base, &exponent.floor(), work),
        Application::Absolute(a) => Ok(Number::ZERO.minus(a, work)?.max(a.clone())),
        Application::Reciprocal(b) => Ok(b.reciprocal()),
        Application::Harmonic(n) => (1..=natural(n).to_i64().ok_or(TooLarge)?)
            .try_fold(Number::ZERO, |sum, k| sum.plus(&Number::Small(k).reciprocal(), work)),
        Application::Bits(n) => Ok(Number::Small(natural(n).significant_bits().into())),
        Application::Denominator(a) => Ok(a.numerator_and_denominator().1),
        Application::Root(n) => Ok(natural(n).sqrt().into()),
    }
}

fn quotient(dividend: &Number, divisor: &Number, work: &mut Work) -> Result<Number, TooLarge> {
    Ok(dividend.times(&divisor.reciprocal(), work)?.floor())
}

/// To an integer power.
pub fn power(base: &Number, exponent: &Number, work: &mut Work) -> Result<Number, TooLarge> {
    let Number::Small(exponent) = exponent else { return Err(TooLarge) };
    let base = if *exponent < 0 { base.reciprocal() } else { base.clone() };
    base.power(exponent.unsigned_abs(), work)
}
