//! Making a system smaller, without changing what any adversary can make it pay.

mod chaining;
mod facts;
mod liveness;
mod temporaries;

use super::system::{Action, Outcome, System, constant};
use crate::logic::{Knowledge, Reasoner};
use crate::term::{Function, Term};
use tickproof_certificate::syntax::Comparison;

/// Gives what is known at each location.
pub fn simplify(system: &mut System, reasoner: &Reasoner) -> Vec<Knowledge> {
    chaining::chain(system, reasoner);
    system.rules.iter_mut().flatten().for_each(temporaries::move_to_picks);
    let known = facts::apply(system, reasoner);
    liveness::drop_dead_updates(system);
    system.rules.iter_mut().flatten().for_each(|rule| merge_equal_outcomes(&mut rule.action));
    known
}

fn merge_equal_outcomes(action: &mut Action) {
    let mut merged: Vec<Outcome> = Vec::new();
    for outcome in std::mem::take(&mut action.outcomes) {
        match merged.last_mut() {
            Some(Outcome { weight: Term::Number(weight), target, updates })
                if (*target, &*updates) == (outcome.target, &outcome.updates)
                    && constant(&outcome.weight).is_some() =>
            {
                *weight += constant(&outcome.weight).unwrap_or_default();
            }
            _ => merged.push(outcome),
        }
    }
    action.outcomes = merged;
}

/// KoAT bounds the absolute value of a cost, where a tick of a negative amount would pay 0.
pub fn pay_absolute_costs(system: &mut System, known: &[Knowledge], reasoner: &Reasoner) {
    for (rules, known) in system.rules.iter_mut().zip(known) {
        for rule in rules.iter_mut().filter(|rule| constant(&rule.action.cost).is_none()) {
            let is_natural = rule.action.cost.clone().compare(Comparison::AtLeast, Term::integer(0));
            if !reasoner.implies(&facts::once_taken(rule, known), &is_natural) {
                rule.action.cost = Term::Apply(Function::Absolute, vec![rule.action.cost.clone()]);
            }
        }
    }
}
