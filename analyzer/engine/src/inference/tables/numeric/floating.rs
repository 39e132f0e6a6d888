//! Solving in floating point, one component at a time, by policy iteration. This only finds a candidate.

use super::equations::{Equations, Operation};
use super::sparse::Linear;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Q;

/// A choice changes only for one that is better by this share, so that rounding errors do not change it back.
const LEAST_GAIN: f64 = 2e-14;
/// Policy iteration seldom takes a tenth of this. If it is cut short, the exact check finds out.
const MOST_POLICIES: usize = 200;

/// An equation without its own unknown on the right.
struct Row {
    /// How often a run is there, once it has got there and before it leaves.
    visits: f64,
    terms: SmallVec<[(f64, usize); 2]>,
}

/// The equations in floating point.
pub struct Floating<'e> {
    equations: &'e Equations,
    rows: Vec<Row>,
    /// For each maximum, which of its terms the adversary picks.
    pub policy: Vec<usize>,
}

impl<'e> Floating<'e> {
    pub fn new(equations: &'e Equations) -> Self {
        let rows = equations.all.iter().enumerate().map(|(unknown, equation)| {
            let own = equation.terms.iter().filter(|term| term.1 == unknown);
            let others = equation.terms.iter().filter(|term| term.1 != unknown);
            let visits = 1.0 / own.fold(Q::ONE, |rest, term| &rest - &term.0).to_f64();
            Row { visits, terms: others.map(|(weight, other)| (visits * weight.to_f64(), *other)).collect() }
        });
        Floating { equations, rows: rows.collect(), policy: vec![0; equations.all.len()] }
    }

    /// The solution with these constants in place of the equations' own, if a finite one is found.
    pub fn solve(&mut self, constants: &[f64]) -> Option<Vec<f64>> {
        let mut values = vec![0.0; constants.len()];
        for members in &self.equations.components {
            self.sweep(members.iter(), constants, &mut values);
            if members.len() > 1 {
                self.iterate(members, constants, &mut values)?;
            }
        }
        values.iter().all(|value| value.is_finite() && *value >= 0.0).then_some(values)
    }

    /// The terms that count under the policy.
    fn chosen(&self, unknown: usize) -> &[(f64, usize)] {
        let terms = &self.rows[unknown].terms;
        match self.equations.all[unknown].operation {
            Operation::Sum => terms,
            Operation::Maximum => terms.get(self.policy[unknown]..=self.policy[unknown]).unwrap_or_default(),
        }
    }

    /// Improves each choice and each value in turn. True if a choice has changed.
    fn sweep<'m>(&mut self, members: impl Iterator<Item = &'m usize>, constants: &[f64], values: &mut [f64]) -> bool {
        let mut has_changed = false;
        for &unknown in members {
            let Row { visits, terms } = &self.rows[unknown];
            if self.equations.all[unknown].operation == Operation::Maximum {
                for (choice, term) in terms.iter().enumerate() {
                    if values[term.1] > values[terms[self.policy[unknown]].1] * (1.0 + LEAST_GAIN) {
                        (self.policy[unknown], has_changed) = (choice, true);
                    }
                }
            }
            let later: f64 = self.chosen(unknown).iter().map(|(weight, other)| weight * values[*other]).sum();
            values[unknown] = visits * constants[unknown] + later;
        }
        has_changed
    }

    fn iterate(&mut self, members: &[usize], constants: &[f64], values: &mut [f64]) -> Option<()> {
        let index: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
        let mut earlier = vec![0.0; members.len()];
        for _ in 0..MOST_POLICIES {
            work::spend(members.len());
            work::check().ok()?;
            let mut linear = Linear::default();
            for &unknown in members {
                let terms = self.chosen(unknown).iter();
                let outside = terms.clone().filter(|term| !index.contains_key(&term.1));
                let known: f64 = outside.map(|(weight, other)| weight * values[*other]).sum();
                linear.constants.push(self.rows[unknown].visits * constants[unknown] + known);
                linear.terms.push(terms.filter_map(|(weight, other)| Some((*weight, *index.get(other)?))).collect());
            }
            let solved = linear.solve()?;
            members.iter().zip(&solved).for_each(|(&unknown, value)| values[unknown] = value.max(0.0));
            if solved.iter().any(|value| value.is_nan() || *value < -1e-9 * solved[0].abs()) {
                return None;
            }
            let has_grown = solved.iter().zip(&earlier).any(|(new, old)| *new > old * (1.0 + 10.0 * LEAST_GAIN));
            // Both directions, so that a better choice is felt along a whole chain before the next solve.
            let has_changed =
                self.sweep(members.iter(), constants, values) | self.sweep(members.iter().rev(), constants, values);
            if !has_changed || !has_grown {
                break;
            }
            earlier = solved;
        }
        Some(())
    }
}
