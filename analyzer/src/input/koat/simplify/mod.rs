//! Making a system smaller, without changing what any adversary can make it pay.

mod chaining;
mod facts;
mod liveness;
mod temporaries;

use super::logic::{Knowledge, Reasoner};
use super::system::{Action, Outcome, System, constant};
use crate::input::term::Term;
use crate::input::text::line_at;
use crate::input::warning::{MOST_OF_A_KIND, Warning};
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

/// A warning for each cost that is not seen to be at least 0.
pub fn negative_costs(system: &System, known: &[Knowledge], reasoner: &Reasoner, text: &str) -> Vec<Warning> {
    let rules = system.rules.iter().zip(known).flat_map(|(rules, known)| rules.iter().map(move |rule| (rule, known)));
    let doubtful = rules.filter(|(rule, known)| {
        let is_natural = rule.action.cost.clone().compare(Comparison::AtLeast, Term::integer(0));
        constant(&rule.action.cost).is_none() && !reasoner.implies(&facts::once_taken(rule, known), &is_natural)
    });
    doubtful.take(MOST_OF_A_KIND).map(|(rule, _)| Warning::NegativeCost(line_at(text, rule.span.start))).collect()
}
