//! The passes that fill in a model, in their order.

use super::{Model, forward, liveness};
use crate::algebra::{Names, Var};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Program;

impl<'p> Model<'p> {
    /// `observed` are the variables whose final values matter.
    pub fn new(program: &'p Program, names: Names, observed: &BTreeSet<Var>) -> Self {
        let mut model = Model::blank(program, names);
        model.ordered = model.ordered_forms();
        model.live = liveness::live_variables(&model, observed);
        model.invariants = forward::candidates(&model);
        model.keep_inductive();
        model
    }
}
