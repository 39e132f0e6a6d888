//! The exact worst-case expectation over a program's first steps.
//!
//! A forward pass lists the distinct configurations after each number of steps, and the moves
//! between them. A backward pass then takes expectations, and maxima where the adversary moves.

use super::code::{Address, Code};
use super::machine::{Configuration, Step};
use super::number::{Number, TooLarge, Work, to_ratio, work_for};
use num_rational::BigRational;
use rug::Rational;
use rustc_hash::FxHashMap;
use tickproof_certificate::syntax::{Expr, Program, Store};

/// The work that [`floor`] allows each pass.
const WORK: Work = 20_000_000;

/// The work of recording a move, beside that for the size of its configuration.
const WORK_PER_MOVE: Work = 32;

/// What the first steps of a program contribute to an expectation. The whole is at least this.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Floor {
    /// The exact expectation over those steps, against the best adversary.
    pub value: BigRational,
    /// How many steps were followed.
    pub steps: usize,
    /// Whether every run is over by then, so that the value is the whole expectation.
    pub is_complete: bool,
}

/// The expected cost of the first `steps` steps from `store` or, with `expect`, the expected
/// max(0, `expect`) over the runs that have ended by then.
///
/// The work is bounded: where there are too many states or numbers grow too large, fewer steps are
/// followed, and [`Floor::steps`] says how many.
pub fn floor(program: &Program, expect: Option<&Expr>, store: &Store, steps: usize) -> Floor {
    let unfolding = Unfolding::new(&Code::new(program, expect), store, steps, WORK);
    let (value, steps) = unfolding.deepest_value(WORK);
    Floor { value: to_ratio(&value), steps, is_complete: unfolding.is_complete_after(steps) }
}

/// Where a move leads.
enum Successor {
    /// To this configuration of the next layer.
    Running(usize),
    /// To the run's end, with this value.
    Over(Number),
}

/// A configuration's step.
enum Node {
    Certain { cost: Number, next: Successor },
    Chance(Vec<(Rational, Successor)>),
    Adversary(Box<[Successor; 2]>),
}

/// The steps from the configurations that can be running after 0, 1, 2, … steps.
pub struct Unfolding {
    layers: Vec<Vec<Node>>,
    is_complete: bool,
}

/// The layer that is being found.
struct Frontier<'c> {
    code: &'c Code,
    found: FxHashMap<Configuration, usize>,
    work: Work,
    allowed: Work,
}

impl Frontier<'_> {
    fn reach(&mut self, configuration: Configuration) -> Result<Successor, TooLarge> {
        self.work += WORK_PER_MOVE + configuration.size();
        if self.work > self.allowed {
            return Err(TooLarge);
        }
        if configuration.has_ended(self.code) {
            return configuration.final_value(self.code, &mut self.work).map(Successor::Over);
        }
        let next = self.found.len();
        Ok(Successor::Running(*self.found.entry(configuration).or_insert(next)))
    }

    fn jump(&mut self, from: &Configuration, to: Address) -> Result<Successor, TooLarge> {
        let mut next = from.clone();
        next.at = to;
        self.reach(next)
    }

    /// Adds an outcome, unless it is impossible.
    fn outcome(
        &mut self,
        outcomes: &mut Vec<(Rational, Successor)>,
        chance: Rational,
        from: &Configuration,
        change: impl FnOnce(&mut Configuration),
    ) -> Result<(), TooLarge> {
        self.work += 2 * work_for(&chance);
        if chance != 0 {
            let mut next = from.clone();
            change(&mut next);
            outcomes.push((chance, self.reach(next)?));
        }
        Ok(())
    }

    fn node(&mut self, mut from: Configuration) -> Result<Node, TooLarge> {
        let mut outcomes = Vec::new();
        match from.step(self.code, &mut self.work)? {
            Step::Moved => return Ok(Node::Certain { cost: Number::ZERO, next: self.reach(from)? }),
            Step::Paid(cost) => return Ok(Node::Certain { cost, next: self.reach(from)? }),
            Step::Halted => return Ok(Node::Certain { cost: Number::ZERO, next: Successor::Over(Number::ZERO) }),
            Step::Demonic([left, right]) => {
                return Ok(Node::Adversary([self.jump(&from, left)?, self.jump(&from, right)?].into()));
            }
            Step::Random(lottery, branches) => {
                for (chance, branch) in lottery.chances.iter().zip(branches) {
                    self.outcome(&mut outcomes, chance.clone(), &from, |next| next.at = *branch)?;
                }
            }
            Step::Uniform { target, low, count } => {
                let Number::Small(count) = count else { return Err(TooLarge) };
                if count as Work > self.allowed / WORK_PER_MOVE {
                    return Err(TooLarge);
                }
                for offset in 0..count {
                    let value = low.plus(&Number::Small(offset), &mut self.work)?;
                    self.outcome(&mut outcomes, (1, count).into(), &from, |next| next.values[target] = value)?;
                }
            }
            Step::Urn(target, urn) => {
                for hits in 0..=urn.most() {
                    let value = Number::Small(hits.into());
                    self.outcome(&mut outcomes, urn.probability(hits), &from, |next| next.values[target] = value)?;
                }
            }
        }
        Ok(Node::Chance(outcomes))
    }
}

impl Unfolding {
    /// Follows at most `steps` steps, and only as many whole layers as the work allows.
    pub fn new(code: &Code, store: &Store, steps: usize, allowed: Work) -> Self {
        let mut frontier = Frontier { code, found: FxHashMap::default(), work: 0, allowed };
        let (mut running, mut layers) =
            (vec![(Configuration::initial(code, &crate::evaluation::valuation(store)), 0)], Vec::new());
        while layers.len() < steps && !running.is_empty() {
            let Ok(layer) = running.drain(..).map(|(from, _)| frontier.node(from)).collect() else {
                return Unfolding { layers, is_complete: false };
            };
            layers.push(layer);
            running.extend(frontier.found.drain());
            running.sort_unstable_by_key(|(_, index)| *index);
            // Draining takes time for the table's capacity, which one wide layer may have raised.
            frontier.found.shrink_to(4 * running.len());
        }
        Unfolding { layers, is_complete: running.is_empty() }
    }

    pub fn is_complete_after(&self, steps: usize) -> bool {
        self.is_complete && steps == self.layers.len()
    }

    /// The value over as many steps as the work allows, and their number.
    pub fn deepest_value(&self, allowed: Work) -> (Rational, usize) {
        let mut steps = self.layers.len();
        loop {
            match self.value(steps, allowed) {
                Some(value) => return (value, steps),
                None => steps /= 2,
            }
        }
    }

    /// The value over the first `steps` steps, unless that takes too much work.
    pub fn value(&self, steps: usize, allowed: Work) -> Option<Rational> {
        // Runs that are still going after the last layer count as 0, so it has no values after it.
        let (mut later, mut work) = (Vec::<Rational>::new(), 0);
        for layer in self.layers[..steps].iter().rev() {
            let worth = |successor: &Successor| match successor {
                Successor::Running(index) => later.get(*index).cloned().unwrap_or_default(),
                Successor::Over(value) => value.rational(),
            };
            let mut charged = |value: Rational| {
                work += work_for(&value);
                (work <= allowed).then_some(value)
            };
            let values = layer.iter().map(|node| match node {
                Node::Certain { cost: Number::Small(cost), next } => charged(worth(next) + *cost),
                Node::Certain { cost, next } => charged(worth(next) + cost.rational()),
                Node::Adversary(pair) => charged(worth(&pair[0]).max(worth(&pair[1]))),
                Node::Chance(outcomes) => {
                    outcomes.iter().try_fold(Rational::new(), |sum, (chance, next)| charged(sum + worth(next) * chance))
                }
            });
            later = values.collect::<Option<_>>()?;
        }
        Some(later.pop().unwrap_or_default())
    }
}
