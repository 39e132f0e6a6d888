//! Terms and numbers in floating point, which is what choosing a rate takes. Nothing here is part of a proof.

use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Sample;
use tickproof_algebra::terms::{Factor, Function, Poly, Q};

/// Unlike [`Sample::of`], this keeps the precision of powers, and their range.
pub fn value(poly: &Poly, sample: &Sample) -> f64 {
    work::spend(poly.terms().len());
    let factor = |factor: &Factor| match factor {
        Factor::Guarded(guarded) if value(&guarded.margin, sample) >= 0.0 => value(&guarded.body, sample),
        Factor::Guarded(_) => 0.0,
        Factor::Applied(power) if power.function == Function::Power => {
            value(&power.arguments[0], sample).powf(value(&power.arguments[1], sample).floor())
        }
        _ => sample.of(&factor.clone().into()).to_f64(),
    };
    poly.terms().iter().map(|(monomial, c)| c.to_f64() * monomial.iter().map(factor).product::<f64>()).sum()
}

/// A short decimal just above a number above 1: it has two significant digits after that 1.
pub fn just_above(number: f64) -> Q {
    const LARGEST: f64 = 1e15;
    let excess = (number - 1.0).clamp(1.0 / LARGEST, LARGEST);
    let scale = 10_i64.pow((1.0 - excess.log10().floor()).max(0.0) as u32);
    &Q::from(1) + &Q::ratio((excess * scale as f64 * (1.0 - 1e-12)).ceil() as i64, scale)
}
