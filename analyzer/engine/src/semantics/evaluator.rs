//! The exact worst-case expectation over a program's first steps.
//!
//! A forward pass lists the distinct configurations after each number of steps, and the moves
//! between them. A backward pass then takes expectations, and maxima where the adversary moves.

use super::code::{Code, Destination};
use super::machine::{Configuration, Step};
use super::number::{Number, TooLarge, Work, work_for};
use super::quantity::{Experiment, Measure};
use tickproof_algebra::terms::bignum::to_ratio;

use num_rational::BigRational;
use rug::Rational;
use rustc_hash::FxHashMap;
use tickproof_certificate::syntax::{Program, Query, Valuation};

/// How many values of `any` the adversary is offered in one step.
const OFFERED: i64 = 12;

/// The work that [`floor`] allows each pass.
const WORK: Work = 20_000_000;

/// The work of recording a move, beside that for the size of its configuration.
const WORK_PER_MOVE: Work = 32;

/// What the first steps of a program contribute to an expectation. The whole is at least this.
#[derive(Clone, Debug, PartialEq)]
pub struct Floor {
    /// The exact expectation over those steps, against the best adversary.
    pub value: BigRational,
    /// How many steps were followed.
    pub steps: usize,
    /// Whether every run is over by then, so that the value is the whole expectation.
    pub is_complete: bool,
}

/// What the first `steps` steps from `store` contribute to the query. A final value counts only the runs that have
/// ended by then, and in an exponential moment the exponent is rounded down. For a signed query it is no bound.
///
/// The work is bounded: where there are too many states, as after a continuous draw, or numbers grow too large, fewer steps are
/// followed, and [`Floor::steps`] says how many.
pub fn floor(program: &Program, query: &Query, store: &Valuation, steps: usize) -> Floor {
    floor_within(program, query, store, steps, WORK)
}

/// [`floor`], with this much work in each pass.
pub fn floor_within(program: &Program, query: &Query, store: &Valuation, steps: usize, work: Work) -> Floor {
    let unfolding = Unfolding::new(&Experiment::new(program, query), store, steps, work);
    let (value, steps) = unfolding.deepest_value(work);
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
    Adversary(Vec<Successor>),
}

/// The steps from the configurations that can be running after 0, 1, 2, … steps.
pub struct Unfolding {
    /// What a run is worth before it has paid anything.
    at_start: Number,
    layers: Vec<Vec<Node>>,
    is_complete: bool,
}

/// A configuration, with the cost so far if that matters, and otherwise with 0.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    configuration: Configuration,
    total: Number,
}

/// The layer that is being found.
struct Frontier<'c> {
    code: &'c Code,
    measure: Measure<'c>,
    found: FxHashMap<State, usize>,
    work: Work,
    allowed: Work,
}

impl Frontier<'_> {
    fn reach(&mut self, state: State) -> Result<Successor, TooLarge> {
        self.work += WORK_PER_MOVE + state.configuration.size();
        if self.work > self.allowed {
            return Err(TooLarge);
        }
        if state.configuration.has_ended() || self.measure.is_settled(&state.total) {
            return self.measure.of_final_store(&state.configuration.memory, &mut self.work).map(Successor::Over);
        }
        let next = self.found.len();
        Ok(Successor::Running(*self.found.entry(state).or_insert(next)))
    }

    fn changed(&mut self, from: &State, change: impl FnOnce(&mut Configuration)) -> Result<Successor, TooLarge> {
        let mut next = from.clone();
        change(&mut next.configuration);
        self.reach(next)
    }

    /// Adds an outcome, unless it is impossible.
    fn outcome(
        &mut self,
        outcomes: &mut Vec<(Rational, Successor)>,
        chance: Rational,
        from: &State,
        change: impl FnOnce(&mut Configuration),
    ) -> Result<(), TooLarge> {
        self.work += 2 * work_for(&chance);
        if chance != 0 {
            outcomes.push((chance, self.changed(from, change)?));
        }
        Ok(())
    }

    fn pay(&mut self, mut from: State, mut cost: Number) -> Result<Node, TooLarge> {
        let Frontier { measure, work, .. } = self;
        if measure.needs_total() {
            let before = measure.of_total(&from.total, work)?;
            from.total = from.total.plus(&cost, work)?;
            cost = measure.of_total(&from.total, work)?.minus(&before, work)?;
        }
        Ok(Node::Certain { cost, next: self.reach(from)? })
    }

    /// The adversary takes one of the next few values, or passes on. A range is offered from both
    /// ends inwards, and all the integers from 0 outwards.
    fn offer(&mut self, from: &State, range: Option<[Number; 2]>, into: Destination) -> Result<Node, TooLarge> {
        let (mut choices, first) = (Vec::new(), from.configuration.progress);
        for rank in first..first + OFFERED {
            let (distance, work) = (Number::Small(rank / 2), &mut self.work);
            let value = match &range {
                Some([low, high]) if high.minus(low, work)? < Number::Small(rank) => {
                    return Ok(Node::Adversary(choices));
                }
                Some([low, _]) if rank % 2 == 0 => low.plus(&distance, work)?,
                Some([_, high]) => high.minus(&distance, work)?,
                None => Number::Small(if rank % 2 == 0 { -rank / 2 } else { rank / 2 + 1 }),
            };
            choices.push(self.changed(from, |next| next.receive(into, value))?);
        }
        choices.push(self.changed(from, |next| next.progress += OFFERED)?);
        Ok(Node::Adversary(choices))
    }

    fn node(&mut self, mut from: State) -> Result<Node, TooLarge> {
        let mut outcomes = Vec::new();
        match from.configuration.step(self.code, self.measure.ticks(), &mut self.work)? {
            Step::Moved => return Ok(Node::Certain { cost: Number::ZERO, next: self.reach(from)? }),
            Step::Paid(cost) => return self.pay(from, cost),
            Step::Halted => return Ok(Node::Certain { cost: Number::ZERO, next: Successor::Over(Number::ZERO) }),
            Step::Faulted => {
                return Ok(Node::Certain { cost: self.measure.of_fault(), next: Successor::Over(Number::ZERO) });
            }
            Step::Rejected => {
                return Ok(Node::Certain { cost: self.measure.of_rejection(), next: Successor::Over(Number::ZERO) });
            }
            Step::Continuous(..) => return Err(TooLarge),
            Step::Any(range, into) => return self.offer(&from, range, into),
            Step::Demonic(branches) => {
                let choices = branches.into_iter().map(|branch| self.changed(&from, |next| next.at = branch));
                return choices.collect::<Result<_, _>>().map(Node::Adversary);
            }
            Step::Random(lottery, branches) => {
                for (chance, branch) in lottery.chances.iter().zip(branches) {
                    self.outcome(&mut outcomes, chance.clone(), &from, |next| next.at = *branch)?;
                }
            }
            Step::Uniform { low, count, into } => {
                let Number::Small(count) = count else { return Err(TooLarge) };
                if count as Work > self.allowed / WORK_PER_MOVE {
                    return Err(TooLarge);
                }
                for offset in 0..count {
                    let value = low.plus(&Number::Small(offset), &mut self.work)?;
                    self.outcome(&mut outcomes, (1, count).into(), &from, |next| next.receive(into, value))?;
                }
            }
            Step::Urn(urn, purpose) => {
                for hits in 0..=urn.most() {
                    let chance = urn.probability(hits);
                    self.outcome(&mut outcomes, chance, &from, |next| next.receive_hits(purpose, hits.into()))?;
                }
            }
        }
        Ok(Node::Chance(outcomes))
    }
}

impl Unfolding {
    /// Follows at most `steps` steps, and only as many whole layers as the work allows.
    pub fn new(experiment: &Experiment, store: &Valuation, steps: usize, allowed: Work) -> Self {
        let mut unfolding = Unfolding { at_start: Number::ZERO, layers: Vec::new(), is_complete: false };
        unfolding.is_complete = unfolding.extend(experiment, store, steps, allowed).unwrap_or(false);
        unfolding
    }

    /// Adds the layers, and says whether every run is over after them.
    fn extend(
        &mut self,
        experiment: &Experiment,
        store: &Valuation,
        steps: usize,
        allowed: Work,
    ) -> Result<bool, TooLarge> {
        let (configuration, measure) = experiment.start(store)?;
        self.at_start = measure.of_total(&Number::ZERO, &mut 0)?;
        if measure.is_settled(&Number::ZERO) {
            return Ok(true);
        }
        let mut frontier = Frontier { code: &experiment.code, measure, found: FxHashMap::default(), work: 0, allowed };
        let mut running = vec![(State { configuration, total: Number::ZERO }, 0)];
        while self.layers.len() < steps && !running.is_empty() {
            self.layers.push(running.drain(..).map(|(from, _)| frontier.node(from)).collect::<Result<_, _>>()?);
            running.extend(frontier.found.drain());
            running.sort_unstable_by_key(|(_, index)| *index);
            // Draining takes time for the table's capacity, which one wide layer may have raised.
            frontier.found.shrink_to(4 * running.len());
        }
        Ok(running.is_empty())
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
                Node::Adversary(choices) => charged(choices.iter().map(worth).max().unwrap_or_default()),
                Node::Chance(outcomes) => {
                    outcomes.iter().try_fold(Rational::new(), |sum, (chance, next)| charged(sum + worth(next) * chance))
                }
            });
            later = values.collect::<Option<_>>()?;
        }
        Some(later.pop().unwrap_or_default() + self.at_start.rational())
    }
}
