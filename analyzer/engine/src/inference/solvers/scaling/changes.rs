//! How a loop changes its variables, as far as its assignments show.

use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Factor, Function, Poly, Var};
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{Command, Place};

/// The changes that no polynomial invariant follows closely.
#[derive(Default)]
pub(super) struct Changes {
    /// The variables that get a quotient or a remainder of something that changes, directly or not.
    pub divided: BTreeSet<Var>,
    /// Those whose remainder is taken by something that changes, as in Euclid's algorithm.
    pub reduced: BTreeSet<Var>,
    /// Those that get a random share of something that changes.
    pub thinned: BTreeSet<Var>,
    /// Those that are multiplied.
    pub multiplied: BTreeSet<Var>,
    /// Those that move by a step that reads the store and stays the same, each with that step.
    pub strides: Vec<(Var, Poly)>,
}

impl Changes {
    pub fn of(model: &Model, effects: &Effects) -> Changes {
        let mut changes = Changes::default();
        let assignments: Vec<_> = effects.commands.iter().filter_map(|&place| assignment(model, place)).collect();
        for (target, value) in &assignments {
            changes.note(*target, value, effects);
        }
        for counted in effects.commands.iter().filter_map(|&place| model.counted(place)) {
            if matches!(counted.draw, Draw::Binomial(trials, _) if is_changing(&model.names.poly(trials), effects)) {
                changes.thinned.insert(counted.target);
            }
        }
        for set in [&mut changes.divided, &mut changes.thinned] {
            while let Some((target, _)) =
                assignments.iter().find(|(target, value)| !set.contains(target) && !value.variables().is_disjoint(set))
            {
                set.insert(*target);
            }
        }
        changes
    }

    fn note(&mut self, target: Var, value: &Poly, effects: &Effects) {
        for applied in value.applications().iter().filter(|applied| applied.function == Function::Quotient) {
            let [dividend, divisor] = &applied.arguments[..] else { continue };
            if is_changing(dividend, effects) {
                self.divided.insert(target);
            }
            if is_changing(divisor, effects) {
                self.reduced.extend(dividend.variables());
            }
        }
        let step = value - &target.into();
        if step.terms().iter().any(|(factors, weight)| weight.is_positive() && factors.contains(&Factor::Var(target))) {
            self.multiplied.insert(target);
        } else if step.is_linear() && step.as_constant().is_none() && !is_changing(&step, effects) {
            self.strides.push((target, step));
        }
    }
}

fn assignment(model: &Model, place: Place) -> Option<(Var, Poly)> {
    let Command::Assign(target, value) = &model.program[place] else { return None };
    Some((model.names.var(target), model.names.poly(value)))
}

pub(super) fn is_changing(term: &Poly, effects: &Effects) -> bool {
    term.factors().any(|factor| effects.changes(factor))
}
