//! Procedures that call each other, and the cut points of their call graph.

use super::Model;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_certificate::syntax::tree::Definition;
use tickproof_certificate::syntax::{Command, Place, ProcedureId};

impl Model<'_> {
    /// The procedure with this body, as it is written.
    pub fn definition(&self, body: Place) -> &Definition {
        let number = self.program.procedures().iter().position(|procedure| procedure.body == body);
        &self.program.tree().procedures[number.expect("the place is a body")]
    }

    /// Whether a recursive procedure can run this command.
    pub fn is_inside_recursion(&self, place: Place) -> bool {
        let mut recursive = (0..self.program.procedures().len()).map(ProcedureId).filter(|&id| self.is_recursive(id));
        recursive.any(|id| self.effects(self.program[id].body).commands.contains(&place))
    }

    /// The procedure's body, and then those of the procedures that it calls and that call it.
    pub fn recursive_group(&self, callee: ProcedureId) -> Vec<Place> {
        self.members(callee).map(|member| self.program[member].body).collect()
    }

    /// Bodies of that group, its own first, such that every cycle of calls passes one of them.
    pub fn cut_points(&self, callee: ProcedureId) -> Vec<Place> {
        let mut heads = Vec::new();
        for member in self.members(callee) {
            if !self.recurs_only_through(member, &heads) {
                heads.push(self.program[member].body);
            }
        }
        heads
    }

    /// Whether the procedure can call itself only by way of one of these bodies.
    pub fn recurs_only_through(&self, procedure: ProcedureId, heads: &[Place]) -> bool {
        let (mut pending, mut entered) = (vec![self.program[procedure].body], BTreeSet::new());
        while let Some(place) = pending.pop() {
            work::spend(1);
            pending.extend(self.program[place].parts());
            match self.program[place] {
                Command::Call(callee) if callee == procedure => return false,
                Command::Call(callee) if !heads.contains(&self.program[callee].body) && entered.insert(callee) => {
                    pending.push(self.program[callee].body)
                }
                _ => {}
            }
        }
        true
    }

    fn members(&self, callee: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        let calls = |procedure: ProcedureId| &self.effects(self.program[procedure].body).calls;
        let others = calls(callee).iter().filter(move |&&other| other != callee && calls(other).contains(&callee));
        [callee].into_iter().chain(others.copied())
    }
}
