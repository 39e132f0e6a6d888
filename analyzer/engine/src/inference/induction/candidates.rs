//! Proving an invariant that is already chosen, with templates for what the rule needs besides.

use super::template::close;
use super::witness::add_witness;
use crate::inference::answer::Answer;
use crate::inference::context::Scope;
use crate::inference::cycle::{Cycle, Form};
use crate::inference::rules::{complete, loop_rule, settle};
use crate::inference::search::{Aim, search};
use crate::inference::templates::Detail;
use crate::proof::Step;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Side;

/// The closed step for an invariant without unknowns, on either side.
pub fn prove_invariant(cycle: &Cycle, invariant: &Poly) -> Answer {
    let Form::Loop(the_loop) = &cycle.form else { return fit_inner_loops(cycle, invariant) };
    let (cx, scope) = (cycle.cx, &mut Scope::Closed);
    let mut with_best_inner_bounds = || {
        let mut step = loop_rule(cx, scope, the_loop, invariant.clone())?;
        settle(cx, scope, &mut step.goals, cycle.question.place)?;
        if cycle.question.side == Side::Lower {
            add_witness(cx, &mut step)?;
        }
        complete(cx, scope, Step { is_open: false, ..step })
    };
    with_best_inner_bounds()
        .or_else(|stop| if cycle.is_entangled() { fit_inner_loops(cycle, invariant) } else { Err(stop) })
}

/// The same, with the invariants of the inner loops made to fit it.
pub fn fit_inner_loops(cycle: &Cycle, invariant: &Poly) -> Answer {
    let aim =
        if cycle.effects.has_loops { Aim::any_solution() } else { Aim::any_solution().up_to(0, Detail::Branches) };
    let found = search(cycle.cx, &cycle.question, aim, &|system| {
        system.prescribed = Some(invariant.clone());
        close(cycle, system, vec![invariant.clone(); 1 + cycle.peers().len()])
    });
    Ok(found?.step)
}
