//! The least root of a characteristic equation: exact if it is rational, and otherwise between two decimals.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q, Test};
use tickproof_certificate::Side;

/// The halvings of the interval around a root. A rational root with half as many bits is found.
const HALVINGS: usize = 100;
/// A root is sought between 2 to the power of this and of its negative, and no nearer to 1.
const RANGE: i64 = 24;
/// A rounded root is off by at most one part in this many of its distance from 0 and from 1.
const ACCURACY: i64 = 10_000;

/// Two numbers with the root between them. They are equal if it is known exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    pub low: Q,
    pub high: Q,
}

impl Root {
    /// The bases that may serve a bound on this side. A decaying power may have either sign in it.
    pub fn bases(&self, side: Side) -> Vec<Q> {
        match side {
            _ if self.low == self.high => vec![self.low.clone()],
            _ if self.high < Q::ONE => vec![self.high.clone(), self.low.clone()],
            Side::Upper => vec![self.high.clone()],
            Side::Lower => vec![self.low.clone()],
        }
    }
}

/// The tests that give the first values of a size a piece each. An irrational root has companions that no
/// template holds, and the values where they still count would otherwise force the leading coefficient.
pub fn first_values(size: &Poly) -> Vec<Test> {
    const FIRST: i64 = 4;
    (1..=FIRST).map(|value| Test::new(&size.shift(-value - 1))).collect()
}

/// The least r > 0 at which a gain is 1, unless that is 1. `gain` compares it with 1. The gain must be
/// convex in log r, as a sum of powers of r with positive coefficients is.
pub fn least_root(gain: &dyn Fn(&Q) -> Ordering) -> Option<Root> {
    let mut high = with_small_gain(gain)?;
    let halves = std::iter::successors(Some(high.clone()), |r| Some(r * &Q::ratio(1, 2)));
    let mut low = halves.take(2 * RANGE as usize).find(|r| gain(r) == Greater)?;
    for round in 1..=HALVINGS {
        work::checkpoint();
        work::spend(round);
        let middle = &(&low + &high) * &Q::ratio(1, 2);
        (low, high) = if gain(&middle) == Greater { (middle, high) } else { (low, middle) };
        let guess = (round % 10 == 0).then(|| simplest_between(&low, &high));
        if let Some(root) = guess.filter(|guess| gain(guess) == Equal) {
            return (!root.is_one()).then(|| Root { low: root.clone(), high: root });
        }
    }
    let allowed = &high.clone().min((&high - &Q::ONE).abs()) / &Q::from(ACCURACY);
    let units = std::iter::successors(Some(Q::ONE), |unit| Some(unit / &Q::from(10)));
    let unit = units.take(RANGE as usize).find(|unit| *unit <= allowed)?;
    Some(Root { low: &(&low / &unit).floor() * &unit, high: &(&high / &unit).ceil() * &unit })
}

/// An r above the least root at which the gain is below 1.
fn with_small_gain(gain: &dyn Fn(&Q) -> Ordering) -> Option<Q> {
    let tiny = Q::ratio(1, 1 << RANGE);
    match gain(&Q::ONE) {
        Less => Some(Q::ONE),
        Equal => Some(&Q::ONE - &tiny).filter(|r| gain(r) == Less),
        Greater => {
            let doublings = std::iter::successors(Some(tiny), |step| Some(step + step)).take(2 * RANGE as usize);
            let steps = doublings.flat_map(|step| [4, 5, 6, 7].map(|quarters| &step * &Q::ratio(quarters, 4)));
            steps.map(|step| &Q::ONE + &step).flat_map(|r| [r.recip(), r]).find(|r| gain(r) == Less)
        }
    }
}

/// The fraction with the least denominator in an interval of positive numbers.
fn simplest_between(low: &Q, high: &Q) -> Q {
    if low.ceil() <= *high {
        return low.ceil();
    }
    let whole = low.floor();
    &whole + &simplest_between(&(high - &whole).recip(), &(low - &whole).recip()).recip()
}

/// Compares with 1 the spectral radius of an irreducible matrix without negative entries. It is below 1
/// exactly if eliminating in I − M meets only positive pivots.
pub(super) fn spectral_radius(mut matrix: Vec<Vec<Q>>) -> Ordering {
    while let Some(mut last) = matrix.pop() {
        work::spend(1 + matrix.len() * matrix.len());
        let stays = last.pop().expect("the matrix is square");
        match stays.cmp(&Q::ONE) {
            order if matrix.is_empty() => return order,
            Less => {}
            Equal | Greater => return Greater,
        }
        for row in &mut matrix {
            let visits = &row.pop().expect("the matrix is square") / &(&Q::ONE - &stays);
            row.iter_mut().zip(&last).for_each(|(entry, onward)| *entry = &*entry + &(&visits * onward));
        }
    }
    Less
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exactly(root: Q) -> Option<Root> {
        Some(Root { low: root.clone(), high: root })
    }

    #[test]
    fn a_rational_root_is_exact() {
        let walk = |up: Q| least_root(&|r| (&(&up * r) + &(&(&Q::ONE - &up) / r)).cmp(&Q::ONE));
        assert_eq!(walk(Q::ratio(3, 4)), exactly(Q::ratio(1, 3)));
        assert_eq!(walk(Q::ratio(1, 2)), None);
        assert_eq!(walk(Q::ratio(1, 4)), None);
        let nearly_one = Q::ratio(9_999_999_999, 10_000_000_000);
        assert_eq!(least_root(&|r| nearly_one.cmp(r)), exactly(nearly_one.clone()));
    }

    #[test]
    fn the_golden_ratio_lies_between_two_decimals() {
        let fibonacci = |r: &Q| spectral_radius(vec![vec![r.recip(), r.recip()], vec![r.recip(), Q::ZERO]]);
        let expected = Root { low: Q::ratio(161_803, 100_000), high: Q::ratio(161_804, 100_000) };
        assert_eq!(least_root(&fibonacci), Some(expected));
    }
}
