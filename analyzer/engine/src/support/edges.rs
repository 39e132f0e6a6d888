//! What the checker asks of a supporting invariant on each edge, and dropping those that fail it.

use super::Model;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::{Action, Edge, Point};

/// The work for proving that an edge keeps a fact that is not linear. A harder fact is dropped.
const PROVING_WORK: u64 = 100_000;

/// What it takes for a fact to hold after an edge.
pub enum EdgeGoal {
    /// It is this fact at this point, carried along.
    Carried(Point, Test),
    /// The polynomial must be non-negative, given these facts of these points.
    Inequality(Poly, Vec<(Point, Test)>),
}

impl EdgeGoal {
    pub fn prove(goal: &Poly, known: &[(Point, Test)]) -> Option<Vec<Node>> {
        Prover::default().prove(goal, &region_of(known))
    }

    fn holds(&self) -> bool {
        let EdgeGoal::Inequality(goal, known) = self else { return true };
        let is_writable = |proof: Vec<Node>| !proof.iter().flat_map(Node::terms).any(Poly::has_coin_denominator);
        let is_proved =
            || work::attempt(PROVING_WORK, || Self::prove(goal, known).is_some_and(is_writable)) == Ok(true);
        if !goal.is_linear() || goal.as_constant().is_some() {
            return is_proved();
        }
        let region = region_of(known);
        region.entails(&Test::new(goal)) || region.implications().next().is_some() && is_proved()
    }
}

fn region_of(known: &[(Point, Test)]) -> Region {
    known.iter().map(|(_, test)| test.clone()).collect()
}

impl Model<'_> {
    pub fn edge_goal(&self, fact: &Test, edge: &Edge) -> EdgeGoal {
        let (names, mut after) = (&self.names, fact.margin());
        let facts = |point: Point, lost: &dyn Fn(Var) -> bool| -> Vec<_> {
            let kept = self.invariant(point).intervals().iter().filter(|interval| !interval.variables().any(lost));
            kept.flat_map(|interval| interval.tests()).map(|test| (point, test)).collect()
        };
        work::spend(self.invariant(edge.from).intervals().len());
        work::checkpoint();
        let known = match edge.action {
            Action::Draw(target, _) => {
                let drawn = names.var(target);
                facts(edge.from, &|variable| variable == drawn)
            }
            Action::Return(call) => {
                let kept = facts(edge.from, &|variable| self.effects(call).assigned.contains(&variable));
                let is_local = |variable| self.callee(call).locals.contains(names.name(variable));
                [kept, facts(self.callee_end(call), &is_local)].concat()
            }
            _ => facts(edge.from, &|_| false),
        };
        if let Action::Assign(target, value) = edge.action {
            after = after.substitute(names.var(target), &names.poly(value));
        }
        let wanted = Test::new(&after);
        if let Some((point, test)) = known.iter().find(|(_, test)| *test == wanted && test.margin() == after) {
            return EdgeGoal::Carried(*point, test.clone());
        }
        let goal = match edge.action {
            Action::Test { assumed, guard: (guard, value) } => {
                names.guard(assumed, true, &names.guard(guard, value, &after))
            }
            Action::Draw(target, source) => {
                let (x, (low, high)) = (Poly::from(names.var(target)), source.range());
                after.when(&(&names.poly(&high) - &x)).when(&(&x - &names.poly(&low)))
            }
            _ => after,
        };
        EdgeGoal::Inequality(goal, known)
    }

    /// Drops facts that some edge does not provably preserve, until none is left to drop.
    pub(super) fn keep_inductive(&mut self) {
        let order = self.points_in_order();
        let mut dropped = true;
        while std::mem::take(&mut dropped) {
            for point in &order {
                let preserved = |fact: &Test| self.flow.incoming()[point.0].iter().all(|edge| self.keeps(fact, edge));
                let kept: Region = self.invariant(*point).tests().filter(preserved).collect();
                dropped |= kept != *self.invariant(*point);
                self.invariants[point.0] = kept;
            }
        }
    }

    /// Whether the fact provably holds after the edge.
    pub(super) fn keeps(&self, fact: &Test, edge: &Edge) -> bool {
        self.carries(fact, edge) || self.edge_goal(fact, edge).holds()
    }

    /// The common case of [`EdgeGoal::Carried`], decided without building anything.
    fn carries(&self, fact: &Test, edge: &Edge) -> bool {
        let untouched = match edge.action {
            Action::Pass | Action::Test { .. } => true,
            Action::Assign(target, _) | Action::Draw(target, _) => !fact.form.mentions(self.names.var(target)),
            Action::Return(_) => false,
        };
        untouched && self.invariant(edge.from).decide(fact) == Some(true)
    }
}
