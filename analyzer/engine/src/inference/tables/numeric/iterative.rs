//! BiCGSTAB, for chains that mix so quickly that their factors would be dense.

use tickproof_algebra::budget::work;

const MOST_ITERATIONS: usize = 400;
/// Each pass solves for the error that the one before has left.
const PASSES: usize = 4;
/// The share of the residual that one pass leaves.
const REDUCTION: f64 = 1e-9;
/// The residual that is accepted, as a share of the value.
const TOLERANCE: f64 = 4e-15;

type Terms = [Vec<(f64, usize)>];

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// a + factor·b.
fn added(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

/// (I − P)·x.
fn image(terms: &Terms, x: &[f64]) -> Vec<f64> {
    work::spend(x.len() / 16);
    work::checkpoint();
    let later = |row: &[(f64, usize)]| row.iter().map(|(weight, other)| weight * x[*other]).sum::<f64>();
    terms.iter().zip(x).map(|(row, own)| own - later(row)).collect()
}

/// The solution of x = constants + P·x, if the method converges.
pub fn stabilised_gradients(terms: &Terms, constants: &[f64]) -> Option<Vec<f64>> {
    let mut x = vec![0.0; constants.len()];
    for _ in 0..PASSES {
        let residual = added(constants, -1.0, &image(terms, &x));
        let least = 1e-3 * x.iter().copied().fold(0.0, f64::max);
        if residual.iter().zip(&x).all(|(error, value)| error.abs() <= TOLERANCE * value.max(least)) {
            return Some(x);
        }
        x = added(&x, 1.0, &pass(terms, residual)?);
    }
    None
}

fn pass(terms: &Terms, mut residual: Vec<f64>) -> Option<Vec<f64>> {
    let enough = REDUCTION * REDUCTION * dot(&residual, &residual);
    // An irregular vector: a sparse or regular one is soon orthogonal to the residual.
    let shadow: Vec<f64> =
        (0..residual.len()).map(|index| 0.5 + (index as f64 * std::f64::consts::SQRT_2).fract()).collect();
    let (mut x, mut direction) = (vec![0.0; residual.len()], residual.clone());
    for _ in 0..MOST_ITERATIONS {
        let (rho, moved) = (dot(&shadow, &residual), image(terms, &direction));
        let alpha = rho / dot(&shadow, &moved);
        let half = added(&residual, -alpha, &moved);
        let turned = image(terms, &half);
        let omega = dot(&turned, &half) / dot(&turned, &turned).max(f64::MIN_POSITIVE);
        x = added(&added(&x, alpha, &direction), omega, &half);
        residual = added(&half, -omega, &turned);
        if dot(&residual, &residual) <= enough {
            return Some(x);
        }
        let beta = Some(dot(&shadow, &residual) / rho * alpha / omega).filter(|beta| beta.is_finite())?;
        direction = added(&residual, beta, &added(&direction, -omega, &moved));
    }
    None
}
