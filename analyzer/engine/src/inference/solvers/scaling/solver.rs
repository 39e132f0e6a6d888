//! The solver itself.

use super::changes::Changes;
use super::exact::{from_below, upper_invariant};
use super::measures::{Atoms, Family, at_last_round, measures};
use crate::inference::answer::Found;
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use crate::inference::solvers::polynomial::upper_with_atoms;
use crate::inference::solvers::solver::{Declined, Problem, Solver, Subject};
use crate::inference::templates::{NEGLIGIBLE, Shape, gain};
use crate::inference::trace::show_term;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Var};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Expr;
use tracing::debug_span;

/// The work for the templates of one set of measures.
const WORK: u64 = 2_500_000;
/// A cost with more products of constants than this gets no measure times each.
const MOST_PARAMETERS: usize = 4;

/// Bounds a loop by a polynomial in a measure of the iterations that are left.
pub struct Scaling;

impl Solver for Scaling {
    fn name(&self) -> &'static str {
        "scaling"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        problem.unless_settled()?;
        match (problem.subject, problem.question.side) {
            (Subject::Loop(the_loop), Side::Upper) => upper(problem.cx, the_loop),
            (Subject::Loop(the_loop), Side::Lower) => lower(problem.cx, the_loop),
            (Subject::Procedure(_), _) => Err(Declined::because("it bounds loops")),
        }
    }
}

fn lower(cx: &Context, the_loop: &Loop) -> Result<Found, Declined> {
    let (invariant, measure) =
        upper_invariant(cx, the_loop).ok_or(Declined::because("the upper bound has no measure"))?;
    match work::attempt(WORK, || from_below(cx, the_loop, &invariant, &measure)) {
        Ok(Ok(step)) => Ok(Found { step, slack: Some(0.0) }),
        _ => Err(Declined::because("the upper invariant is not shown to be a lower one")),
    }
}

fn upper(cx: &Context, the_loop: &Loop) -> Result<Found, Declined> {
    let mut best: Option<Found> = None;
    for family in candidates(cx, the_loop)? {
        for found in family.into_iter().filter_map(|atoms| with_atoms(cx, the_loop, atoms)) {
            if best.as_ref().is_none_or(|best| gain(cx.model, Side::Upper, &found.step, &best.step) > NEGLIGIBLE) {
                best = Some(found);
            }
        }
        if best.as_ref().is_some_and(uses_a_measure) {
            break;
        }
    }
    let best = best.ok_or(Declined::because("no measure bounds it"))?;
    // Where no measure has helped, the finer polynomial templates must get their turn.
    Ok(if uses_a_measure(&best) { best } else { Found { slack: None, ..best } })
}

fn with_atoms(cx: &Context, the_loop: &Loop, atoms: Atoms) -> Option<Found> {
    let _span = debug_span!("measure", "with {}", show_term(cx, &atoms.iter().cloned().sum())).entered();
    work::attempt(WORK, || upper_with_atoms(cx, the_loop, atoms, 1)).ok()?.ok()
}

/// Whether the bound has an application that the post-expectation lacks.
fn uses_a_measure(found: &Found) -> bool {
    let known = found.step.question.post.applications();
    found.step.pre.applications().iter().any(|applied| !known.contains(applied))
}

/// The atoms of each template to try.
fn candidates(cx: &Context, the_loop: &Loop) -> Result<Vec<Family>, Declined> {
    let mut all = measures(cx.model, the_loop);
    let may_cost_more = || {
        the_loop.effects.commands.iter().flat_map(|&place| cx.model.program[place].operands()).any(has_application)
            || the_loop.inner_guards().next().is_some()
                && !Changes::of(cx.model, the_loop.effects).multiplied.is_empty()
    };
    if all.is_empty() && !may_cost_more() {
        return Err(Declined::because("nothing is divided, multiplied or moved by a stride"));
    }
    let post = &the_loop.question.post;
    let cost = &cx.answer(&the_loop.iteration(post))?.pre - post;
    all.extend(
        Some(at_last_round(cx.model, the_loop, &cost)).filter(|atoms| !atoms.is_empty()).map(|atoms| vec![atoms]),
    );
    all.iter_mut().flatten().for_each(|atoms| *atoms = times_constants(atoms, &cost, the_loop));
    Ok(all)
}

/// The atoms, and their products with what the cost of a round has that the loop leaves alone.
fn times_constants(atoms: &[Poly], cost: &Poly, the_loop: &Loop) -> Atoms {
    let variables: BTreeSet<Var> = atoms.iter().flat_map(Poly::variables).collect();
    let mut constants = Shape::matching(std::slice::from_ref(cost), variables, the_loop.effects).parameters;
    constants.retain(|product| !the_loop.effects.touches(product));
    let constants: Vec<Poly> = constants.into_iter().take(MOST_PARAMETERS).map(Poly::from).collect();
    atoms.iter().flat_map(|atom| constants.iter().map(move |constant| atom * constant)).collect()
}

fn has_application(operand: &Expr) -> bool {
    !operand.applications().is_empty()
}
