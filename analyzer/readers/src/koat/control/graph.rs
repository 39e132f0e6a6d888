//! Flows under their labels, and the strongly connected components of their jumps.

use super::flow::{End, Flow, Label, Supply};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Walker};
use std::collections::{BTreeMap, BTreeSet};

pub type Component = BTreeSet<Label>;

/// A jump to a label that it lacks leaves it.
#[derive(Clone, Default)]
pub struct Graph {
    pub flows: BTreeMap<Label, Flow>,
}

impl Graph {
    pub fn insert(&mut self, label: Label, flow: Flow) {
        self.flows.insert(label, flow);
    }

    /// A label for the flow: a new one, unless it only jumps.
    pub fn add(&mut self, flow: Flow, supply: &mut Supply) -> Label {
        flow.target().filter(|_| flow.steps.is_empty()).unwrap_or_else(|| {
            let label = supply.label();
            self.insert(label, flow);
            label
        })
    }

    /// Sends each jump past the flows that only jump. A cycle of those pays nothing, and so is a stop.
    pub fn skip_empty_flows(&mut self) {
        let empty = self.flows.iter().filter(|(_, flow)| flow.steps.is_empty());
        let onward: BTreeMap<_, _> = empty.filter_map(|(label, flow)| Some((*label, flow.target()?))).collect();
        let destination = |start| {
            let path = std::iter::successors(Some(start), |label| onward.get(label).copied());
            path.take(onward.len() + 1).last().filter(|last| !onward.contains_key(last)).unwrap_or(Label::STOP)
        };
        for flow in self.flows.values_mut() {
            flow.each_jump(&mut |target, flow| flow.end = End::Jump(destination(target)));
        }
    }

    pub fn successors(&self, label: Label) -> Vec<Label> {
        self.flows[&label].exits().into_iter().filter(|exit| self.flows.contains_key(exit)).collect()
    }

    pub fn is_cycle(&self, component: &Component) -> bool {
        component.len() > 1 || component.iter().any(|label| self.successors(*label).contains(label))
    }

    /// The components that the entry reaches, each before those that it leads to. It drops the other flows.
    pub fn components(&mut self, entry: Label) -> Vec<Component> {
        let mut graph = DiGraph::new();
        let nodes: BTreeMap<_, _> = self.flows.keys().map(|&label| (label, graph.add_node(label))).collect();
        for (&label, &node) in &nodes {
            self.successors(label).iter().for_each(|next| _ = graph.add_edge(node, nodes[next], ()));
        }
        let reached: BTreeSet<Label> = Dfs::new(&graph, nodes[&entry]).iter(&graph).map(|node| graph[node]).collect();
        self.flows.retain(|label, _| reached.contains(label));
        let labels = |component: Vec<_>| component.into_iter().map(|node| graph[node]).collect::<Component>();
        kosaraju_scc(&graph).into_iter().rev().map(labels).filter(|component| component.is_subset(&reached)).collect()
    }
}
