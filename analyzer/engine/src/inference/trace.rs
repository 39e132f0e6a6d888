//! Words for the trace of the search. Call these inside `tracing`'s macros, which skip them when nobody listens.

use super::answer::Stop;
use super::context::Context;
use crate::proof::Question;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Inline, Naming, Poly};
use tickproof_certificate::syntax::{Command, Place, lines};
use tickproof_certificate::{Mode, Side};

/// The work that writing one term may take. It is not charged to the search, which tracing must not change.
const WRITING_WORK: u64 = 100_000;
/// A term with more symbols than this would not be read.
const LONGEST_SHOWN: usize = 120;

pub fn show_term(cx: &Context, poly: &Poly) -> String {
    let write = || work::unrecorded(WRITING_WORK, || Inline(&cx.model.names).inner(poly)).ok();
    let text = (poly.size() <= LONGEST_SHOWN).then(write).flatten();
    text.unwrap_or_else(|| format!("(a term of {} symbols)", poly.size()))
}

pub fn show_place(cx: &Context, place: Place) -> String {
    let text = cx.source.original().map_or(cx.source.text(), |original| &original.text);
    let before = text.get(..cx.source.original_span(place).start).unwrap_or(text);
    let kind = match cx.model.program[place] {
        Command::While { .. } => "loop",
        Command::Call(_) => "call",
        Command::Draw(..) => "draw",
        _ if place == cx.model.program.main() => return "the program".into(),
        _ if cx.model.program.procedures().iter().any(|procedure| procedure.body == place) => "procedure",
        _ => "command",
    };
    format!("the {kind} on line {}", lines(before).count())
}

pub fn show_question(cx: &Context, question: &Question) -> String {
    let side = if question.side == Side::Upper { "upper" } else { "lower" };
    let subject = match question.mode {
        Mode::Cost if question.post.is_zero() => "its cost".into(),
        Mode::Cost => format!("its cost plus {}", show_term(cx, &question.post)),
        Mode::Value => format!("{} after it", show_term(cx, &question.post)),
    };
    format!("{}: {side} bound on {subject}", show_place(cx, question.place))
}

pub fn show_stop(cx: &Context, stop: &Stop) -> String {
    match stop {
        Stop::Defeated(place) => format!("no bound fits {}", show_place(cx, *place)),
        Stop::Hint(place, _) => format!("the invariant written on {} was not proved", show_place(cx, *place)),
        Stop::Exhausted => "the work or the time ran out".into(),
    }
}
