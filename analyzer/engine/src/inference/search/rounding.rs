//! Short coefficients in place of the long ones that a rounded base gives.

use tickproof_algebra::terms::Q;
use tickproof_certificate::Side;

/// A value is rounded to a multiple of one over this.
const GRID: i64 = 1_000;
/// A value this near to a multiple of one over [`SIMPLE`] is taken to be that.
const NEAR: f64 = 2e-4;
const SIMPLE: i64 = 12;

/// Each value as the simple fraction that it nearly is, or else rounded to the safe side.
pub(super) fn shortened(values: &[Q], side: Side) -> Vec<Q> {
    let short = |value: &Q| {
        let simple = &(&(value * &SIMPLE.into()) + &Q::ratio(1, 2)).floor() / &SIMPLE.into();
        let scaled = value * &GRID.into();
        match side {
            _ if (value - &simple).abs().to_f64() < NEAR => simple,
            Side::Upper => &scaled.ceil() / &GRID.into(),
            Side::Lower => &scaled.floor() / &GRID.into(),
        }
    };
    values.iter().map(short).collect()
}
