//! What one round makes of m·r^d, for a monomial m, the distance d to the cycle's exit and any base r.
//!
//! A round is probed with a number that marks the base. Each term that it gives is then
//! weight·m′·r^(d + shift), and these are the entries of a matrix in r.

use super::roots::{Root, least_root, spectral_radius};
use super::states::State;
use crate::inference::cycle::Cycle;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Function, Monomial, Poly, Q, Sort};

const MOST_NODES: usize = 20;
/// A longer step would make the characteristic equation's degree too high.
pub const LONGEST_STEP: i64 = 64;

/// A monomial in one of the states.
#[derive(Clone, PartialEq)]
pub(super) struct Node {
    pub state: usize,
    pub monomial: Monomial,
}

struct Transition {
    from: usize,
    to: usize,
    shift: i64,
    weight: Poly,
}

/// The nodes that some seeds lead to, and how.
pub(super) struct Transitions {
    pub nodes: Vec<Node>,
    transitions: Vec<Transition>,
    /// The distances that the body starts afresh from.
    pub resets: Vec<Poly>,
}

/// The base that balances one strongly connected set of nodes.
pub(super) enum Base {
    Number(Root),
    /// It is built from what the loop leaves alone.
    Term(Poly),
}

/// What a probe does at an inner loop that changes its term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inner {
    /// It gives up.
    Skipped,
    Solved,
}

/// One distance of one cycle.
pub(super) struct Probe<'a> {
    pub cycle: &'a Cycle<'a>,
    pub inner: Inner,
    pub distance: &'a Poly,
    pub states: &'a [State<'a>],
    /// The base that stands for r. An adversary chooses as it would for this one.
    pub marker: Q,
}

impl Probe<'_> {
    /// None if the distance does not move by constant steps, or the monomials do not close.
    pub fn follow(&self, seeds: Vec<Node>) -> Option<Transitions> {
        let mut found = Transitions { nodes: seeds, transitions: Vec::new(), resets: Vec::new() };
        let mut from = 0;
        while let Some(node) = found.nodes.get(from).cloned() {
            (found.nodes.len() <= MOST_NODES).then_some(())?;
            let mut earlier = Poly::zero();
            for (index, state) in self.states.iter().enumerate() {
                if index == 0 || state.head.question != self.states[index - 1].head.question {
                    earlier = self.one_round_earlier(&state.head, &node)?;
                }
                for (monomial, coefficient) in state.nearby(&earlier).terms() {
                    self.record(&mut found, from, index, monomial, coefficient)?;
                }
            }
            from += 1;
        }
        Some(found)
    }

    fn one_round_earlier(&self, head: &Cycle, node: &Node) -> Option<Poly> {
        let state = &self.states[node.state];
        let head = head.towards(&state.head);
        let power = Poly::from(self.marker.clone()).raised_to(self.distance);
        let with = |factor: fn(Poly) -> Poly| {
            let term = node.monomial.iter().fold(power.clone(), |product, own| &product * &factor(own.clone().into()));
            &state.head.running * &state.only(&term)
        };
        let signed = with(|term| term);
        match self.inner {
            Inner::Skipped => head.mean(&signed),
            Inner::Solved => {
                head.solved_mean(&signed, &with(|term| if term.is_evident() { term } else { term.norm() }))
            }
        }
    }

    fn record(
        &self,
        found: &mut Transitions,
        from: usize,
        state: usize,
        monomial: &Monomial,
        coefficient: &Q,
    ) -> Option<()> {
        let marker = Poly::from(self.marker.clone());
        let is_marker = |factor: &Factor| factor.applied().is_some_and(|atom| atom.arguments[0] == marker);
        let (marked, rest): (Monomial, Monomial) = monomial.iter().cloned().partition(is_marker);
        let exponent = marked.first().and_then(Factor::applied).map_or(Poly::zero(), |atom| atom.arguments[1].clone());
        if !exponent.factors().any(|factor| self.cycle.effects.changes(factor)) {
            found.resets.extend((!found.resets.contains(&exponent)).then_some(exponent));
            return Some(());
        }
        let shift = (&exponent - self.distance).as_constant()?.to_i64().filter(|shift| shift.abs() <= LONGEST_STEP)?;
        let (mut weight, mut monomial) = canonical(self.cycle, &rest)?;
        // What multiplies a monomial in each round belongs to the base.
        let own = &found.nodes[from].monomial;
        if let Some(extra) = monomial.divided_by(own).filter(|extra| !self.cycle.effects.touches(extra)) {
            (weight, monomial) = (&weight * &extra.into(), own.clone());
        }
        let node = Node { state, monomial };
        let to = found.nodes.iter().position(|known| *known == node).unwrap_or(found.nodes.len());
        found.nodes.extend((to == found.nodes.len()).then_some(node));
        found.transitions.push(Transition { from, to, shift, weight: weight.scale(coefficient) });
        Some(())
    }
}

/// A monomial as a weight made of numbers and parameters, times one whose changing powers have no
/// constant in their exponents. There is none if another application changes.
pub(super) fn canonical(cycle: &Cycle, monomial: &Monomial) -> Option<(Poly, Monomial)> {
    let (mut weight, mut rest) = (Poly::one(), Poly::one());
    for factor in monomial {
        let (term, is_changed) = (Poly::from(factor.clone()), cycle.effects.changes(factor));
        match factor {
            Factor::Unknown(_) => {}
            Factor::Applied(atom) if is_changed && atom.function == Function::Power => {
                let (base, exponent) = (&atom.arguments[0], &atom.arguments[1]);
                let constant = Poly::from(exponent.split_constant().0);
                weight = &weight * &base.raised_to(&constant);
                rest = &rest * &base.raised_to(&(exponent - &constant));
            }
            Factor::Applied(_) | Factor::Guarded(_) if is_changed => return None,
            _ if !is_changed && factor.variables().iter().all(|x| x.1 != Sort::Integer) => weight = &weight * &term,
            _ => rest = &rest * &term,
        }
    }
    Some((weight, rest.terms().first()?.0.clone()))
}

impl Transitions {
    /// The nodes that this one leads to, itself first.
    pub fn reached_from(&self, start: usize) -> Vec<usize> {
        let (mut reached, mut next) = (vec![start], 0);
        while let Some(&from) = reached.get(next) {
            work::spend(self.transitions.len());
            for transition in self.transitions.iter().filter(|transition| transition.from == from) {
                reached.extend((!reached.contains(&transition.to)).then_some(transition.to));
            }
            next += 1;
        }
        reached
    }

    /// The strongly connected sets of nodes, in order.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        self.nodes.iter().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(self.transitions.iter().map(|each| (each.from as u32, each.to as u32)));
        let numbers =
            |nodes: Vec<NodeIndex>| Vec::from_iter(BTreeSet::from_iter(nodes.into_iter().map(NodeIndex::index)));
        let mut components: Vec<_> = kosaraju_scc(&graph).into_iter().map(numbers).collect();
        components.sort();
        components
    }

    fn within<'a>(&'a self, component: &'a [usize]) -> impl Iterator<Item = (usize, usize, &'a Transition)> {
        let index = |node: usize| component.iter().position(|&member| member == node);
        self.transitions.iter().filter_map(move |each| Some((index(each.from)?, index(each.to)?, each)))
    }

    /// The matrix of a component at a base, if its weights are numbers. Signs are dropped.
    fn matrix(&self, component: &[usize], base: &Q) -> Option<Vec<Vec<Q>>> {
        let mut matrix = vec![vec![Q::ZERO; component.len()]; component.len()];
        for (row, column, transition) in self.within(component) {
            let power = Function::Power.value(&[base.clone(), transition.shift.into()]).unwrap_or(Q::ONE);
            matrix[row][column] = &matrix[row][column] + &(&transition.weight.as_constant()?.abs() * &power);
        }
        Some(matrix)
    }

    /// The order of the component's recurrence: its nodes, or else its longest step towards the exit.
    pub fn order(&self, component: &[usize]) -> usize {
        self.within(component).map(|(.., each)| (-each.shift).max(0) as usize).fold(component.len(), usize::max)
    }

    /// Whether no run leaves the component.
    pub fn is_closed(&self, component: &[usize]) -> bool {
        match self.matrix(component, &Q::ONE) {
            Some(matrix) => spectral_radius(matrix).is_eq(),
            None => self.within(component).map(|(.., each)| each.weight.clone()).sum::<Poly>() == Poly::one(),
        }
    }

    /// The least base at which a round keeps the component's powers as they are, unless it is 1.
    pub fn base(&self, component: &[usize]) -> Option<Base> {
        self.within(component).find(|(.., transition)| transition.shift < 0)?;
        if self.matrix(component, &Q::ONE).is_some() {
            let gain = |base: &Q| spectral_radius(self.matrix(component, base).expect("its weights are numbers"));
            return least_root(&gain).map(Base::Number);
        }
        (component.len() == 1 && self.within(component).all(|(.., each)| each.shift.abs() <= 1)).then_some(())?;
        let weight = |shift: i64| -> Poly {
            self.within(component).filter(|(.., each)| each.shift == shift).map(|(.., each)| each.weight.clone()).sum()
        };
        let (down, moves, up) = (weight(-1), &Poly::one() - &weight(0), weight(1));
        let divisor = match up.is_zero() {
            true => moves,
            false => Some(up).filter(|up| up + &down == moves)?,
        };
        (down != divisor).then(|| Base::Term(&down * &divisor.reciprocal()))
    }
}
