//! Cuts: replacing an expectation that has too many cases by a template that bounds it.

use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::weaken;
use crate::inference::search::with_templates;
use crate::inference::templates::{Detail, Shape, System, add_distinct, data_variables, sign_splits, template};
use crate::proof::Step;
use crate::support::Effects;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use tickproof_algebra::inequality::{CutShort, Opaque, for_each_case};
use tickproof_algebra::terms::{Factor, Guarded, Key, Monomial, Poly, Sense, Test, Var};
use tickproof_certificate::flow::Point;

/// An expectation that tests more forms than this is cut if it also has more cases than [`FEW_CASES`].
const FEW_FORMS: usize = 6;
const FEW_CASES: usize = 150;
/// With more forms than this, even counting the cases takes too long.
const MOST_FORMS: usize = 24;
/// One is cut, too, if tests on one form pile up beyond this many.
const FEW_THRESHOLDS: usize = 32;
/// A cut still splits on this many forms, which makes at most nine pieces.
const KEPT_FORMS: usize = 2;

/// The tests on each form, all in the sense "at least" and in order.
fn thresholds(poly: &Poly, opaque: &Opaque) -> BTreeMap<Key, Vec<Test>> {
    let mut forms: BTreeMap<Key, Vec<Test>> = BTreeMap::new();
    for guarded in poly.guarded_terms_outside(|guarded| opaque.contains(guarded)) {
        let test =
            guarded.test.as_ref().map(|test| if test.sense == Sense::AtLeast { test.clone() } else { test.negated() });
        forms.entry(test.as_ref().map_or(guarded.key, |test| test.key)).or_default().extend(test);
    }
    for tests in forms.values_mut() {
        tests.sort_by(|a, b| a.bound.cmp(&b.bound));
        tests.dedup_by(|a, b| a.bound == b.bound);
    }
    forms
}

/// The step itself or, if its bound has too many cases, a weakening to one with few.
pub fn keep_cases_few(cx: &Context, scope: &mut Scope, step: Rc<Step>) -> Answer {
    let point = Point::before(step.question.place);
    let Some(part) = unwieldy_part(cx, scope, &step) else { return Ok(step) };
    let cut = with_templates(cx, scope, &step.question.with_post(part.clone()), &|system| {
        let bound = &(&step.pre - &part) + &cut_template(cx, system, point, &part, None);
        weaken(cx, &mut Scope::Open(system), step.clone(), &step.question.post, bound)
    });
    cut.or(Ok(step))
}

/// The summand of the step's bound that has to go, if any.
fn unwieldy_part(cx: &Context, scope: &Scope, step: &Step) -> Option<Poly> {
    if step.pre.size() < 4 * FEW_FORMS {
        return None;
    }
    let point = Point::before(step.question.place);
    if let Scope::Open(system) = scope
        && step.pre.has_unknowns()
    {
        // A template's own pieces, and their images under a step, are no pile.
        let allowed = FEW_THRESHOLDS + 2 * system.target.as_ref().map_or(0, |target| target.pieces.len());
        return is_unwieldy(cx, &step.pre, point, &system.opaque, allowed).then(|| step.pre.clone());
    }
    // Without unknowns, terms that share no form are never split together.
    let forms = |monomial: &Monomial| Poly::from(monomial.clone()).tests().iter().map(|test| test.key).collect();
    let largest = step
        .pre
        .linked_groups(forms)
        .0
        .into_iter()
        .filter(|group| !group.is_part_of(&step.question.post))
        .max_by_key(Poly::size)?;
    let tests_after = thresholds(&step.question.post, &Opaque::default()).values().map(Vec::len).max().unwrap_or(0);
    let allowed = if tests_after > FEW_THRESHOLDS / 4 { FEW_THRESHOLDS } else { usize::MAX };
    let is_simple = |factor: &Factor| factor.guarded().is_none_or(|guarded| guarded.body.is_plain());
    let entangled = largest.partition(|monomial, _| allowed < usize::MAX || !monomial.iter().all(is_simple)).0;
    is_unwieldy(cx, &entangled, point, &Opaque::default(), allowed).then_some(largest)
}

fn is_unwieldy(cx: &Context, poly: &Poly, point: Point, opaque: &Opaque, allowed_thresholds: usize) -> bool {
    let forms = thresholds(poly, opaque);
    let mut cases = 0;
    let mut count = |_: &Poly, _: &_| {
        cases += 1;
        if cases > FEW_CASES { Err(CutShort) } else { Ok(()) }
    };
    forms.values().any(|tests| tests.len() > allowed_thresholds)
        || forms.len() > MOST_FORMS
        || forms.len() > FEW_FORMS && for_each_case(poly, cx.model.invariant(point), opaque, &mut count).is_err()
}

/// A template like `poly` with few pieces, none of which depends on `smooth`. It can be exact
/// beyond the outermost tests on what the value grows with.
pub(super) fn cut_template(cx: &Context, system: &mut System, point: Point, poly: &Poly, smooth: Option<Var>) -> Poly {
    let shape = cut_shape(cx, system, point, poly, smooth);
    template(cx.model, system, point, &shape, &Poly::one(), &Poly::zero())
}

pub(super) fn cut_shape(cx: &Context, system: &System, point: Point, poly: &Poly, smooth: Option<Var>) -> Shape {
    let opaque = system.opaque.clone();
    let closed = |guarded: &Guarded| opaque.contains(guarded);
    let variables = data_variables(poly, closed);
    let is_useful =
        |test: &Test| test.form.variables().is_subset(&variables) && smooth.is_none_or(|x| !test.form.mentions(x));
    let forms = thresholds(poly, &opaque);
    let useful = forms.values().filter(|tests| tests.first().is_some_and(is_useful)).take(KEPT_FORMS);
    let mut splits = Vec::new();
    let ends = if poly.has_unknowns() && system.effort.detail <= Detail::Guard { 1 } else { 2 };
    add_distinct(
        &mut splits,
        useful.flat_map(|tests| [&tests[0], &tests[tests.len() - 1]].into_iter().take(ends)).cloned(),
    );
    let split: BTreeSet<Var> = splits.iter().flat_map(|test| test.form.variables()).collect();
    let signs = sign_splits(&(&variables - &split), cx.model.invariant(point));
    let extras = signs.iter().map(|sign| sign.form.norm()).collect();
    // Counting all else as assigned leaves only the opaque terms as parameters.
    let guarded = poly.guarded_terms_outside(closed);
    let effects = Effects::assigning(guarded.iter().flat_map(|guarded| guarded.margin.variables()).collect());
    Shape { splits, extras, ..Shape::matching(std::slice::from_ref(poly), variables, &effects) }
}
