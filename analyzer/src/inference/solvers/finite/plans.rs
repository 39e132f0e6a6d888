//! Choosing the variables that tell the states apart.

use super::space::{Entry, Keys, MOST_STATES, Obstacle, Uses, explore};
use super::step::Space;
use crate::algebra::Var;
use crate::inference::context::Context;
use crate::inference::solvers::solver::Declined;
use crate::proof::Question;
use crate::support::Model;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Place;
use tracing::debug;

pub struct Planner<'a> {
    cx: &'a Context<'a>,
    question: &'a Question,
    pub uses: Uses,
    steering: Uses,
    entry: Entry<'a>,
}

/// Whether the rule `table` can follow each call in the command.
fn has_plain_calls(model: &Model, place: Place) -> bool {
    let is_plain = |&callee| !model.is_recursive(callee) && !model.effects(model.program[callee].body).has_loops;
    model.effects(place).calls.iter().all(is_plain)
}

fn integers(model: &Model, variables: &BTreeSet<Var>) -> BTreeSet<Var> {
    let is_integer = |variable: &Var| !model.program.rational_variables().contains(model.names.name(*variable));
    variables.iter().copied().filter(is_integer).collect()
}

/// Whether all that steers the command is one of a few values when it starts.
pub fn starts_finitely(model: &Model, place: Place) -> bool {
    has_plain_calls(model, place) && {
        let steering = Uses::steering(model, place).on_entry;
        Entry::new(model, place, &integers(model, &steering)).ranges.len() == steering.len()
    }
}

fn too_large() -> Declined {
    Declined::because(format!("it has more than {MOST_STATES} states, or too many ways between them"))
}

impl<'a> Planner<'a> {
    pub fn new(cx: &'a Context<'a>, question: &'a Question) -> Result<Self, Declined> {
        let (model, place) = (cx.model, question.place);
        if !has_plain_calls(model, place) {
            return Err(Declined::because("it calls a procedure that recurses or has a loop"));
        }
        if cx.tabulation.has_too_many_states(place) {
            return Err(too_large());
        }
        let uses = Uses::answering(model, question);
        let entry = Entry::new(model, place, &integers(model, &uses.on_entry));
        Ok(Planner { cx, question, uses, steering: Uses::steering(model, place), entry })
    }

    /// What `solve` makes of the states. A variable that steers nothing may well be an unbounded counter, so it
    /// is part of them only if the result is not good enough without.
    pub fn solve<T>(
        &self,
        solve: impl Fn(&Space) -> Result<T, Declined>,
        is_good: impl Fn(&T) -> bool,
    ) -> Result<T, Declined> {
        let (lean, full) = (self.keys(&self.steering), self.keys(&self.uses));
        match self.follow(lean.clone(), &solve) {
            Ok(result) if is_good(&result) => Ok(result),
            first if lean == full || self.cx.tabulation.has_too_many_states(self.question.place) => first,
            first => self.follow(full, &solve).or(first),
        }
    }

    /// At each head, the variables that are needed there and may be finite.
    fn keys(&self, uses: &Uses) -> Keys {
        let (model, boxed) = (self.cx.model, self.entry.variables());
        let assigned = &model.effects(self.question.place).assigned;
        let mut finite = integers(model, &uses.all);
        finite.retain(|variable| assigned.contains(variable) || boxed.contains(variable));
        uses.at_heads.iter().map(|(&place, needed)| (place, needed & &finite)).collect()
    }

    /// The box, without the variables that stay symbolic at each head that needs them.
    fn entry(&self, keys: &Keys) -> Entry<'a> {
        let is_among = |sets: &Keys, variable| sets.values().any(|set| set.contains(variable));
        let kept = self.uses.on_entry.iter().filter(|&x| is_among(keys, x) || !is_among(&self.uses.at_heads, x));
        self.entry.about(&kept.copied().collect())
    }

    /// Solves with these keys, less those that turn out not to be finite.
    fn follow<T>(&self, mut keys: Keys, solve: &impl Fn(&Space) -> Result<T, Declined>) -> Result<T, Declined> {
        let (cx, question) = (self.cx, self.question);
        let tracked = integers(cx.model, &self.uses.all);
        let steers = |(place, variable): &(Place, Var)| self.steering.at_heads[place].contains(variable);
        loop {
            let entry = self.entry(&keys);
            let (place, dropped) = match explore(cx.model, question, &self.uses, (&tracked, &keys), &entry) {
                Ok(graph) => {
                    debug!("{} states, from {} on entry", graph.row_count(), graph.starts.len());
                    let space = Space { cx, question, entry, graph };
                    match (solve(&space), space.graph.symbolic_exit) {
                        (Err(_), Some(variable)) => (question.place, variable),
                        (result, _) => return result,
                    }
                }
                Err(Obstacle::WideDraw) => return Err(Declined::because("a draw's range is symbolic or too wide")),
                Err(Obstacle::NotFinite(key)) => key,
                Err(Obstacle::TooManyTerms { widest }) => widest.ok_or(Declined::because("its tests stay symbolic"))?,
                Err(Obstacle::TooLarge { widest }) => {
                    if widest.as_ref().is_none_or(steers) {
                        cx.tabulation.note_too_many_states(question.place);
                    }
                    widest.filter(steers).ok_or_else(too_large)?
                }
            };
            debug!("`{}` has too many values, and stays symbolic", cx.model.names.name(dropped).name());
            keys.entry(place).or_default().remove(&dropped);
        }
    }
}
