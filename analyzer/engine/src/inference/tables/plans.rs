//! Choosing the variables that tell the states apart.

use super::space::{Cut, Entry, Keys, MOST_STATES, Obstacle, Size, Uses, explore};
use super::step::Space;
use crate::inference::answer::Declined;
use crate::inference::answer::Stop;
use crate::inference::context::{Context, Listing};
use crate::proof::Question;
use crate::support::Model;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Sort, Var};
use tickproof_certificate::syntax::{Command, Place};
use tracing::debug;

/// What came of solving, or why the states were not listed.
type Attempt<T> = Result<Result<T, Declined>, Obstacle>;

pub struct Planner<'a> {
    cx: &'a Context<'a>,
    question: &'a Question,
    pub uses: Uses,
    steering: Uses,
    entry: Entry<'a>,
    cut: Option<Cut<'a>>,
}

/// Whether each call in the command surely returns soon. Others are followed only from a single store.
fn has_plain_calls(model: &Model, place: Place) -> bool {
    let is_plain = |&callee| !model.is_recursive(callee) && !model.effects(model.program[callee].body).has_loops;
    model.effects(place).calls.iter().all(is_plain)
}

/// The loops in the command, without those of its callees.
fn own_loops(model: &Model, place: Place) -> Vec<Place> {
    let (mut loops, mut pending) = (Vec::new(), vec![place]);
    while let Some(place) = pending.pop() {
        loops.extend(matches!(model.program[place], Command::While { .. }).then_some(place));
        pending.extend(model.program[place].parts());
    }
    loops
}

fn integers(variables: &BTreeSet<Var>) -> BTreeSet<Var> {
    variables.iter().copied().filter(|variable| variable.1 == Sort::Integer).collect()
}

/// Whether all that steers the command is one of a few values when it starts.
pub fn starts_finitely(model: &Model, place: Place) -> bool {
    has_plain_calls(model, place) && {
        let steering = Uses::steering(model, place).on_entry;
        Entry::new(model, place, &integers(&steering)).ranges.len() == steering.len()
    }
}

fn too_large() -> Declined {
    Declined::because(format!("it has more than {MOST_STATES} states, or they are too wide or too densely linked"))
}

/// Why there is no table, once the work for one has run out.
pub fn out_of_work(cx: &Context, place: Place) -> Declined {
    if let Err(exhausted) = work::check() {
        return Stop::from(exhausted).into();
    }
    cx.tabulation.note_too_many_states(place);
    Declined::because("its states take too much work")
}

impl<'a> Planner<'a> {
    pub fn new(cx: &'a Context<'a>, question: &'a Question) -> Result<Self, Declined> {
        let (model, place) = (cx.model, question.place);
        if cx.strategy.listing == Listing::Last && !has_plain_calls(model, place) {
            return Err(Declined::because("it calls a procedure that recurses or has a loop"));
        }
        if cx.tabulation.has_too_many_states(place) {
            return Err(too_large());
        }
        let uses = Uses::answering(model, question);
        let entry = Entry::new(model, place, &integers(&uses.on_entry));
        Ok(Planner { cx, question, uses, steering: Uses::steering(model, place), entry, cut: None })
    }

    /// The same, for the first states only.
    pub fn cut_at(self, cut: Cut<'a>) -> Self {
        Planner { cut: Some(cut), ..self }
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
        let mut finite = integers(&uses.all);
        finite.retain(|variable| assigned.contains(variable) || boxed.contains(variable));
        let own = own_loops(model, self.question.place);
        own.into_iter()
            .map(|place| (place, uses.at_heads.get(&place).map(|needed| needed & &finite).unwrap_or_default()))
            .collect()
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
        let steers = |(place, variable): &(Place, Var)| self.steering.at_heads[place].contains(variable);
        loop {
            let attempt = match self.attempt(&keys, Size::Small, solve) {
                Err(Obstacle::NotSmall) => self.attempt_aside(&keys, solve)?,
                attempt => attempt,
            };
            let (place, dropped) = match attempt {
                Ok(result) => return result,
                Err(Obstacle::NotSmall) => unreachable!("a large table was allowed"),
                Err(Obstacle::WideDraw) => return Err(Declined::because("a draw's range is symbolic or too wide")),
                Err(Obstacle::SymbolicRecursion) => return Err(Declined::because("a recursion is not finite")),
                Err(Obstacle::NotFinite(key)) => key,
                Err(Obstacle::Unbounded(key)) if steers(&key) => key,
                Err(Obstacle::Unbounded(_)) => return Err(Declined::because("it counts something without end")),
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

    /// Lists the states on just these keys, and solves.
    fn attempt<T>(&self, keys: &Keys, size: Size, solve: &impl Fn(&Space) -> Result<T, Declined>) -> Attempt<T> {
        let (cx, question, entry) = (self.cx, self.question, self.entry(keys));
        let tracked = integers(&self.uses.all);
        let graph = explore(cx.model, question, &self.uses, (&tracked, keys), &entry, (size, self.cut))?;
        debug!("{} states, from {} on entry", graph.row_count(), graph.starts.len());
        let space = Space { cx, question, entry, graph };
        match (solve(&space), space.graph.symbolic_exit) {
            (Err(_), Some(variable)) => Err(Obstacle::NotFinite((question.place, variable))),
            (result, _) => Ok(result),
        }
    }

    /// The same for a large table. Its work shows no sign that the search is getting nowhere, so it counts apart.
    fn attempt_aside<T>(
        &self,
        keys: &Keys,
        solve: &impl Fn(&Space) -> Result<T, Declined>,
    ) -> Result<Attempt<T>, Declined> {
        let cx = self.cx;
        let attempt = cx.tabulation.aside(cx.strategy.table_work, || self.attempt(keys, Size::Large, solve));
        attempt.map_err(|_| out_of_work(cx, self.question.place))
    }
}
