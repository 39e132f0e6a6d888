//! Lower invariants from templates.

use super::candidates::prove_invariant;
use super::invariants::{Clues, by_template};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::{NEGLIGIBLE, Objective, gain};
use crate::proof::Question;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Side;

/// A lower invariant in the shape of the upper one.
pub(super) fn lower_loop(cx: &Context, the_loop: &Loop) -> Result<Found, Stop> {
    let question = &the_loop.question;
    let upper = cx.answer(&Question { side: Side::Upper, ..question.clone() })?;
    let clues = Clues::new(vec![upper.pre.clone()], cx.model.effects(the_loop.body).is_straight());
    let aim = Aim { objective: Objective { ceiling: Some(&upper.pre), ..Objective::default() }, ..Aim::default() };
    let plain = search(cx, question, aim, &|system| by_template(cx, system, the_loop, &clues));
    let gap = plain.as_ref().map_or(1.0, |plain| gain(cx.model, Side::Lower, &upper, &plain.step));
    // From below, the distance to the upper bound says more than the linear program's estimate.
    let plain = plain.map(|plain| Found { slack: Some(gap), ..plain });
    if gap <= NEGLIGIBLE {
        return plain;
    }
    // A polynomial with the right slope is often negative near the exit. If it is a lower
    // invariant but for its sign, then its positive part is one.
    let reprove = |signed: &Poly| by_positive_part(cx, question, signed);
    let clamped = search(cx, question, Aim { reprove: Some(&reprove), ..aim }, &|system| {
        system.ignores_signs = true;
        by_template(cx, system, the_loop, &clues)
    });
    match (plain, clamped.map(|clamped| Found { slack: None, ..clamped })) {
        (Ok(plain), Ok(clamped)) if gain(cx.model, Side::Lower, &clamped.step, &plain.step) <= NEGLIGIBLE => Ok(plain),
        (_, Ok(found)) | (Ok(found), _) => Ok(found),
        (Err(stop), _) => Err(stop),
    }
}

fn by_positive_part(cx: &Context, question: &Question, signed: &Poly) -> Answer {
    let the_loop = Loop::new(cx.model, question);
    let invariant = simplified(&signed.norm(), cx.model.invariant(the_loop.head));
    prove_invariant(cx, &the_loop, invariant, signed)
}
