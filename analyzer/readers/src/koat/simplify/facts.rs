//! Which of the guards' own inequalities hold whenever a run is at a location.

use crate::koat::system::{Outcome, Rule, START, System, Updates, substituted};
use crate::logic::{Knowledge, Reasoner, Vocabulary};
use crate::term::{Function, Term};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Comparison;

const MOST_CANDIDATES: usize = 40;

/// The candidates that hold, by their indices.
type Facts = BTreeSet<usize>;

/// Drops the rules that no run takes and the comparisons that always hold. Gives what is known at each location.
pub fn apply(system: &mut System, reasoner: &Reasoner) -> Vec<Knowledge> {
    let candidates = candidates(system);
    let facts = greatest_facts(system, &candidates, reasoner);
    let prune = |(rules, facts): (&mut Vec<Rule>, Option<Facts>)| {
        let known = knowledge(facts.as_ref().unwrap_or(&Facts::new()), &candidates);
        rules.retain(|rule| facts.is_some() && !reasoner.is_impossible(&known.with(&rule.guard)));
        for rule in rules {
            rule.guard.retain(|comparison| !reasoner.implies(&known, comparison));
        }
        known
    };
    system.rules.iter_mut().zip(facts).map(prune).collect()
}

fn candidates(system: &System) -> Vec<Term> {
    let comparisons = system.rules.iter().flatten().flat_map(|rule| &rule.guard);
    let vocabulary = Vocabulary::default();
    let mut candidates = Vec::new();
    for gap in comparisons.flat_map(|comparison| vocabulary.margins(comparison)) {
        if candidates.len() < MOST_CANDIDATES && gap.as_constant().is_none() && !candidates.contains(&gap) {
            candidates.push(gap);
        }
    }
    candidates.iter().map(|gap| vocabulary.term(gap).compare(Comparison::AtLeast, Term::integer(0))).collect()
}

fn knowledge(facts: &Facts, candidates: &[Term]) -> Knowledge {
    Knowledge::default().with(facts.iter().map(|index| &candidates[*index]))
}

/// Nothing for a location that no run reaches.
fn greatest_facts(system: &System, candidates: &[Term], reasoner: &Reasoner) -> Vec<Option<Facts>> {
    let mut facts = vec![None; system.rules.len()];
    facts[START] = Some(Facts::new());
    let mut pending = BTreeSet::from([START]);
    while let Some(source) = pending.pop_first() {
        let before = facts[source].clone().unwrap_or_default();
        let known = knowledge(&before, candidates);
        for rule in &system.rules[source] {
            let known = once_taken(rule, &known);
            if reasoner.is_impossible(&known) {
                continue;
            }
            for outcome in &rule.action.outcomes {
                let (updates, known) = with_named_draws(outcome, &known);
                let holds = |index: &usize| {
                    let candidate = &candidates[*index];
                    let is_kept = before.contains(index) && !candidate.names().any(|name| updates.contains_key(name));
                    is_kept || !reasoner.is_spent() && reasoner.implies(&known, &substituted(candidate, &updates))
                };
                let hoped = facts[outcome.target].clone().unwrap_or_else(|| (0..candidates.len()).collect());
                let after = Some(hoped.into_iter().filter(holds).collect());
                if facts[outcome.target] != after {
                    facts[outcome.target] = after;
                    pending.insert(outcome.target);
                }
            }
        }
    }
    facts
}

/// What is known once the rule is taken and its temporaries are picked.
pub fn once_taken(rule: &Rule, known: &Knowledge) -> Knowledge {
    let mut bounds = Vec::new();
    for pick in &rule.action.picks {
        bounds.extend(pick.lows.iter().map(|low| at_most(low, &Term::name(&pick.name))));
        bounds.extend(pick.highs.iter().map(|high| at_most(&Term::name(&pick.name), high)));
    }
    known.with(rule.guard.iter().chain(&bounds))
}

fn at_most(low: &Term, high: &Term) -> Term {
    low.clone().compare(Comparison::AtMost, high.clone())
}

/// The updates with a new name for each draw, and the knowledge with its range.
fn with_named_draws(outcome: &Outcome, known: &Knowledge) -> (Updates, Knowledge) {
    let (mut updates, mut ranges) = (outcome.updates.clone(), Vec::new());
    let (zero, one) = (Term::integer(0), Term::integer(1));
    let mut name_draw = |part: &mut Term| {
        let Term::Apply(function, parameters) = part else { return };
        let (low, high) = match (function, &parameters[..]) {
            (Function::Uniform, [low, high]) => (low, Some(high)),
            (Function::Bernoulli, _) => (&zero, Some(&one)),
            (Function::Geometric, _) => (&one, None),
            (Function::Binomial, [count, _]) | (Function::Hypergeometric, [_, _, count]) => (&zero, Some(count)),
            _ => return,
        };
        let drawn = Term::Name(format!("@{}", ranges.len()));
        ranges.push(at_most(low, &drawn));
        ranges.extend(high.map(|high| at_most(&drawn, high)));
        *part = drawn;
    };
    updates.values_mut().for_each(|value| value.rewrite(&mut name_draw));
    (updates, known.with(&ranges))
}
