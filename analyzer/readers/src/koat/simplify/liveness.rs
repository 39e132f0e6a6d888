//! Dropping the updates and picks on which no guard, cost or weight depends.

use crate::koat::system::{Action, Rule, System};
use crate::term::Term;
use std::collections::BTreeSet;

type Live = BTreeSet<String>;

pub fn drop_dead_updates(system: &mut System) {
    let mut sources = vec![BTreeSet::new(); system.rules.len()];
    for (source, rules) in system.rules.iter().enumerate() {
        rules.iter().flat_map(|rule| rule.action.targets()).for_each(|target| _ = sources[target].insert(source));
    }
    let mut live = vec![Live::new(); system.rules.len()];
    let mut pending: BTreeSet<_> = (0..system.rules.len()).collect();
    while let Some(location) = pending.pop_last() {
        let needed: Live = system.rules[location].iter().flat_map(|rule| needed_before(rule, &live)).collect();
        if needed != live[location] {
            live[location] = needed;
            pending.extend(&sources[location]);
        }
    }
    system.rules.iter_mut().flatten().for_each(|rule| _ = prune(&mut rule.action, &live));
}

fn needed_before(rule: &Rule, live: &[Live]) -> Live {
    let mut action = rule.action.clone();
    let mut needed = prune(&mut action, live);
    needed.extend(rule.guard.iter().flat_map(Term::names).map(String::from));
    needed
}

/// Gives the variables whose values before the action still matter.
fn prune(action: &mut Action, live: &[Live]) -> Live {
    let mut needed = Live::new();
    for outcome in &mut action.outcomes {
        outcome.updates.retain(|name, _| live[outcome.target].contains(name));
        needed.extend(live[outcome.target].iter().filter(|name| !outcome.updates.contains_key(*name)).cloned());
    }
    needed.extend(action.terms().flat_map(Term::names).map(String::from));
    for pick in std::mem::take(&mut action.picks).into_iter().rev() {
        if pick.may_fail || needed.contains(&pick.name) {
            needed.extend(pick.terms().flat_map(Term::names).map(String::from));
            needed.remove(&pick.name);
            action.picks.push(pick);
        }
    }
    action.picks.reverse();
    needed
}
