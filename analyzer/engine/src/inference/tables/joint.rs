//! A finite loop inside a symbolic one, whose template depends on where the finite one ends.
//!
//! The loop is worth the mean of the template over its exits, whatever the unknowns are. That mean is all that
//! the linear program needs. The table is written once the unknowns have values.

use super::bounds::listed;
use super::columns::Columns;
use super::numeric::Solution;
use super::plans::{Planner, starts_finitely};
use super::rows::{READABLE_CASES, tabulate};
use super::step::Space;
use crate::inference::answer::Declined;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::weaken;
use crate::proof::{Question, Step};
use crate::support::Model;
use std::rc::Rc;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Command, Place};

fn is_suited(model: &Model, place: Place) -> bool {
    matches!(model.program[place], Command::While { hint: None, .. })
        && !model.effects(place).is_demonic
        && starts_finitely(model, place)
}

/// Has the finite loops inside this one answered by their exits from now on. False if there is no new one.
pub fn admit_inner_loops(cx: &Context, outer: Place) -> bool {
    let inner = cx.model.effects(outer).commands.iter().filter(|&&place| place != outer && is_suited(cx.model, place));
    inner.filter(|&&place| cx.tabulation.admit_jointly(place)).count() > 0
}

/// An open step without rows, if the loop has been admitted or tabulated before, and its exits have exact probabilities.
pub fn joint_table(cx: &Context, question: &Question) -> Option<Rc<Step>> {
    let (place, tabulation) = (question.place, &cx.tabulation);
    (tabulation.is_admitted_jointly(place) || tabulation.has_gained(place) && is_suited(cx.model, place))
        .then_some(())?;
    let solve = |space: &Space| exact_bound(space).ok_or(Declined::because("its exits are not known exactly"));
    let pre = Planner::new(cx, question).ok()?.solve(solve, |_| true).ok()?;
    Some(Rc::new(Step { is_open: true, ..Step::new(Rule::Table, question, pre) }))
}

fn exact_bound(space: &Space) -> Option<Poly> {
    (space.graph.symbolic_exit.is_none() && space.graph.starts.len() <= READABLE_CASES).then_some(())?;
    let columns = Columns::new(space).filter(|columns| !columns.is_relaxed)?;
    let equations = columns.equations();
    let solution = Solution::new(&equations, columns.wanted());
    let exact = solution.candidates(space.question.side).next().filter(|candidate| candidate.error == 0.0)?;
    Some(listed(&space.entry.ranges, &space.starts(&columns.entries(&exact))))
}

/// The step with its rows, for the question and the bound that an open one has become.
pub fn close_table(cx: &Context, question: &Question, pre: Poly) -> Answer {
    let found = tabulate(cx, question).map_err(|_| Stop::Defeated(question.place))?;
    weaken(cx, &mut Scope::Closed, found.step, &question.post, pre)
}
