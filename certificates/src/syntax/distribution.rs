//! The named draws.

use super::Expr;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

/// A distribution over a range of integers, or over an interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Distribution {
    /// `unif(low, high)`, both included. An empty range halts the run.
    Uniform(Expr, Expr),
    /// `uniform(low, high)`, over the real numbers between them. An empty interval halts the run.
    Continuous(Expr, Expr),
    /// `bin(trials, chance)`; `ber(p)` is `bin(1, p)`.
    Binomial {
        /// The number of independent trials.
        trials: usize,
        /// The probability that one succeeds.
        chance: BigRational,
    },
    /// `hyper(population, successes, draws)`: the successes among draws without replacement.
    Hypergeometric {
        /// The number of items.
        population: BigInt,
        /// How many of them count.
        successes: BigInt,
        /// How many are drawn.
        draws: usize,
    },
}

/// The number of ways to choose `k` of `n`.
fn choose(n: &BigInt, k: usize) -> BigInt {
    (0..k).fold(BigInt::one(), |ways, i| ways * (n - i) / (i + 1))
}

impl Distribution {
    /// Whether its values are no integers, and cannot be listed.
    pub fn is_continuous(&self) -> bool {
        matches!(self, Self::Continuous(..))
    }

    /// The ends of a range that holds every value.
    pub fn range(&self) -> (Expr, Expr) {
        match self {
            Self::Uniform(low, high) | Self::Continuous(low, high) => (low.clone(), high.clone()),
            Self::Binomial { trials: most, .. } | Self::Hypergeometric { draws: most, .. } => {
                (Expr::integer(0), Expr::integer(*most))
            }
        }
    }

    /// The probability of the range's `k`-th value, from 0, where the range has `count` values.
    pub fn probability(&self, k: usize, count: usize) -> BigRational {
        match self {
            Self::Uniform(..) => BigRational::new(1.into(), count.into()),
            Self::Continuous(..) => BigRational::zero(),
            Self::Binomial { trials, chance } => {
                let (hit, all) = (chance.numer(), chance.denom());
                let weight = Pow::pow(hit, k) * Pow::pow(all - hit, trials - k);
                BigRational::new(choose(&(*trials).into(), k) * weight, Pow::pow(all, *trials))
            }
            Self::Hypergeometric { population, successes, draws } => {
                let ways = choose(successes, k) * choose(&(population - successes), draws - k);
                BigRational::new(ways, choose(population, *draws))
            }
        }
    }
}
