//! An inner loop whose template joins the linear program of the enclosing one. That makes amortised loops tight.

use super::template::Template;
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::generators::Basis;
use crate::inference::generators::powers::inherited_powers;
use crate::inference::rules::or_zero;
use crate::inference::templates::{Detail, System};
use crate::proof::Question;
use tickproof_certificate::{Mode, Side};

pub fn joint_invariant(cx: &Context, system: &mut System, question: &Question) -> Answer {
    let cycle = Cycle::of_loop(cx, question);
    let sources = Vec::from_iter(system.prescribed.clone());
    let mut basis = Basis { sources, is_partial: question.mode == Mode::Cost, ..Basis::default() };
    if question.mode == Mode::Cost
        && system.effort.detail != Detail::Norms
        && cx.strategy.modular
        && !system.assumes_summary_in(cx.model, question.place)
    {
        match cx.answer(&question.upper_cost()) {
            Ok(cost) => {
                basis.sources.push(cost.pre.clone());
                basis.is_partial = question.side == Side::Lower && !cx.model.effects(cycle.body()).is_straight();
            }
            Err(_) if system.prescribed.is_some() => {}
            Err(stop) => return or_zero(cx, &mut Scope::Open(system), question, Err(stop)),
        }
    }
    basis.atoms = inherited_powers(&cycle, &basis.sources);
    let outer = system.opaque.clone();
    let step = Template::new(&cycle, basis).step(system);
    system.opaque = outer;
    step
}
