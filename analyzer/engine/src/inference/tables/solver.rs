//! When to try a table.

use super::plans::{out_of_work, starts_finitely};
use super::rows::tabulate;
use crate::inference::answer::{Answer, Declined, Found, Stop};
use crate::inference::context::Context;
use crate::inference::templates::gain;
use crate::inference::trace::{show_stop, show_term};
use crate::proof::Question;
use crate::support::Model;
use tickproof_algebra::budget::work;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Command, Place};
use tracing::{debug, debug_span};

/// The work that a small table may take. It leaves the phase enough to finish with the symbolic answer.
const MOST_WORK: u64 = 15_000_000;
/// A table must gain more than its rounding.
pub const LEAST_GAIN: f64 = 1e-7;

/// Whether a table has beaten the templates on this loop before, or the loop is finite and computes with functions
/// such as `mod`. Templates are slow on those, and seldom tight.
pub fn comes_first(cx: &Context, place: Place) -> bool {
    cx.tabulation.has_gained(place) || has_applications(cx.model, place) && starts_finitely(cx.model, place)
}

/// A table, ahead of the templates.
pub fn first_table(cx: &Context, question: &Question) -> Result<Found, Declined> {
    within_allowance(cx, question).inspect(|_| cx.tabulation.note_gain(question.place))
}

/// A table, after the templates have given `best`.
pub fn last_table(cx: &Context, question: &Question, best: Option<&Found>) -> Result<Found, Declined> {
    if cx.tabulation.has_gained(question.place) && best.is_some_and(|best| best.step.rule == Rule::Table) {
        return Err(Declined::because("there is one already"));
    }
    cx.tabulation.note_open(question.place);
    let found = as_last_resort(cx, question)?;
    if best.is_none_or(|best| gain(cx.model, question.side, &found.step, &best.step) > LEAST_GAIN) {
        cx.tabulation.note_gain(question.place);
    }
    Ok(found)
}

fn has_applications(model: &Model, place: Place) -> bool {
    let commands = model.effects(place).commands.iter().map(|&place| &model.program[place]);
    let mut operands = commands.filter(|command| !matches!(command, Command::Tick(_))).flat_map(Command::operands);
    operands.any(|operand| !operand.applications().is_empty())
}

fn within_allowance(cx: &Context, question: &Question) -> Result<Found, Declined> {
    work::attempt(MOST_WORK, || tabulate(cx, question)).unwrap_or_else(|_| Err(out_of_work(cx, question.place)))
}

/// The same where the templates have had their turn, so that their bound stands if there are too many states.
fn as_last_resort(cx: &Context, question: &Question) -> Result<Found, Declined> {
    let result = within_allowance(cx, question);
    if cx.tabulation.has_too_many_states(question.place) {
        cx.tabulation.note_unrefined();
    }
    result
}

/// The better of an answer about the whole program and a table of it. That follows the states from one loop
/// to the next, so it needs no supporting invariant to say where a loop starts.
pub fn tabulate_program(cx: &Context, question: &Question, answer: Answer) -> Answer {
    let may_gain = match &answer {
        Ok(_) => cx.tabulation.has_open_loops() && cx.refines(),
        Err(stop) => matches!(stop, Stop::Defeated(_)),
    };
    if !may_gain || cx.tabulation.is_unrefined() {
        return answer;
    }
    let _span = debug_span!("table", "a table of the whole program").entered();
    match as_last_resort(cx, question) {
        Ok(Found { step, .. }) => {
            debug!("it proves {}", show_term(cx, &step.pre));
            let wins = answer.as_ref().ok().is_none_or(|old| gain(cx.model, question.side, &step, old) > LEAST_GAIN);
            return if wins { Ok(step) } else { answer };
        }
        Err(declined) => report(cx, declined),
    }
    answer
}

/// The table of the whole program, if it leaves no slack.
pub fn whole_table(cx: &Context, question: &Question) -> Answer {
    let _span = debug_span!("table", "a table of the whole program").entered();
    match as_last_resort(cx, question) {
        Ok(Found { step, slack: Some(_) }) => return Ok(step),
        Ok(_) => debug!("it is not tight"),
        Err(declined) => report(cx, declined),
    }
    Err(Stop::Defeated(question.place))
}

fn report(cx: &Context, declined: Declined) {
    match declined {
        Declined::Unsuited(reason) => debug!("there is none: {reason}"),
        Declined::Failed(stop) => debug!("there is none: {}", show_stop(cx, &stop)),
    }
}
