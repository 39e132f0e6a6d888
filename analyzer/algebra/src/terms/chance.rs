//! The probabilities of the named draws, by GMP's binomial coefficients.

use super::Q;
use super::bignum::{from_bigint, from_ratio};
use rug::ops::Pow;
use rug::{Integer, Rational};
use tickproof_certificate::syntax::Distribution;

impl Q {
    /// The probability of the `k`-th value of a draw's range, from 0, where that has `count` values.
    pub fn chance(source: &Distribution, k: usize, count: usize) -> Q {
        let hits = k as u32;
        match source {
            Distribution::Uniform(..) => Q::ratio(1, count as i64),
            Distribution::Continuous(..) => Q::ZERO,
            Distribution::Binomial { trials, chance } => {
                let (trials, chance) = (*trials as u32, from_ratio(chance));
                let one_way = (Rational::from(1) - &chance).pow(trials - hits) * chance.pow(hits);
                (one_way * Integer::from(trials).binomial(hits)).into()
            }
            Distribution::Hypergeometric { population, successes, draws } => {
                let (draws, failures) = (*draws as u32, from_bigint(&(population - successes)));
                let ways = from_bigint(successes).binomial(hits) * failures.binomial(draws - hits);
                Rational::from((ways, from_bigint(population).binomial(draws))).into()
            }
        }
    }
}
