//! Flows under their labels, and the strongly connected components of their jumps.

use super::flow::{End, Flow, Label, Supply};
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
        let finished = self.finishing_order(entry);
        let mut unplaced: BTreeSet<_> = finished.iter().copied().collect();
        self.flows.retain(|label, _| unplaced.contains(label));
        let mut sources = BTreeMap::<_, Vec<_>>::new();
        for label in &finished {
            self.successors(*label).into_iter().for_each(|next| sources.entry(next).or_default().push(*label));
        }
        // Kosaraju's algorithm: search backwards from the label that finished last.
        let mut components = Vec::new();
        for root in finished.into_iter().rev() {
            let (mut component, mut pending) = (Component::new(), vec![root]);
            while let Some(label) = pending.pop() {
                if unplaced.remove(&label) {
                    component.insert(label);
                    pending.extend(sources.get(&label).into_iter().flatten());
                }
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    fn finishing_order(&self, entry: Label) -> Vec<Label> {
        let (mut finished, mut seen) = (Vec::new(), BTreeSet::from([entry]));
        let mut path = vec![(entry, self.successors(entry))];
        while let Some((label, untried)) = path.last_mut() {
            match untried.pop() {
                Some(next) if seen.insert(next) => path.push((next, self.successors(next))),
                Some(_) => {}
                None => {
                    finished.push(*label);
                    path.pop();
                }
            }
        }
        finished
    }
}
