//! Putting a graph's flows into one, with a loop for each cycle.

use super::entries::with_single_entries;
use super::flow::{End, Flow, Fork, Label, Loop, Supply, Switch};
use super::graph::{Component, Graph};
use std::collections::{BTreeMap, BTreeSet};

/// The largest end of a run that is written inside a loop, before a `halt`.
const LARGEST_ENDING: usize = 12;
/// How many flows may be moved into a loop for its exits to meet.
const MOST_MOVES: usize = 16;

/// Nothing in the graph may jump to the entry.
pub fn nest(mut graph: Graph, entry: Label, supply: &mut Supply) -> Flow {
    let components = with_single_entries(&mut graph, entry, supply);
    let is_plain = |(_, component): &(usize, &Component)| !graph.is_cycle(component);
    let plain = components.iter().enumerate().filter(is_plain).flat_map(|(_, component)| component).copied().collect();
    let ranked = components.iter().enumerate().flat_map(|(rank, labels)| labels.iter().map(move |it| (*it, rank)));
    let mut nester = Nester { plain, ranks: ranked.collect(), graph, supply };
    let mut whole = Flow::jump(entry);
    for component in &components {
        // What was moved into a loop may have no jump left.
        let Some(head) = component.intersection(&whole.exits()).next().copied() else { continue };
        let is_plain = nester.plain.contains(&head);
        whole.attach(head, if is_plain { nester.graph.flows[&head].clone() } else { nester.looped(component, head) });
    }
    whole
}

struct Nester<'s, 'n> {
    graph: Graph,
    /// The labels that lie on no cycle.
    plain: BTreeSet<Label>,
    /// Jumps between components lead to higher ranks.
    ranks: BTreeMap<Label, usize>,
    supply: &'s mut Supply<'n>,
}

/// The labels to which the flows of a cycle jump out of it, apart from stopping.
fn exits(cycle: &Graph) -> BTreeSet<Label> {
    let targets = cycle.flows.values().flat_map(Flow::exits);
    targets.filter(|target| *target != Label::STOP && !cycle.flows.contains_key(target)).collect()
}

/// The branch on which a test at the very start of a loop leaves it.
fn failed_test<'f>(head: &'f mut Flow, cycle: &Component) -> Option<&'f mut Flow> {
    let (End::Fork(Fork::If(_), _, branches), []) = (&mut head.end, &head.steps[..]) else { return None };
    branches.iter_mut().find(|branch| branch.target().is_some_and(|target| !cycle.contains(&target)))
}

impl Nester<'_, '_> {
    fn looped(&mut self, component: &Component, head: Label) -> Flow {
        let mut cycle = Graph { flows: component.iter().filter_map(|it| self.graph.flows.remove_entry(it)).collect() };
        let span = cycle.flows[&head].span();
        let (again, leave) = (self.supply.label(), self.supply.label());

        // A run that ends from inside the loop needs no `break`. The loop's own test is set aside meanwhile.
        let own_test = cycle.flows.get_mut(&head).and_then(|flow| failed_test(flow, component));
        let own_exit = own_test.map(|branch| std::mem::replace(&mut branch.end, End::Jump(leave)));
        self.move_endings_in(&mut cycle);
        let is_only_exit = exits(&cycle) == [leave].into();
        let own_exit = own_exit.map(Flow::of);
        let after = match own_exit {
            Some(exit) if is_only_exit => exit,
            Some(exit) => {
                cycle.flows.values_mut().for_each(|flow| flow.inline(leave, &exit));
                self.move_endings_in(&mut cycle);
                self.join_exits(&mut cycle, leave)
            }
            None => self.join_exits(&mut cycle, leave),
        };
        cycle.flows.values_mut().for_each(|flow| flow.inline(head, &Flow::jump(again)));
        let body = nest(cycle, head, self.supply);
        Flow::of(End::Loop(Loop { span, again, leave, body, after }.into()))
    }

    fn move_endings_in(&mut self, cycle: &mut Graph) {
        for exit in exits(cycle) {
            if let Some(ending) = self.ending(exit) {
                self.move_in(cycle, exit, &ending);
            }
        }
    }

    /// All the rest of a run from the label, if it is short and has no loop.
    fn ending(&self, label: Label) -> Option<Flow> {
        let mut ending = Flow::jump(label);
        for _ in 0..LARGEST_ENDING {
            let Some(next) = ending.exits().into_iter().find(|exit| *exit != Label::STOP) else { return Some(ending) };
            ending.inline(next, self.graph.flows.get(self.plain.get(&next)?)?);
            if ending.size() > LARGEST_ENDING {
                break;
            }
        }
        None
    }

    fn move_in(&mut self, cycle: &mut Graph, exit: Label, next: &Flow) -> bool {
        let jumps: usize = cycle.flows.values_mut().map(|flow| flow.count_jumps(exit)).sum();
        let may_move = self.supply.may_copy(jumps * next.size());
        if may_move {
            cycle.flows.values_mut().for_each(|flow| flow.inline(exit, next));
        }
        may_move
    }

    /// Makes all exits jump to `leave`, and gives what comes after the loop.
    fn join_exits(&mut self, cycle: &mut Graph, leave: Label) -> Flow {
        if let Some(larger) = self.with_one_exit(cycle.clone()) {
            *cycle = larger;
        }
        let labels: Vec<_> = exits(cycle).into_iter().collect();
        if labels.len() <= 1 {
            let exit = labels.first().copied();
            cycle.flows.values_mut().for_each(|flow| exit.iter().for_each(|it| flow.inline(*it, &Flow::jump(leave))));
            return Flow::jump(exit.unwrap_or(Label::STOP));
        }
        let span = cycle.flows.values().next().map(Flow::span).unwrap_or_default();
        let switch = Switch { variable: self.supply.names.fresh("exit"), labels, span };
        cycle.flows.values_mut().for_each(|flow| switch.redirect(flow, leave));
        switch.dispatch()
    }

    /// The cycle with what follows its exits, up to where they meet.
    fn with_one_exit(&mut self, mut cycle: Graph) -> Option<Graph> {
        for _ in 0..MOST_MOVES {
            let exits = exits(&cycle);
            if exits.len() <= 1 {
                return Some(cycle);
            }
            let earliest = exits.into_iter().min_by_key(|exit| self.ranks.get(exit).unwrap_or(&usize::MAX))?;
            let next = self.graph.flows.get(self.plain.get(&earliest)?)?.clone();
            self.move_in(&mut cycle, earliest, &next).then_some(())?;
        }
        None
    }
}
