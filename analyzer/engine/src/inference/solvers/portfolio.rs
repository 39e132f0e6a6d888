//! Asking each solver in turn, and keeping the best answer.

use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::Context;
use crate::inference::templates::{NEGLIGIBLE, gain};
use crate::inference::trace::{show_question, show_stop, show_term};
use crate::proof::Question;
use tickproof_algebra::budget::work;
use tracing::{debug, debug_span};

/// The work of each later solver, once a general one has left out templates. Those are the better hope, and the
/// next pass must have enough left for them.
const SPECIALIST_WORK: u64 = 2_000_000;

/// A later answer replaces an earlier one only if it is better at typical stores.
pub(super) fn best_answer(cx: &Context, solvers: &[&dyn Solver], question: &Question, subject: Subject) -> Answer {
    let _span = debug_span!("question", "{}", show_question(cx, question)).entered();
    let (mut best, mut failure, mut is_cut_short) = (None::<Found>, None, false);
    for solver in solvers {
        let (name, problem) = (solver.name(), Problem { cx, question, subject, best: best.as_ref() });
        if !solver.is_concerned(&problem) {
            continue;
        }
        let earlier_cuts = cx.memory.searches_cut_short();
        // A term that grows too large in one solver must not cost the others their turn.
        let result = match &best {
            Some(best) if !best.has_slack_within(NEGLIGIBLE) => cx.memory.improving(|| solver.solve(&problem)),
            None if is_cut_short => work::attempt(SPECIALIST_WORK, || solver.solve(&problem)),
            _ => work::attempt(u64::MAX, || solver.solve(&problem)),
        };
        is_cut_short |= solver.is_general() && cx.memory.searches_cut_short() > earlier_cuts;
        match result.unwrap_or(Err(Declined::Failed(Stop::Exhausted))) {
            Ok(found) => {
                debug_assert!(found.step.question == *question && !found.step.is_open, "{name} left the question open");
                let wins =
                    best.as_ref().is_none_or(|best| gain(cx.model, question.side, &found.step, &best.step) > 0.0);
                let verdict = if wins { "" } else { ", which is no better" };
                debug!("the {name} solver proves {}{verdict}", show_term(cx, &found.step.pre));
                if wins {
                    best = Some(found);
                }
            }
            Err(Declined::Unsuited(reason)) => debug!("the {name} solver declines: {reason}"),
            Err(Declined::Failed(stop)) => {
                debug!("the {name} solver fails: {}", show_stop(cx, &stop));
                failure.get_or_insert(stop);
            }
        }
    }
    best.map(|best| best.step).ok_or(failure.unwrap_or(Stop::Defeated(question.place)))
}
