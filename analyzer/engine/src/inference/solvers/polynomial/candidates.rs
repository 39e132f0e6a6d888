//! Proving an invariant that is already chosen, with templates for what the loop rule needs besides.

use super::invariants::{Clues, invariant_template};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, by_invariant, complete, loop_rule, settle};
use crate::inference::search::{Aim, search};
use crate::inference::templates::Detail;
use crate::inference::trace::show_term;
use crate::proof::{Goal, Step};
use tickproof_algebra::terms::Poly;
use tickproof_certificate::{Rule, Side};
use tracing::debug_span;

/// The closed loop step for an invariant without unknowns, on either side. A lower invariant's
/// witness is sought in the shape of `witness_like`, for which the invariant itself usually does.
pub fn prove_invariant(cx: &Context, the_loop: &Loop, invariant: Poly, witness_like: &Poly) -> Answer {
    if !cx.model.effects(the_loop.body).is_straight() {
        return fit_inner_loops(cx, the_loop, &invariant);
    }
    let scope = &mut Scope::Closed;
    let mut step = loop_rule(cx, scope, the_loop, invariant)?;
    settle(cx, scope, &mut step.goals, the_loop.question.place)?;
    if the_loop.question.side == Side::Lower {
        add_witness(cx, &mut step, witness_like)?;
    }
    complete(cx, scope, Step { is_open: false, ..step })
}

/// The loop rule for a given invariant, with those of the inner loops made to fit it.
pub fn fit_inner_loops(cx: &Context, the_loop: &Loop, invariant: &Poly) -> Answer {
    let found = search(cx, &the_loop.question, Aim::any_solution(), &|system| {
        system.prescribed = Some(invariant.clone());
        by_invariant(cx, &mut Scope::Open(system), the_loop, invariant.clone())
    });
    Ok(found?.step)
}

/// Adds to a lower loop step a V ≥ 0 that pays for the invariant in every iteration.
pub fn add_witness(cx: &Context, step: &mut Step, witness_like: &Poly) -> Result<(), Stop> {
    search_witness(cx, step, &Clues::new(vec![witness_like.clone()], true), Aim::any_solution())
}

/// Likewise, with a V that is a combination of the atoms and a linear polynomial.
pub fn add_witness_of_atoms(cx: &Context, step: &mut Step, atoms: Vec<Poly>) -> Result<(), Stop> {
    let aim = Aim { limit: Some((0, Detail::Branches)), ..Aim::any_solution() };
    search_witness(cx, step, &Clues::new(Vec::new(), true).with_atoms(atoms), aim)
}

fn search_witness(cx: &Context, step: &mut Step, clues: &Clues, aim: Aim) -> Result<(), Stop> {
    let _span = debug_span!("witness", "a witness for {}", show_term(cx, &step.pre)).entered();
    let question = step.question.upper_value(Poly::zero());
    let (the_loop, lower) = (Loop::new(cx.model, &question), step.pre.clone());
    // The search closes steps, so the premise and the inequalities travel in one.
    let carrier = search(cx, &question, aim, &|system| {
        let witness = invariant_template(cx, system, &the_loop, clues)?;
        let scope = &mut Scope::Open(system);
        let body = cx.answer_in(scope, &the_loop.iteration(&witness))?;
        let pays = the_loop.while_running(&(&witness - &(&lower + &body.pre)));
        let goals = vec![Goal::new(the_loop.head, witness), pays];
        complete(cx, scope, Step::new(Rule::Loop, &question, Poly::zero()).from(vec![body]).requiring(goals))
    })?;
    step.premises.extend(carrier.step.premises.iter().cloned());
    step.goals.extend(carrier.step.goals.iter().cloned());
    Ok(())
}
