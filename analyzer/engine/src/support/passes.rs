//! The passes that fill in a model, in their order.

use super::forward::{self, Forms};
use super::{Model, liveness};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Names, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Expr, Program, Variable};

/// The work for each pass that strengthens Γ.
const STRENGTHENING_WORK: u64 = 2_000_000;

impl<'p> Model<'p> {
    /// `observed` are the variables whose final values matter.
    pub fn new(program: &'p Program, names: Names, observed: &BTreeSet<Var>) -> Self {
        let mut model = Model::blank(program, names);
        model.ordered = model.ordered_forms();
        model.live = liveness::live_variables(&model, observed);
        model.invariants = forward::candidates(&model, Forms::Written);
        model.keep_inductive();
        model.add_meanings_of_flags();
        model
    }

    /// The variables whose initial values may bear on the cost, or on the final values of these.
    pub fn inputs(program: &'p Program, observed: Option<&Expr>) -> BTreeSet<Variable> {
        let model = Model::blank(program, Names::new(program, observed));
        let observed = observed.map(Expr::variables).unwrap_or_default();
        let live = liveness::live_variables(&model, &observed.iter().map(|name| model.names.var(name)).collect());
        let is_live =
            |name: &Variable| live[Point::before(program.main()).0].contains(model.names.var(name).0 as usize);
        program.inputs().into_iter().chain(observed).filter(is_live).collect()
    }

    fn guess_last_rounds(&mut self) {
        let guessed = forward::candidates(self, Forms::PulledBack);
        for (known, guessed) in self.invariants.iter_mut().zip(guessed) {
            guessed.tests().for_each(|fact| known.assume(&fact));
        }
    }

    /// The model with disjunctions, products and what guards compare in Γ too, if some loop gains a fact.
    /// These are costly to find and to reason with, so they wait until a search has failed.
    pub fn strengthened(mut self) -> Option<Self> {
        let first = self.invariants.clone();
        for pass in [Model::guess_last_rounds, Model::guess_disjunctions, Model::add_conjectures] {
            let before = self.invariants.clone();
            let strengthen = || {
                pass(&mut self);
                self.keep_inductive();
            };
            if work::attempt(STRENGTHENING_WORK, strengthen).is_err() {
                self.invariants = before;
            }
        }
        let loops = self.program.places().filter(|&place| matches!(self.program[place], Command::While { .. }));
        let gains = |head: Point| self.invariant(head).tests().any(|fact| !first[head.0].entails(&fact));
        loops.map(Point::head).any(gains).then_some(self)
    }
}
