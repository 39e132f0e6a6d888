//! The template of a loop's invariant: its pieces, variables and parameters.

use super::crossings::crossings;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, by_invariant};
use crate::inference::templates::{
    Detail, Effort, Shape, System, active_variables, add_branches, add_distinct, add_new_forms, cost_variables,
    flat_template, sign_splits, template, value_splits, varying_tests, written_tests,
};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Monomial, Poly, Q, Sense, Test, Var};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;

/// How many iterations back a test is followed, for as long as it turns into tests on new forms.
const LOOKBACK: usize = 3;
/// With this many tests, following them further would only give more than a template can afford.
const ENOUGH_TESTS: usize = 6;

/// What a loop's invariant is likely to resemble, besides the post-expectation.
pub struct Clues {
    sources: Vec<Poly>,
    /// Whether the sources show all that the cost of the loop's body depends on.
    are_complete: bool,
    /// Terms with applications, for [`Shape::atoms`].
    atoms: Vec<Poly>,
    /// Splits that every template gets.
    splits: Vec<Test>,
    /// The splits of [`Detail::Branches`], which every further effort starts from.
    branches: OnceCell<Vec<Test>>,
}

impl Clues {
    pub fn new(sources: Vec<Poly>, are_complete: bool) -> Clues {
        Clues { sources, are_complete, atoms: Vec::new(), splits: Vec::new(), branches: OnceCell::new() }
    }

    pub fn with_splits(self, splits: Vec<Test>) -> Clues {
        Clues { splits, ..self }
    }

    pub fn with_atoms(self, atoms: Vec<Poly>) -> Clues {
        Clues { atoms, ..self }
    }
}

/// The loop rule for a template at the linear program's effort.
pub fn by_template(cx: &Context, system: &mut System, the_loop: &Loop, clues: &Clues) -> Answer {
    let invariant = invariant_template(cx, system, the_loop, clues)?;
    by_invariant(cx, &mut Scope::Open(system), the_loop, invariant)
}

pub(super) fn invariant_template(
    cx: &Context,
    system: &mut System,
    the_loop: &Loop,
    clues: &Clues,
) -> Result<Poly, Stop> {
    let detail = system.effort.detail;
    let mut splits = match detail {
        Detail::Norms => return Ok(norm_template(cx, system, the_loop, clues)),
        Detail::Additive | Detail::Guard => guard_splits(cx, the_loop, clues, detail),
        _ => branch_splits(cx, system, the_loop, clues)?,
    };
    let more = match detail {
        Detail::Crossings => crossings(cx, the_loop, &splits, Sense::AtLeast),
        Detail::MirroredCrossings => crossings(cx, the_loop, &splits, Sense::AtMost),
        Detail::Signs => {
            let variables = loop_shape(cx, the_loop, clues, splits.clone(), detail).variables;
            add_distinct(&mut splits, sign_splits(&variables, cx.model.invariant(Point::before(the_loop.body))));
            crossings(cx, the_loop, &splits, Sense::AtLeast)
        }
        Detail::States => state_splits(cx, the_loop, clues, &splits),
        _ => Vec::new(),
    };
    add_distinct(&mut splits, more.into_iter().chain(clues.splits.iter().cloned()));
    let refinement = system.refinement.iter().filter(|(place, _)| *place == the_loop.question.place);
    add_distinct(&mut splits, refinement.flat_map(|(_, tests)| tests.clone()));
    let shape = loop_shape(cx, the_loop, clues, splits, detail);
    Ok(template(cx.model, system, the_loop.head, &shape, &the_loop.running, &the_loop.finished))
}

/// A sum over the post-expectation's terms, and the products of the guards' distances with each
/// other and with the sizes of the other variables.
fn norm_template(cx: &Context, system: &mut System, the_loop: &Loop, clues: &Clues) -> Poly {
    let guards = the_loop.inner_guards().chain([the_loop.running.clone()]).flat_map(|guard| guard.tests());
    let live =
        guards.filter(|test| test.form.variables().iter().all(|&variable| cx.model.is_live(the_loop.head, variable)));
    let distances: Vec<Poly> = live.map(|test| test.margin().shift(1).norm()).collect();
    let all_distances: Poly = distances.into_iter().chain([Poly::one()]).sum();
    let sizes = size_products(cx, the_loop, clues, &all_distances.variables());
    let products = &all_distances.power(system.effort.extra_degree) * &(&all_distances + &sizes);
    let known = |(monomial, _): &(Monomial, Q)| {
        monomial.iter().filter(|factor| !matches!(factor, Factor::Unknown(_))).cloned().collect()
    };
    // The bracket pays for a last step that overshoots.
    let products = &products + &(&the_loop.running * &sizes);
    let terms = products.terms().iter().chain(the_loop.finished.terms()).map(known);
    flat_template(
        cx.model,
        system,
        the_loop.head,
        terms.filter(|term: &Monomial| !term.iter().any(Factor::has_unknowns)).collect(),
    )
}

/// A sum of the products of ⟨x⟩ and ⟨−x⟩, for the variables that matter besides the counters.
fn size_products(cx: &Context, the_loop: &Loop, clues: &Clues, counters: &BTreeSet<Var>) -> Poly {
    let shape = loop_shape(cx, the_loop, clues, Vec::new(), Detail::Norms);
    let data = &shape.variables - counters;
    let sizes = data.into_iter().map(Poly::from).flat_map(|x| [x.norm(), (-&x).norm()]);
    let sizes: Poly = sizes.filter(|size| !cx.model.invariant(the_loop.head).resolve(size).is_zero()).sum();
    // The norms of x and of −x are never both positive.
    let is_mixed = |a: &Factor, b: &Factor| a != b && a.variables() == b.variables();
    let products = sizes.shift(1).power(shape.degree);
    products.partition(|monomial, _| !monomial.iter().any(|a| monomial.iter().any(|b| is_mixed(a, b)))).0
}

/// The post-expectation as what the template must match, and what it passes on as it is.
fn varying_and_fixed(the_loop: &Loop, detail: Detail) -> (Poly, Poly) {
    let (effects, post) = (the_loop.effects, &the_loop.question.post);
    match detail {
        Detail::Additive => (Poly::zero(), post.clone()),
        // A run that does not get there never pays for it.
        _ if effects.may_halt || the_loop.running.as_constant().is_some() => (post.clone(), Poly::zero()),
        _ => post.partition(|monomial, _| effects.touches(monomial)),
    }
}

fn loop_shape(cx: &Context, the_loop: &Loop, clues: &Clues, splits: Vec<Test>, detail: Detail) -> Shape {
    let effects = the_loop.effects;
    let (varying, fixed) = varying_and_fixed(the_loop, detail);
    let sources = [&clues.sources[..], std::slice::from_ref(&varying)].concat();
    let mut seeds = if clues.are_complete { BTreeSet::new() } else { cost_variables(cx.model, effects) };
    seeds.extend(clues.atoms.iter().flat_map(Poly::variables));
    // A clue may have lost a moment's counter, which is 0 where the program's first loop starts.
    let pays = effects.ticks && the_loop.question.mode == Mode::Cost;
    seeds.extend(cx.model.meter.iter().filter(|meter| pays && !meter.is_mean()).map(|meter| meter.counter));
    let is_excluded = detail == Detail::Additive && cx.strategy.modular;
    let excluded = if is_excluded { assigned_by_inner(cx, the_loop) } else { BTreeSet::new() };
    let variables = active_variables(cx.model, the_loop.head, effects, (seeds, &excluded), &sources, &splits);
    let is_piecewise = |term: &Poly| {
        !term.has_unknowns() && term.factors().any(|f| matches!(f, Factor::Guarded(_)) && effects.changes(f))
    };
    let extras = varying.terms().iter().map(|term| Poly::from(term.0.clone())).filter(is_piecewise).collect();
    let shape = Shape::matching(&sources, variables, effects);
    let mut atoms = clues.atoms.clone();
    for atom in guard_atoms(the_loop) {
        atoms.extend(shape.parameters.iter().map(|parameter| &atom * &parameter.clone().into()));
    }
    Shape { splits, extras, atoms, offset: Some(fixed), ..shape }
}

/// The applications that the guard compares a counter with, such as the `n div 2` of a `for`.
fn guard_atoms(the_loop: &Loop) -> impl Iterator<Item = Poly> {
    let tests = the_loop.running.tests();
    let compared = tests.iter().filter(|test| test.form.factors().any(|factor| the_loop.effects.changes(factor)));
    let mut atoms: Vec<_> = compared.flat_map(|test| test.form.factors()).cloned().collect();
    atoms.retain(|factor| factor.applied().is_some() && !the_loop.effects.changes(factor));
    atoms.into_iter().map(Poly::from)
}

/// The variables that the loops and recursive calls inside a loop assign.
fn assigned_by_inner(cx: &Context, the_loop: &Loop) -> BTreeSet<Var> {
    let inner = the_loop.effects.commands[1..].iter().filter(|&&place| match cx.model.program[place] {
        Command::While { .. } => true,
        Command::Call(callee) => cx.model.is_recursive(callee),
        _ => false,
    });
    inner.flat_map(|&place| cx.model.effects(place).assigned.iter().copied()).collect()
}

/// The tests of a polynomial that an invariant can split on.
fn tests_at_head(cx: &Context, the_loop: &Loop, poly: &Poly) -> Vec<Test> {
    let mut tests = varying_tests(&cx.model.invariant(Point::before(the_loop.body)).resolve(poly), the_loop.effects);
    tests.retain(|test| test.form.variables().iter().all(|&variable| cx.model.is_live(the_loop.head, variable)));
    tests
}

/// The clues' tests, without those that are just the post-expectation's a step earlier.
fn clued_tests(cx: &Context, the_loop: &Loop, clues: &Clues) -> Vec<Test> {
    let post = varying_and_fixed(the_loop, Detail::Guard).0.tests();
    let clued = clues.sources.iter().flat_map(|source| tests_at_head(cx, the_loop, source));
    clued.filter(|test| post.iter().all(|other| other.key != test.key)).collect()
}

fn guard_splits(cx: &Context, the_loop: &Loop, clues: &Clues, detail: Detail) -> Vec<Test> {
    let mut splits = Vec::new();
    add_distinct(&mut splits, the_loop.running.tests());
    // Without unknowns, the post-expectation's own terms stand in for its tests.
    if the_loop.question.post.has_unknowns() {
        add_distinct(&mut splits, varying_tests(&varying_and_fixed(the_loop, detail).0, the_loop.effects));
    }
    let is_constant = |test: &Test| !test.form.factors().any(|factor| the_loop.effects.changes(factor));
    let clued = clued_tests(cx, the_loop, clues).into_iter();
    let mut forms = splits.clone();
    add_new_forms(&mut forms, clued.filter(|test| detail == Detail::Guard || is_constant(test)));
    if forms.len() <= splits.len() + ENOUGH_TESTS / 2 {
        splits = forms;
    }
    splits
}

fn branch_splits(cx: &Context, system: &System, the_loop: &Loop, clues: &Clues) -> Result<Vec<Test>, Stop> {
    if let Some(splits) = clues.branches.get() {
        return Ok(splits.clone());
    }
    let mut splits = guard_splits(cx, the_loop, clues, Detail::Guard);
    add_distinct(&mut splits, varying_tests(&varying_and_fixed(the_loop, Detail::Guard).0, the_loop.effects));
    let shape = loop_shape(cx, the_loop, clues, splits.clone(), Detail::Guard);
    let own = tests_before_body(
        cx,
        system,
        the_loop,
        &Shape { splits: Vec::new(), extras: Vec::new(), offset: None, ..shape },
        &Poly::one(),
    )?;
    add_branches(cx.model, &mut splits, own, the_loop.effects);
    for _ in 0..LOOKBACK {
        let known: Vec<_> = splits.iter().map(|test| test.form.variables()).collect();
        let shape = loop_shape(cx, the_loop, clues, splits.clone(), Detail::Guard);
        let mut earlier = tests_before_body(cx, system, the_loop, &shape, &the_loop.running)?;
        // A known test with a step added would only unroll the loop once.
        earlier.retain(|test| !known.iter().any(|variables| variables.is_subset(&test.form.variables())));
        add_new_forms(&mut splits, earlier);
        if splits.len() == known.len() || splits.len() >= ENOUGH_TESTS {
            break;
        }
    }
    add_distinct(&mut splits, clued_tests(cx, the_loop, clues).into_iter().take(ENOUGH_TESTS));
    work::check()?;
    Ok(clues.branches.get_or_init(|| splits).clone())
}

/// The tests at the head that a template of this shape meets on its way through the body.
fn tests_before_body(
    cx: &Context,
    system: &System,
    the_loop: &Loop,
    shape: &Shape,
    inside: &Poly,
) -> Result<Vec<Test>, Stop> {
    let mut scratch = System::new(Effort::LEAST);
    scratch.recursion = system.recursion.clone();
    let sketch = template(cx.model, &mut scratch, the_loop.head, shape, inside, &the_loop.finished);
    let body = cx.answer_in(&mut Scope::Open(&mut scratch), &the_loop.iteration(&sketch));
    Ok(tests_at_head(cx, the_loop, &body?.pre))
}

fn state_splits(cx: &Context, the_loop: &Loop, clues: &Clues, splits: &[Test]) -> Vec<Test> {
    let shape = loop_shape(cx, the_loop, clues, splits.to_vec(), Detail::States);
    let variables = shape.variables.intersection(&the_loop.effects.assigned).map(|&variable| Poly::from(variable));
    let guards = the_loop.running.tests().into_iter().map(|test| test.form).filter(Poly::is_linear);
    let [inside, entry] =
        [the_loop.body, the_loop.question.place].map(|place| cx.model.invariant(Point::before(place)));
    value_splits(variables.chain(guards), &[splits, &written_tests(cx.model, the_loop.effects)].concat(), inside, entry)
}
