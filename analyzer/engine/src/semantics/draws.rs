//! Draws, and finite distributions: the probabilities of their outcomes, and sampling from them.

use super::formula::{Chance, Formula, Interruption, Memory, Slot, Slots};
use super::number::{Number, TooLarge, Work};
use super::random::Random;
use num_bigint::BigInt;
use rug::ops::Pow;
use rug::{Integer, Rational};
use tickproof_algebra::terms::bignum::{from_bigint, from_ratio};
use tickproof_certificate::syntax::tree::{Cell, Draw, Target};
use tickproof_certificate::syntax::{Distribution, Expr};

/// A draw, with its operands.
pub enum Source {
    Uniform([Formula; 2]),
    Continuous([Formula; 2]),
    Urn(Urn),
    Coin(Chance),
    Geometric(Chance),
    Binomial(Formula, Chance),
    Any(Option<[Formula; 2]>),
    Cell(Location),
    /// The base and the exponent.
    Power([Formula; 2]),
}

/// A cell or a variable: the slot that lies so far into a list.
pub struct Location {
    slots: Vec<Slot>,
    offset: Formula,
}

impl Location {
    pub fn of_cell(Cell { array, index }: &Cell, slots: &mut Slots) -> Self {
        let offset = slots.formula(&index.clone().plus(Expr::integer(*array.indices.start()).negated()));
        Location { slots: array.indices.clone().map(|index| slots.of(&array.cell(index))).collect(), offset }
    }

    pub fn of_target(target: &Target, slots: &mut Slots) -> Self {
        match target {
            Target::Variable(variable) => {
                Location { slots: vec![slots.of(variable)], offset: Formula::Constant(Number::ZERO) }
            }
            Target::Cell(cell) => Location::of_cell(cell, slots),
        }
    }

    /// There is none if the index is outside the array.
    pub fn slot(&self, memory: &Memory, work: &mut Work) -> Result<Option<Slot>, Interruption> {
        let Number::Small(offset) = self.offset.value(memory, work)? else { return Ok(None) };
        Ok(usize::try_from(offset).ok().and_then(|offset| self.slots.get(offset).copied()))
    }
}

impl Source {
    pub fn new(draw: &Draw, slots: &mut Slots) -> Self {
        match draw {
            Draw::Core(Distribution::Uniform(low, high)) => Source::Uniform([slots.formula(low), slots.formula(high)]),
            Draw::Core(Distribution::Continuous(low, high)) => {
                Source::Continuous([slots.formula(low), slots.formula(high)])
            }
            Draw::Core(Distribution::Binomial { trials, chance }) => {
                Source::Urn(Urn::binomial(*trials as u32, &from_ratio(chance).into()))
            }
            Draw::Core(Distribution::Hypergeometric { population, successes, draws }) => {
                Source::Urn(Urn::hypergeometric(population, successes, *draws))
            }
            Draw::Cell(cell) => Source::Cell(Location::of_cell(cell, slots)),
            Draw::Power(base, exponent) => Source::Power([slots.formula(base), slots.formula(exponent)]),
            Draw::Coin(chance) => Source::Coin(slots.chance(chance)),
            Draw::Geometric(chance) => Source::Geometric(slots.chance(chance)),
            Draw::Binomial(trials, chance) => Source::Binomial(slots.formula(trials), slots.chance(chance)),
            Draw::Any(range) => {
                Source::Any(range.as_ref().map(|(low, high)| [slots.formula(low), slots.formula(high)]))
            }
        }
    }
}

/// A choice among alternatives with given probabilities.
#[derive(Clone)]
pub struct Lottery {
    pub chances: Vec<Rational>,
    /// A common denominator.
    tickets: Number,
    /// For each alternative, how many tickets it and those before it hold.
    thresholds: Vec<Number>,
}

impl Lottery {
    pub fn new(chances: Vec<Rational>) -> Self {
        let tickets = chances.iter().fold(Integer::from(1), |common, chance| common.lcm(chance.denom()));
        let running_total = |total: &mut Rational, chance: &Rational| {
            *total += chance;
            Some(Number::from(total.clone() * &tickets))
        };
        let thresholds = chances.iter().scan(Rational::new(), running_total).collect();
        Lottery { chances, tickets: tickets.into(), thresholds }
    }

    pub fn sample(&self, random: &mut Random, work: &mut Work) -> usize {
        *work += self.tickets.size();
        let ticket = random.below(&self.tickets);
        self.thresholds.partition_point(|threshold| *threshold <= ticket)
    }
}

/// The number of marked balls among some that are taken from an urn. With replacement this is the
/// binomial distribution, without it the hypergeometric.
#[derive(Clone)]
pub struct Urn {
    balls: Number,
    marked: Number,
    taken: u32,
    replaces: bool,
}

impl Urn {
    pub fn binomial(trials: u32, chance: &Number) -> Self {
        let (marked, balls) = chance.numerator_and_denominator();
        Urn { balls, marked, taken: trials, replaces: true }
    }

    fn hypergeometric(population: &BigInt, successes: &BigInt, draws: usize) -> Self {
        let [balls, marked] = [population, successes].map(|count| from_bigint(count).into());
        Urn { balls, marked, taken: draws as u32, replaces: false }
    }

    /// The largest outcome to ask the [probability](Self::probability) of. The smallest is 0.
    pub fn most(&self) -> u32 {
        self.taken
    }

    pub fn probability(&self, hits: u32) -> Rational {
        let [balls, marked] = [&self.balls, &self.marked].map(|count| count.rational().into_numer_denom().0);
        let (unmarked, misses) = (balls.clone() - &marked, self.taken - hits);
        if self.replaces {
            let orders = Integer::from(self.taken).binomial(hits);
            Rational::from((orders * marked.pow(hits) * unmarked.pow(misses), balls.pow(self.taken)))
        } else {
            Rational::from((marked.binomial(hits) * unmarked.binomial(misses), balls.binomial(self.taken)))
        }
    }

    pub fn sample(&self, random: &mut Random, work: &mut Work) -> Result<i64, TooLarge> {
        let (mut balls, mut marked, mut hits) = (self.balls.clone(), self.marked.clone(), 0);
        for _ in 0..self.taken {
            *work += balls.size();
            let is_hit = random.below(&balls) < marked;
            hits += i64::from(is_hit);
            if !self.replaces {
                balls = balls.minus(&Number::ONE, work)?;
                marked = marked.minus(&Number::Small(is_hit.into()), work)?;
            }
        }
        Ok(hits)
    }
}
