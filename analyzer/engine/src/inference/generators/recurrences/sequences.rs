//! A triangular recurrence over a counter, solved one coefficient after the other by variation of constants.

use super::closure::{Counter, Recurrence, weight};
use super::coordinates::Coordinates;
use crate::inference::generators::sums::{Fraction, factorise, sum_to_exit};
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use tickproof_algebra::terms::{Poly, Test};

/// Factors further apart than this are not telescoped.
const LONGEST_TELESCOPE: i64 = 4;

/// Σ factor·base^distance, where the factors are functions of the counter.
#[derive(Clone, Default)]
struct Sequence {
    terms: Vec<(Poly, Poly)>,
    /// The least distance at which it is right.
    start: usize,
}

struct Solver<'s> {
    coordinates: &'s Coordinates<'s>,
    counter: &'s Counter,
    recurrence: &'s Recurrence,
    /// The moments, each after those whose coefficients its own needs.
    order: Vec<usize>,
}

/// The sum of the moments, with the coefficients that solve the recurrence and are 0 at the exit.
pub(super) fn solve(coordinates: &Coordinates, counter: &Counter, recurrence: &Recurrence) -> Option<Poly> {
    let entries = recurrence.resting.iter().chain(&recurrence.stepping).filter(|entry| entry.from != entry.to);
    let mut graph = DiGraph::<(), ()>::new();
    recurrence.moments.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(entries.map(|entry| (entry.from as u32, entry.to as u32)));
    let order = toposort(&graph, None).ok()?.into_iter().map(NodeIndex::index).collect();
    let solver = Solver { coordinates, counter, recurrence, order };
    let mut sequences = vec![Sequence::default(); recurrence.moments.len()];
    for &moment in &solver.order {
        sequences[moment] = solver.sequence(moment, &sequences)?;
    }
    let formulas: Vec<_> = sequences.iter().map(|sequence| sequence.term(&counter.distance)).collect();
    let start = sequences.iter().map(|sequence| sequence.start).max().unwrap_or(0);
    (1..start).rev().try_fold(recurrence.term(&formulas), |further, distance| {
        let is_further = Test::new(&counter.distance.shift(-1 - distance as i64));
        Some(further.or_else(&is_further, &recurrence.term(&solver.values(distance)?)))
    })
}

impl Sequence {
    fn add(&mut self, base: &Poly, factor: Poly) {
        match self.terms.iter_mut().find(|(known, _)| known == base) {
            Some((_, known)) => *known = &*known + &factor,
            None => self.terms.push((base.clone(), factor)),
        }
    }

    fn term(&self, distance: &Poly) -> Poly {
        let power = |base: &Poly| if *base == Poly::one() { Poly::one() } else { base.raised_to(distance) };
        self.terms.iter().map(|(base, factor)| factor * &power(base)).sum()
    }
}

impl Solver<'_> {
    /// What is left of a moment's coefficient by the rounds in which the counter rests.
    fn leaving(&self, moment: usize) -> Poly {
        &Poly::one() - &weight(&self.recurrence.resting, moment, moment)
    }

    /// The coefficients at a small distance, by running the recurrence.
    fn values(&self, distance: usize) -> Option<Vec<Poly>> {
        let (Recurrence { added, resting, stepping, .. }, count) = (self.recurrence, self.order.len());
        let mut values = vec![Poly::zero(); count];
        let Some(nearer) = distance.checked_sub(1) else { return Some(values) };
        let later = self.values(nearer)?;
        for &to in &self.order {
            let part =
                |from| &(&weight(stepping, from, to) * &later[from]) + &(&weight(resting, from, to) * &values[from]);
            let sum = &added[to] + &(0..count).map(part).sum();
            let [sum, leaving] = [sum, self.leaving(to)].map(|term| self.counter.at(distance, &term));
            values[to] = self.coordinates.quotient(&sum, &leaving)?;
        }
        Some(values)
    }

    /// What a coefficient gets from the round itself and from the other coefficients.
    fn inflow(&self, to: usize, sequences: &[Sequence]) -> Sequence {
        let mut inflow = Sequence::default();
        inflow.add(&Poly::one(), self.recurrence.added[to].clone());
        for (from, sequence) in sequences.iter().enumerate().filter(|&(from, _)| from != to) {
            let [resting, stepping] =
                [&self.recurrence.resting, &self.recurrence.stepping].map(|entries| weight(entries, from, to));
            if !resting.is_zero() || !stepping.is_zero() {
                inflow.start = inflow.start.max(sequence.start);
                for (base, factor) in &sequence.terms {
                    let later = &self.counter.next(factor) * &base.reciprocal();
                    inflow.add(base, &(&resting * factor) + &(&stepping * &later));
                }
            }
        }
        inflow
    }

    /// Solves c = ratio·c′ + inflow.
    fn sequence(&self, moment: usize, sequences: &[Sequence]) -> Option<Sequence> {
        let (Solver { coordinates, counter, .. }, leaving) = (self, self.leaving(moment));
        let Sequence { terms: inflow, start } = self.inflow(moment, sequences);
        let ratio = coordinates.quotient(&weight(&self.recurrence.stepping, moment, moment), &leaving)?;
        if ratio.is_zero() {
            let terms = inflow.into_iter().map(|(base, factor)| Some((base, coordinates.quotient(&factor, &leaving)?)));
            return Some(Sequence { terms: terms.collect::<Option<_>>()?, start: start + 1 });
        }
        let product = self.telescoped_product(&ratio)?;
        let own_base = coordinates.quotient(&(&ratio * &counter.next(&product)), &product)?;
        if own_base.mentions(counter.variable) {
            return None;
        }
        let mut sequence = Sequence { terms: Vec::new(), start };
        for (base, factor) in &inflow {
            let summand = Fraction::new(factor, &(&leaving * &product), &coordinates.sample)?;
            let sum = match coordinates.quotient(&own_base, base)? {
                ratio if ratio == Poly::one() => {
                    sum_to_exit(&counter.distance, counter.variable, &summand, &coordinates.sample)?
                }
                ratio => self.geometric_sum(&summand.term(), &ratio)?,
            };
            sequence.add(base, coordinates.reduced(&(&sum * &product)));
        }
        let missing = &self.values(start)?[moment] - &counter.at(start, &sequence.term(&counter.distance));
        let weight = coordinates.quotient(&missing, &(&counter.at(start, &product) * &own_base.power(start)))?;
        sequence.add(&own_base, coordinates.reduced(&(&weight * &product)));
        Some(sequence)
    }

    /// A rational function R such that the ratio is R/R′ times a constant, by pairing its linear factors.
    fn telescoped_product(&self, ratio: &Poly) -> Option<Poly> {
        let Counter { variable, distance, .. } = self.counter;
        let fraction = Fraction::new(ratio, &Poly::one(), &self.coordinates.sample)?;
        let moving = |factors: Vec<Poly>| -> Option<Vec<Poly>> {
            let monic = |factor: Poly| {
                factor.is_linear().then(|| factor.scale(&(&distance.slope(*variable) / &factor.slope(*variable))))
            };
            factors.into_iter().filter(|factor| factor.mentions(*variable)).map(monic).collect()
        };
        let (above, mut below) = (moving(factorise(&fraction.numerator))?, moving(fraction.factors)?);
        let rising = |from: &Poly, count: i64| (1..=count).fold(Poly::one(), |all, k| &all * &from.shift(k));
        above.iter().try_fold(Poly::one(), |product, upper| {
            let gap =
                |lower: &Poly| (upper - lower).as_constant()?.to_i64().filter(|gap| gap.abs() <= LONGEST_TELESCOPE);
            let lower = below.remove(below.iter().position(|lower| gap(lower).is_some())?);
            let gap = gap(&lower)?;
            self.coordinates.quotient(&(&product * &rising(&lower, gap)), &rising(upper, -gap))
        })
    }

    /// The polynomial q with q = ratio·q′ + summand, for a ratio other than 1. The degree falls with each step.
    fn geometric_sum(&self, summand: &Poly, ratio: &Poly) -> Option<Poly> {
        if summand.applications().iter().any(|atom| atom.variables.contains(&self.counter.variable)) {
            return None;
        }
        let (mut sum, mut rest) = (Poly::zero(), summand.clone());
        for _ in 0..=summand.degree() {
            let part = self.coordinates.quotient(&rest, &(&Poly::one() - ratio))?;
            rest = ratio * &(&self.counter.next(&part) - &part);
            sum = &sum + &part;
        }
        Some(sum)
    }
}
