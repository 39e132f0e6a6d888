//! Rows as one invariant for the rule `loop`, where a loop ends in states that no table can list.

use super::bounds::by_cases;
use super::space::Entries;
use super::step::Space;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::Scope;
use crate::inference::cycle::Cycle;
use crate::inference::induction::prove_invariant;
use crate::inference::rules::{Loop, is_non_negative, weaken};
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::{Mode, Side};

/// The prover takes the states one by one, and each with all its successors.
const MOST_CASES: usize = 100;

/// The step with the bound `pre`. Off the listed states the invariant is 0 from below, and the most that the post-expectation is from above.
pub fn by_piecewise_invariant(space: &Space, pre: Poly, values: &Entries) -> Answer {
    let (cx, question) = (space.cx, space.question);
    let defeated = Stop::Defeated(question.place);
    if space.graph.heads.len() > 1 || space.graph.row_count() > MOST_CASES {
        return Err(defeated);
    }
    let the_loop = Loop::new(cx.model, question);
    let outside = match question.side {
        Side::Lower => Poly::zero(),
        Side::Upper => ceiling(space).ok_or(defeated)?,
    };
    let head = &space.graph.heads[&question.place];
    let cases = head.rows.iter().filter_map(|row| Some((&row.at[..], values[row.node].clone()?))).collect();
    let inside = by_cases(&head.variables, cases, Some(&outside));
    let invariant = &the_loop.finished + &(&the_loop.running * &(&inside - &the_loop.finished));
    let step = prove_invariant(&Cycle::of_loop(cx, question), &invariant)?;
    weaken(cx, &mut Scope::Closed, step, &question.post, pre)
}

/// A number that bounds the loop from any store, if nothing is paid and the post-expectation is a sum of brackets.
fn ceiling(space: &Space) -> Option<Poly> {
    let (cx, question) = (space.cx, space.question);
    let is_free = question.mode == Mode::Value || !cx.model.effects(question.place).ticks;
    let weights = question.post.terms().iter().map(|term| term.1.clone().max(Q::ZERO));
    let most = Poly::from(weights.fold(Q::ZERO, |sum, weight| &sum + &weight));
    (is_free && is_non_negative(cx, cx.after(question), &(&most - &question.post))).then_some(most)
}
