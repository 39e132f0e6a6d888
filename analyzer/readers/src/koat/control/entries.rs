//! Giving each cycle of a graph a single way in.

use super::flow::{End, Label, Supply, Switch};
use super::graph::{Component, Graph};
use std::collections::{BTreeMap, BTreeSet};

/// No more of a cycle than this is written out before it.
const LARGEST_COPY: usize = 24;

/// The graph's components, each with one entry and before those that it leads to.
pub fn with_single_entries(graph: &mut Graph, entry: Label, supply: &mut Supply) -> Vec<Component> {
    loop {
        let components = graph.components(entry);
        let mut entered = BTreeSet::new();
        for component in &components {
            let targets = component.iter().flat_map(|label| graph.successors(*label));
            entered.extend(targets.filter(|target| !component.contains(target)));
        }
        let with_entries = components.iter().map(|component| (component, component & &entered));
        let Some((component, entries)) = with_entries.into_iter().find(|(_, entries)| entries.len() > 1) else {
            return components;
        };
        if !copy_side_entries(graph, component, &entries, supply) {
            add_location_variable(graph, &entries, supply);
        }
    }
}

/// The labels of the cycle that these reach without passing `barrier`, a layer for each step.
fn layers(graph: &Graph, cycle: &Component, first: Component, barrier: Label) -> Vec<Component> {
    let mut seen = &first | &[barrier].into();
    let next = |layer: &Component| {
        let targets = layer.iter().flat_map(|label| graph.successors(*label));
        let next: Component = targets.filter(|target| cycle.contains(target) && seen.insert(*target)).collect();
        (!next.is_empty()).then_some(next)
    };
    std::iter::successors(Some(first), next).collect()
}

/// Keeps one entry. Runs from the others take a copy of their way to it, if that is short.
fn copy_side_entries(graph: &mut Graph, cycle: &Component, entries: &Component, supply: &mut Supply) -> bool {
    // The entry that takes longest to come round is the head of the outermost loop.
    let round_trip = |entry: &Label| {
        let returns = |layer: &Component| layer.iter().any(|label| graph.successors(*label).contains(entry));
        layers(graph, cycle, [*entry].into(), *entry).iter().position(returns)
    };
    let Some(head) = entries.iter().copied().take(LARGEST_COPY).max_by_key(round_trip) else { return false };
    let way: Vec<_> = layers(graph, cycle, entries - &[head].into(), head).into_iter().flatten().collect();
    let size: usize = way.iter().map(|label| graph.flows[label].size().max(1)).sum();
    if size > LARGEST_COPY || !supply.may_copy(size) {
        return false;
    }
    let copies: BTreeMap<_, _> = way.into_iter().map(|label| (label, supply.label())).collect();
    copies.iter().for_each(|(original, copy)| graph.insert(*copy, graph.flows[original].clone()));
    for (_, flow) in graph.flows.iter_mut().filter(|(label, _)| !cycle.contains(label)) {
        flow.each_jump(&mut |target, flow| flow.end = End::Jump(*copies.get(&target).unwrap_or(&target)));
    }
    true
}

fn add_location_variable(graph: &mut Graph, entries: &Component, supply: &mut Supply) {
    let labels: Vec<_> = entries.iter().copied().collect();
    let switch = Switch { variable: supply.names.fresh("location"), span: graph.flows[&labels[0]].span(), labels };
    let head = supply.label();
    graph.flows.values_mut().for_each(|flow| switch.redirect(flow, head));
    graph.insert(head, switch.dispatch());
}
