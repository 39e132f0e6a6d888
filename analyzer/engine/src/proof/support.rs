//! The supporting invariants that a certificate needs: those that its proofs use, and no others.

use super::terms::TermTable;
use crate::support::{EdgeGoal, Model};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use tickproof_algebra::inequality::Node;
use tickproof_algebra::terms::{Key, Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Proof, Support};

#[derive(Default)]
pub struct NeededFacts {
    seen: FxHashSet<(Point, Key)>,
    /// In order of discovery, which is the same on every run.
    facts: Vec<(Point, Test)>,
}

impl NeededFacts {
    pub fn need(&mut self, point: Point, fact: Test) {
        if self.seen.insert((point, Key::of(&fact))) {
            self.facts.push((point, fact));
        }
    }

    /// Notes which of the known facts a proof relies on, as factors or to resolve guards.
    pub fn note(&mut self, goal: &Poly, proof: &[Node], known: impl Iterator<Item = (Point, Test)>) {
        let mut known = known.peekable();
        if known.peek().is_none() || goal.is_zero() {
            return;
        }
        let (mut guarded, mut consulted) = (goal.guarded_terms(), Vec::new());
        let mut rewritten = FxHashSet::default();
        for node in proof {
            match node {
                Node::Split(_) => {}
                Node::Lemma(lemma) => guarded.extend(lemma.guarded_terms()),
                Node::Law(_, arguments) => {
                    guarded.extend(arguments.iter().flat_map(Poly::guarded_terms));
                    // A strict condition is a bracket on the argument.
                    rewritten.extend(arguments.iter().filter(|term| !term.is_discrete()).flat_map(Poly::variables));
                }
                Node::Replace { atom, by } => {
                    consulted.extend([Test::new(&(atom - by)), Test::new(&(by - atom))]);
                    guarded.extend(by.guarded_terms());
                    let replaced = atom.variables();
                    let changed = guarded.iter().filter(|g| replaced.iter().any(|&one| g.margin.mentions(one)));
                    rewritten.extend(changed.flat_map(|guarded| guarded.margin.variables()).chain(by.variables()));
                }
                Node::Sum(products) | Node::Absurd(products) => {
                    for product in products {
                        consulted.extend(product.facts.iter().map(Test::new));
                        guarded.extend(product.facts.iter().filter(|f| f.has_guards()).flat_map(Poly::guarded_terms));
                        if !product.weight.is_evident() {
                            consulted.extend(product.facts.iter().map(|fact| Test::new(&-fact)));
                        }
                    }
                }
            }
        }
        // An evident goal is its own weight, however its guards are resolved.
        if matches!(proof, [Node::Sum(only)] if only.len() == 1 && only[0].weight == *goal) {
            return;
        }
        let tests = guarded.iter().filter_map(|guarded| guarded.test.as_ref());
        consulted.extend(tests.flat_map(|test| [test.negated(), test.clone()]));
        // A guard on guarded terms becomes a test only in a case, so any fact about its variables may count.
        let hidden: FxHashSet<_> =
            guarded.iter().filter(|g| g.test.is_none()).flat_map(|g| g.margin.variables()).chain(rewritten).collect();
        for (point, fact) in known {
            let may_decide = fact.form.variables().iter().any(|variable| hidden.contains(variable));
            if may_decide || consulted.iter().any(|test| fact.implies(test)) {
                self.need(point, fact);
            }
        }
    }

    /// The needed facts with their proofs, and the facts that those need in turn.
    pub fn write(mut self, model: &Model, terms: &mut TermTable) -> Option<Vec<Support>> {
        let mut numbers = FxHashMap::default();
        let mut invariants: Vec<(Test, BTreeMap<Point, Vec<Proof>>)> = Vec::new();
        let mut next = 0;
        while let Some((point, fact)) = self.facts.get(next).cloned() {
            next += 1;
            let mut proofs = Vec::new();
            for edge in &model.flow.incoming()[point.0] {
                match model.edge_goal(&fact, edge) {
                    EdgeGoal::Carried(source, fact) => self.need(source, fact),
                    EdgeGoal::Inequality(goal, known) => {
                        let proof = EdgeGoal::prove(&goal, &known)?;
                        self.note(&goal, &proof, known.into_iter());
                        proofs.push(terms.proof(&proof));
                    }
                }
            }
            let number = *numbers.entry(Key::of(&fact)).or_insert_with(|| {
                invariants.push((fact, BTreeMap::new()));
                invariants.len() - 1
            });
            invariants[number].1.insert(point, proofs);
        }
        let written = invariants.into_iter().map(|(fact, points)| Support {
            fact: terms.term(&fact.margin()),
            points: points.keys().copied().collect(),
            proofs: points.into_values().flatten().collect(),
        });
        Some(written.collect())
    }
}
