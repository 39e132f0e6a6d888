//! The recurrence solver: summaries with harmonic numbers, logarithms and powers.

use super::shapes::{Extension, extension};
use crate::inference::answer::{Found, Stop};
use crate::inference::context::Context;
use crate::inference::rules::induct;
use crate::inference::search::{Aim, search};
use crate::inference::solvers::polynomial::{recursive_group, shapes_of_summaries, summary_templates};
use crate::inference::solvers::solver::{Declined, Problem, Solver, Subject};
use crate::inference::templates::{Detail, Objective, System, add_distinct};
use crate::inference::trace::show_term;
use crate::proof::Question;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Function, Poly};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Place;
use tracing::debug;

const SOLVING_WORK: u64 = 8_000_000;
/// A bound with a smaller share of slack than this grows as the cost does.
const RIGHT_GROWTH: f64 = 0.25;

/// Bounds a recursive procedure by a template with the applications that the sizes of its calls suggest.
pub struct Recurrence;

impl Solver for Recurrence {
    fn name(&self) -> &'static str {
        "recurrence"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let Problem { cx, question, subject: Subject::Procedure(callee), .. } = *problem else {
            return Err(Declined::because("it is no procedure"));
        };
        problem.unless_settled()?;
        let (extension, bodies) = (extension(cx.model, question), recursive_group(cx, callee));
        if extension.atoms.is_empty() {
            return Err(Declined::because("the sizes of its calls suggest only a polynomial"));
        }
        debug!("the sizes of its calls suggest {}", show_term(cx, &extension.atoms.iter().cloned().sum()));
        let build = |system: &mut System| {
            let bounds = templates(cx, system, question, &bodies, &extension)?;
            Ok(induct(cx, system, question, &bodies, bounds)?.remove(0))
        };
        let found = work::attempt(SOLVING_WORK, || search(cx, question, aim_for(&extension, None), &build));
        let found = found.ok().and_then(Result::ok).ok_or(Declined::because("no template with those fits"))?;
        // With so little slack it has the right growth, and a polynomial would only lose.
        let is_final = found.step.pre.has_applications() && found.slack.is_some_and(|slack| slack < RIGHT_GROWTH);
        Ok(if is_final { Found { slack: Some(0.0), ..found } } else { found })
    }
}

/// Few templates are tried. Powers are judged at stores where they can still be told apart.
pub(super) fn aim_for<'a>(extension: &Extension, ceiling: Option<&'a Poly>) -> Aim<'a> {
    let mut applications = extension.atoms.iter().flat_map(Poly::applications);
    let ignores_large_stores =
        applications.any(|atom| atom.function == Function::Power && atom.arguments[1].is_linear());
    let limit = Some((if extension.atoms.is_empty() { 2 } else { 1 }, Detail::Branches));
    Aim {
        limit,
        rounds: extension.is_rounded,
        objective: Objective { ignores_large_stores, ceiling },
        ..Aim::default()
    }
}

/// For each body, the polynomial template of an upper bound with the atoms added.
pub(super) fn templates(
    cx: &Context,
    system: &mut System,
    question: &Question,
    bodies: &[Place],
    extension: &Extension,
) -> Result<Vec<Poly>, Stop> {
    let from_above = Question { side: Side::Upper, ..question.clone() };
    let mut shapes = shapes_of_summaries(cx, system.effort.detail, &from_above, bodies)?;
    for shape in &mut shapes {
        shape.atoms = extension.atoms.clone();
        add_distinct(&mut shape.splits, extension.splits.iter().cloned());
    }
    Ok(summary_templates(cx, system, bodies, &shapes))
}
