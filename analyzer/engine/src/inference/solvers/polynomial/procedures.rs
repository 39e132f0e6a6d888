//! Recursive procedures: a template for each summary, which the calls inside then assume.

use crate::inference::answer::{Found, Stop};
use crate::inference::context::Context;
use crate::inference::rules::induct;
use crate::inference::search::{Aim, search};
use crate::inference::templates::{
    Detail, Effort, Shape, System, active_variables, add_distinct, add_new_forms, sign_splits, template, value_splits,
    varying_tests,
};
use crate::proof::Question;
use std::collections::BTreeSet;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Place, ProcedureId};

/// A bound on a recursive procedure's body, by induction on the depth of calls.
pub(super) fn summarise(cx: &Context, question: &Question, callee: ProcedureId) -> Result<Found, Stop> {
    let bodies = recursive_group(cx, callee);
    search(cx, question, Aim::default(), &|system| {
        let shapes = shapes_of_summaries(cx, system.effort.detail, question, &bodies)?;
        let bounds = summary_templates(cx, system, &bodies, &shapes);
        Ok(induct(cx, system, question, &bodies, bounds)?.remove(0))
    })
}

/// The procedure's body, and then those of the procedures that it calls and that call it.
pub fn recursive_group(cx: &Context, callee: ProcedureId) -> Vec<Place> {
    let calls = |procedure: ProcedureId| &cx.model.effects(cx.model.program[procedure].body).calls;
    let others = calls(callee).iter().filter(|&&other| other != callee && calls(other).contains(&callee));
    [&callee].into_iter().chain(others).map(|&procedure| cx.model.program[procedure].body).collect()
}

/// The shapes of polynomial upper bounds on the bodies.
pub fn shapes_of_summaries(
    cx: &Context,
    detail: Detail,
    question: &Question,
    bodies: &[Place],
) -> Result<Vec<Shape>, Stop> {
    let found = pre_expectations_under(cx, question, bodies, None)?;
    summary_shapes(cx, detail, question, bodies, &found)
}

pub fn summary_templates(cx: &Context, system: &mut System, bodies: &[Place], shapes: &[Shape]) -> Vec<Poly> {
    let entries = bodies.iter().map(|&body| Point::before(body));
    entries
        .zip(shapes)
        .map(|(entry, shape)| template(cx.model, system, entry, shape, &Poly::one(), &Poly::zero()))
        .collect()
}

/// What the bodies come to, in a linear program that is thrown away, if their summaries have
/// these shapes or else are constants.
fn pre_expectations_under(
    cx: &Context,
    question: &Question,
    bodies: &[Place],
    shapes: Option<&[Shape]>,
) -> Result<Vec<Poly>, Stop> {
    let scratch = &mut System::new(Effort::LEAST);
    let bounds = match shapes {
        Some(shapes) => summary_templates(cx, scratch, bodies, shapes),
        None => bodies.iter().map(|_| scratch.unknown().into()).collect(),
    };
    let steps = induct(cx, scratch, question, bodies, bounds)?;
    Ok(steps.iter().map(|step| step.premises[0].pre.clone()).collect())
}

fn summary_shapes(
    cx: &Context,
    detail: Detail,
    question: &Question,
    bodies: &[Place],
    found: &[Poly],
) -> Result<Vec<Shape>, Stop> {
    let effects = cx.model.effects(question.place);
    // Each procedure's bound may depend on what the others test.
    let sources = [found, std::slice::from_ref(&question.post)].concat();
    let shape = |body: Place, tests: &[Vec<Test>]| {
        let entry = Point::before(body);
        let is_input = |v: &Var| cx.model.is_live(entry, *v) && !cx.model.names.name(*v).is_local();
        let mut splits = Vec::new();
        for (round, tests) in tests.iter().enumerate() {
            // The parity of a size says little of the sizes that follow it.
            let is_useful = |test: &&Test| !test.form.has_applications() && test.form.variables().iter().all(is_input);
            let tests = tests.iter().filter(is_useful).cloned();
            if round == 0 { add_distinct(&mut splits, tests) } else { add_new_forms(&mut splits, tests) }
        }
        let mut variables =
            active_variables(cx.model, entry, effects, (BTreeSet::new(), &BTreeSet::new()), &sources, &splits);
        variables.retain(is_input);
        if detail == Detail::States {
            add_distinct(
                &mut splits,
                value_splits(
                    variables.iter().map(|&v| Poly::from(v)),
                    &[],
                    cx.model.invariant(entry),
                    &Region::default(),
                ),
            );
        }
        if detail == Detail::Signs {
            add_distinct(&mut splits, sign_splits(&variables, cx.model.invariant(entry)));
        }
        let mut shape = Shape { splits, ..Shape::matching(&sources, variables, effects) };
        shape.parameters.retain(|product| product.iter().flat_map(|factor| factor.variables()).all(is_input));
        shape
    };
    let tests_of = |polys: &[Poly]| polys.iter().flat_map(|poly| varying_tests(poly, effects)).collect::<Vec<_>>();
    let mut tests = vec![tests_of(&sources)];
    if detail >= Detail::Branches {
        let shapes: Vec<_> = bodies.iter().map(|&body| shape(body, &tests)).collect();
        tests.push(tests_of(&pre_expectations_under(cx, question, bodies, Some(&shapes))?));
    }
    Ok(bodies.iter().map(|&body| shape(body, &tests)).collect())
}
