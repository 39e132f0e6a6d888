//! From rules to statements.
//!
//! [`decisions`] and [`actions`] make a [`graph`] of small [`flow`]s that jump to each other.
//! [`nesting`] puts them into one flow, with a loop for each strongly connected component, once
//! [`entries`] has given each a single way in. [`statements`] then writes each jump as nothing,
//! `break` or `halt`.

mod actions;
mod decisions;
mod entries;
mod flow;
mod graph;
mod nesting;
mod statements;

use super::system::{Location, Rule, START, System};
use crate::logic::{Knowledge, Reasoner};
use crate::names::Names;
use crate::tree::Block;
use decisions::Choice;
use flow::{Flow, Label, Supply};
use graph::Graph;
use std::collections::VecDeque;

pub fn program(system: &System, known: &[Knowledge], reasoner: &Reasoner, names: &mut Names) -> Block {
    let mut supply = Supply::new(names);
    let labels: Vec<_> =
        system.rules.iter().map(|it| if it.is_empty() { Label::STOP } else { supply.label() }).collect();
    let mut graph = Graph::default();
    for (location, rules) in system.rules.iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
        let mut choices: Vec<Choice> = Vec::new();
        let mut made: Vec<(&Rule, Label)> = Vec::new();
        for rule in innermost_first(system, location) {
            let same = made.iter().find(|(other, _)| other.action == rule.action).map(|(_, label)| *label);
            let label = same.unwrap_or_else(|| graph.add(actions::flow(rule, &labels, &mut supply), &mut supply));
            made.push((rule, label));
            choices.push(Choice { guard: rule.guard.clone(), action: label });
        }
        let first = decisions::decide(choices, &known[location], &rules[0].span, reasoner, &mut graph, &mut supply);
        graph.insert(labels[location], Flow::jump(first));
    }
    // The start may lie on a cycle, and the entry of a graph must not.
    let entry = supply.label();
    graph.insert(entry, Flow::jump(labels[START]));
    graph.skip_empty_flows();
    statements::program(nesting::nest(graph, entry, &mut supply), &mut supply)
}

/// A location's rules, by how soon they can lead back to it. The first guard becomes that of its loop.
fn innermost_first(system: &System, location: Location) -> Vec<&Rule> {
    let mut rules: Vec<_> = system.rules[location].iter().collect();
    rules.sort_by_cached_key(|rule| {
        let mut seen = std::collections::BTreeSet::new();
        let mut pending: VecDeque<_> = rule.action.targets().map(|target| (target, 0)).collect();
        while let Some((next, steps)) = pending.pop_front() {
            if next == location {
                return steps;
            }
            let onward = system.rules[next].iter().flat_map(|rule| rule.action.targets());
            pending.extend(onward.filter(|target| seen.insert(*target)).map(|target| (target, steps + 1)));
        }
        usize::MAX
    });
    rules
}
