//! A system of equations, reduced to one that has a single solution if it has a finite one.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use smallvec::SmallVec;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Q;

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Sum,
    /// Its weights are 1, and it has no constant.
    Maximum,
}

/// An unknown is its constant plus the sum or maximum of others, each with a weight. No number is negative.
#[derive(Clone)]
pub struct Equation {
    pub constant: Q,
    pub operation: Operation,
    pub terms: SmallVec<[(Q, usize); 2]>,
}

impl Equation {
    pub fn zero() -> Equation {
        Equation { constant: Q::ZERO, operation: Operation::Sum, terms: SmallVec::new() }
    }

    /// Gives each unknown one term, as a sparse matrix has one entry for it.
    fn merge_terms(&mut self) {
        self.terms.sort_by_key(|term| term.1);
        self.terms.dedup_by(|later, kept| {
            let is_same = later.1 == kept.1;
            if is_same {
                kept.0 = &kept.0 + &later.0;
            }
            is_same
        });
    }

    fn others(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|term| term.1)
    }
}

type Component = SmallVec<[usize; 2]>;

/// Equations in which no choice of the adversary goes round for ever at no cost.
pub struct Equations {
    pub(super) all: Vec<Equation>,
    /// For each unknown, the one that stands for it. None does if its value is 0.
    pub(super) standing_for: Vec<Option<usize>>,
    /// The strongly connected components of those, each after all that it depends on, and in descending order inside.
    pub(super) components: Vec<Component>,
}

impl Equations {
    pub fn new(mut all: Vec<Equation>) -> Equations {
        let mut is_kept = positive(&all);
        for equation in &mut all {
            equation.terms.retain(|term| is_kept[term.1]);
        }
        let mut standing_for: Vec<_> = (0..all.len()).map(|unknown| is_kept[unknown].then_some(unknown)).collect();
        // All unknowns of an end component are worth as much as its best way out.
        for members in end_components(&all, is_kept.clone()) {
            for &member in &members {
                standing_for[member] = Some(members[0]);
                is_kept[member] = member == members[0];
            }
            let ways = members.iter().flat_map(|&member| all[member].terms.clone());
            let exits = ways.filter(|way| standing_for[way.1] != Some(members[0])).collect();
            all[members[0]] = Equation { constant: Q::ZERO, operation: Operation::Maximum, terms: exits };
        }
        for term in all.iter_mut().flat_map(|equation| &mut equation.terms) {
            term.1 = standing_for[term.1].unwrap_or(term.1);
        }
        all.iter_mut().filter(|equation| equation.operation == Operation::Sum).for_each(Equation::merge_terms);
        Equations { components: components(&all, &is_kept), all, standing_for }
    }
}

fn predecessors(all: &[Equation]) -> Vec<SmallVec<[usize; 2]>> {
    let mut predecessors = vec![SmallVec::new(); all.len()];
    for (unknown, equation) in all.iter().enumerate() {
        equation.others().for_each(|other| predecessors[other].push(unknown));
    }
    predecessors
}

/// Which unknowns depend on a positive constant.
fn positive(all: &[Equation]) -> Vec<bool> {
    let predecessors = predecessors(all);
    let mut is_positive = vec![false; all.len()];
    let mut pending: Vec<_> = (0..all.len()).filter(|&unknown| all[unknown].constant.is_positive()).collect();
    while let Some(unknown) = pending.pop() {
        if !std::mem::replace(&mut is_positive[unknown], true) {
            pending.extend(&predecessors[unknown]);
        }
    }
    is_positive
}

/// The strongly connected components among some of the unknowns.
fn components(all: &[Equation], is_included: &[bool]) -> Vec<Component> {
    work::spend(all.len());
    work::checkpoint();
    let mut graph = DiGraph::<(), ()>::default();
    let nodes: Vec<_> = all.iter().map(|_| graph.add_node(())).collect();
    for unknown in (0..all.len()).filter(|&unknown| is_included[unknown]) {
        for other in all[unknown].others().filter(|&other| is_included[other]) {
            graph.add_edge(nodes[unknown], nodes[other], ());
        }
    }
    let included = kosaraju_scc(&graph).into_iter().filter(|members| is_included[members[0].index()]);
    let numbered = included.map(|members| {
        let mut members: Component = members.into_iter().map(|member| member.index()).collect();
        members.sort_unstable_by(|a, b| b.cmp(a));
        members
    });
    numbered.collect()
}

/// The largest sets of unknowns among which the adversary can stay for ever, at no cost.
fn end_components(all: &[Equation], mut may_stay: Vec<bool>) -> Vec<Component> {
    if all.iter().all(|equation| equation.operation == Operation::Sum) {
        return Vec::new();
    }
    let predecessors = predecessors(all);
    let is_lossless = |equation: &Equation| {
        equation.constant.is_zero() && equation.terms.iter().fold(Q::ZERO, |sum, term| &sum + &term.0).is_one()
    };
    for (stays, equation) in may_stay.iter_mut().zip(all) {
        *stays &= equation.operation == Operation::Maximum || is_lossless(equation);
    }
    let mut number = vec![0; all.len()];
    loop {
        let found = components(all, &may_stay);
        for (index, members) in found.iter().enumerate() {
            members.iter().for_each(|&member| number[member] = index);
        }
        let (mut pending, mut is_stable) = (Vec::from_iter(found.iter().flatten().copied()), true);
        while let Some(unknown) = pending.pop() {
            let is_inside = |other: usize| may_stay[other] && number[other] == number[unknown];
            let stays = match all[unknown].operation {
                Operation::Sum => all[unknown].others().all(is_inside),
                Operation::Maximum => all[unknown].others().any(is_inside),
            };
            if may_stay[unknown] && !stays {
                (may_stay[unknown], is_stable) = (false, false);
                pending.extend(&predecessors[unknown]);
            }
        }
        if is_stable {
            return found;
        }
    }
}
