//! Joining a rule with those of its target, where nothing else leads there.

use crate::koat::system::{Rule, START, System, Updates, constant, substituted};
use crate::logic::{Knowledge, Reasoner, tidied};
use crate::term::{Sign, Term};

/// A joined rule has at most this many subterms, since substitution can double them each time.
const LARGEST_RULE: usize = 400;
/// A rule is copied into at most this many others.
const MOST_BRANCHES: usize = 8;

pub fn chain(system: &mut System, reasoner: &Reasoner) {
    let mut arrivals = vec![0; system.rules.len()];
    arrivals[START] = 1;
    system.rules.iter().flatten().flat_map(|rule| rule.action.targets()).for_each(|target| arrivals[target] += 1);
    for source in 0..system.rules.len() {
        let mut pending: Vec<_> = std::mem::take(&mut system.rules[source]).into_iter().rev().collect();
        while let Some(rule) = pending.pop() {
            let target = rule.action.targets().next().filter(|target| *target != source && arrivals[*target] == 1);
            match target.and_then(|target| Some((target, joined(&rule, &system.rules[target], reasoner)?))) {
                Some((target, rules)) => {
                    system.rules[target].clear();
                    pending.extend(rules.into_iter().rev());
                }
                None => system.rules[source].push(rule),
            }
        }
    }
}

/// The rule followed by each of the others. Nothing random may lie between, or the adversary
/// would have to choose too early; and one of the others must apply, or the first would not be paid.
fn joined(first: &Rule, seconds: &[Rule], reasoner: &Reasoner) -> Option<Vec<Rule>> {
    let [outcome] = &first.action.outcomes[..] else { return None };
    if outcome.updates.values().any(Term::has_draw) || seconds.len() > MOST_BRANCHES {
        return None;
    }
    // A test of what was just picked becomes a plain choice. Other tests read better where they are.
    let is_picked = |name: &str| {
        outcome.updates.get(name).is_some_and(|value| value.names().any(|name| first.temporaries.contains(name)))
    };
    let tests_pick = seconds.iter().flat_map(|second| &second.guard).flat_map(Term::names).any(is_picked);
    let is_unconditional = matches!(seconds, [only] if only.guard.is_empty());
    if !(is_unconditional || tests_pick && one_applies(&Knowledge::default(), seconds, reasoner)) {
        return None;
    }
    seconds.iter().map(|second| composed(first, &outcome.updates, second)).collect()
}

fn one_applies(known: &Knowledge, rules: &[Rule], reasoner: &Reasoner) -> bool {
    let Some((first, others)) = rules.split_first() else { return reasoner.is_impossible(known) };
    let covers_failure = |test: &Term| one_applies(&known.with([&test.clone().negation()]), others, reasoner);
    first.temporaries.is_empty() && !reasoner.is_spent() && first.guard.iter().all(covers_failure)
}

fn composed(first: &Rule, updates: &Updates, second: &Rule) -> Option<Rule> {
    let size = |rule: &Rule| rule.action.terms().chain(&rule.guard).map(|term| term.subterms().count()).sum::<usize>();
    if size(first).max(size(second)) > LARGEST_RULE || !first.temporaries.is_disjoint(&second.temporaries) {
        return None;
    }
    let mut rule = second.clone();
    for term in rule.action.terms_mut().chain(&mut rule.guard) {
        *term = tidied(substituted(term, updates));
    }
    // A cost is paid only where it is positive, so only such costs add up.
    let is_natural = |cost: &Term| constant(cost).is_some_and(|cost| cost >= Default::default());
    let costs = [&first.action.cost, &rule.action.cost];
    let has_free = costs.contains(&&Term::integer(0));
    let is_fixed = |term: &Term| term.names().next().is_none();
    let became_invalid = is_fixed(costs[1]) && !is_natural(costs[1])
        || rule.action.outcomes.iter().any(|it| is_fixed(&it.weight)) && has_varying_weight(second);
    if became_invalid || !(has_free || costs.into_iter().all(is_natural)) {
        return None;
    }
    rule.action.cost = tidied(first.action.cost.clone().followed_by(Sign::Plus, rule.action.cost));
    for outcome in &mut rule.action.outcomes {
        updates.iter().for_each(|(name, value)| _ = outcome.updates.entry(name.clone()).or_insert(value.clone()));
        outcome.updates.retain(|name, value| *value != Term::name(name));
    }
    rule.guard.splice(0..0, first.guard.iter().cloned());
    rule.temporaries.extend(first.temporaries.iter().cloned());
    rule.span = first.span.clone();
    (size(&rule) <= LARGEST_RULE).then_some(rule)
}

fn has_varying_weight(rule: &Rule) -> bool {
    rule.action.outcomes.iter().any(|outcome| !matches!(outcome.weight, Term::Number(_)))
}
