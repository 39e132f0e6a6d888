//! Draws: value by value where they have few, otherwise by telescoping.

use super::cuts::cut_template;
use super::integrals::integral;
use super::ranges::{Range, exact_quotient, may_divide, mean_template};
use super::sums::taken_apart;
use super::wide_draws::{is_separate, separated, with_short_weights};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{complete, or_zero, weaken, weakening};
use crate::inference::search::with_templates;
use crate::inference::simplify::simplified;
use crate::inference::templates::{Shape, add_new_forms, data_variables, template};
use crate::proof::{Goal, Operand, Question, Step};
use crate::support::Effects;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Distribution;
use tickproof_certificate::{Rule, Side};

/// A uniform draw with more values than this is summed by telescoping.
const FEW_UNIFORM_VALUES: i64 = 24;
/// Before another draw with more values than this, the tests on its result are cut away.
const FEW_VALUES: i64 = 128;

/// The checker sums no larger post-expectation than this over hundreds of values.
const LARGEST_SEPARATED: usize = 100;

pub(super) fn draw(cx: &Context, scope: &mut Scope, question: &Question, x: Var, source: &Distribution) -> Answer {
    if let Some((post, goal)) = taken_apart(cx, question) {
        let premise = draw(cx, scope, &question.with_post(post), x, source)?;
        let mut step = weakening(cx, premise.clone(), &question.post, premise.pre.clone());
        step.goals[0] = goal;
        return complete(cx, scope, step);
    }
    let (low, high) = source.range();
    let range = Range { x, low: cx.model.names.poly(&low), high: cx.model.names.poly(&high) };
    if source.is_continuous() {
        return integral(cx, scope, question, &range);
    }
    let count = range
        .low
        .as_constant()
        .zip(range.high.as_constant())
        .and_then(|(low, high)| (&high - &low).to_i64()?.checked_add(1));
    let is_tested = || question.post.tests().iter().any(|test| test.form.mentions(x));
    let is_uniform = matches!(source, Distribution::Uniform(..));
    let rule = |scope: &mut Scope, question: &Question| match count {
        Some(count) if count <= FEW_UNIFORM_VALUES || !is_uniform => {
            enumerate(cx, scope, question, &range, source, count)
        }
        _ => telescope(cx, scope, question, &range),
    };
    if is_uniform || count.is_some_and(|count| count <= FEW_VALUES) || !is_tested() {
        match rule(scope, question) {
            Err(Stop::Defeated(_)) => {}
            answer => return answer,
        }
    }
    let before = cx.model.invariant(Point::before(question.place));
    if let Some(post) = separate_post(cx, question, x, source)
        && let Ok(step) = rule(scope, &question.with_post(post))
        && let Ok(step) =
            weaken(cx, scope, step.clone(), &question.post, with_short_weights(&step.pre, question.side, before))
    {
        return Ok(step);
    }
    let smoothed = with_templates(cx, scope, question, &|system| {
        let smooth = cut_template(cx, system, cx.after(question), &question.post, Some(x));
        let scope = &mut Scope::Open(system);
        let step = rule(scope, &question.with_post(smooth))?;
        weaken(cx, scope, step.clone(), &question.post, step.pre.clone())
    });
    or_zero(cx, scope, question, smoothed)
}

/// A bound on the post-expectation that a wide draw can take value by value, without piling up tests.
fn separate_post(cx: &Context, question: &Question, x: Var, source: &Distribution) -> Option<Poly> {
    let region = cx.model.invariant(cx.after(question));
    let (post, rest) =
        question.post.partition(|monomial, _| monomial.iter().any(|factor| factor.variables().contains(&x)));
    (!post.has_unknowns() && post.size() <= LARGEST_SEPARATED && !matches!(source, Distribution::Uniform(..)))
        .then_some(())?;
    match question.side {
        Side::Upper => Some(&separated(&simplified(&post, region), x, source, region)? + &rest),
        Side::Lower => is_separate(&post, x).then(|| question.post.clone()),
    }
}

fn enumerate(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    range: &Range,
    source: &Distribution,
    count: i64,
) -> Answer {
    let outcomes = (0..count).map(|k| {
        work::checkpoint();
        let chance = Q::chance(source, k as usize, count as usize);
        question.post.substitute(range.x, &range.low.shift(k)).scale(&chance)
    });
    let pre = if count > 0 && !question.post.mentions(range.x) { question.post.clone() } else { outcomes.sum() };
    complete(cx, scope, Step::new(Rule::Draw, question, pre))
}

fn telescope(cx: &Context, scope: &mut Scope, question: &Question, range: &Range) -> Answer {
    let (before, x) = (Point::before(question.place), range.x);
    let post = cx.model.invariant(cx.after(question)).resolve(&question.post);
    let Some(witness) = post.indefinite_sum(x) else { return by_witness_template(cx, scope, question, &post, range) };
    let total = range.total(&witness);
    let width = &range.high - &range.low;
    let (inhabited, count) = (Test::new(&width), width.shift(1));
    let conclude = |scope: &mut Scope, pre: Poly| by_witness(cx, scope, question, range, &witness, pre);
    let is_special = post.applications().iter().any(|atom| atom.variables.contains(&x));
    let mean = match (count.as_constant(), cx.model.invariant(before).meet(&inhabited)) {
        (_, None) => Some(Poly::zero()),
        _ if !post.mentions(x) => Some(post.clone()),
        (Some(count), _) => Some(total.scale(&count.recip())),
        // No polynomial template could match the applications.
        (None, Some(_)) if is_special && total.has_unknowns() => Some(&total * &count.reciprocal()),
        (None, Some(region)) => exact_quotient(&total, &count, &region)
            .or_else(|| may_divide(scope, &post).then(|| &total * &count.reciprocal())),
    };
    match mean {
        Some(mean) => conclude(scope, mean.given(&inhabited)),
        None => with_templates(cx, scope, question, &|system| {
            let mean = mean_template(cx, system, before, &post, &total, range);
            conclude(&mut Scope::Open(system), mean)
        }),
    }
}

/// The rule `uniform`, for this witness and this bound.
fn by_witness(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    range: &Range,
    witness: &Poly,
    pre: Poly,
) -> Answer {
    let (before, drawn) = (Point::before(question.place), Poly::from(range.x));
    let width = &range.high - &range.low;
    let inhabited = Test::new(&width);
    let difference = question.slack(&question.post, &(&witness.substitute(range.x, &drawn.shift(1)) - witness));
    let goals = vec![
        Goal::new(cx.after(question), difference.when(&(&range.high - &drawn)).when(&(&drawn - &range.low))),
        Goal::new(before, question.slack(&range.total(witness), &(&width.shift(1) * &pre)).given(&inhabited)),
        Goal::new(before, question.slack(&Poly::zero(), &pre).given(&inhabited.negated())),
    ];
    let step = Step::new(Rule::Uniform, question, pre).using(Operand::Term(witness.clone()));
    complete(cx, scope, step.requiring(goals))
}

/// A sum that changes its form at a fraction of the range is no polynomial, but a witness need only bound it.
fn by_witness_template(cx: &Context, scope: &mut Scope, question: &Question, post: &Poly, range: &Range) -> Answer {
    let splits = fractional_cuts(post, range.x);
    if splits.is_empty() || post.applications().iter().any(|applied| applied.variables.contains(&range.x)) {
        return Err(Stop::Defeated(question.place));
    }
    with_templates(cx, scope, question, &|system| {
        let cut: Poly = splits.iter().map(|test| test.margin().norm()).sum();
        let like = post + &cut;
        let ends = &like.substitute(range.x, &range.low) + &like.substitute(range.x, &range.high);
        let mean = mean_template(cx, system, Point::before(question.place), post, &ends, range);
        let variables = data_variables(&like, |guarded| system.opaque.contains(guarded));
        let tested = post.tests().into_iter().flat_map(|test| test.form.variables());
        let shape = Shape::matching(std::slice::from_ref(post), variables, &Effects::assigning(tested.collect()));
        let shape = Shape { splits: splits.clone(), degree: shape.degree.max(system.degree) + 1, ..shape };
        let witness = template(cx.model, system, cx.after(question), &shape, &Poly::one(), &Poly::zero());
        by_witness(cx, &mut Scope::Open(system), question, range, &witness, mean)
    })
}

/// The tests that cut the range of `x` at a fraction. Where the adversary chooses between a part
/// that grows with `x` and one that shrinks, the choice is taken to turn where they are of one size.
fn fractional_cuts(post: &Poly, x: Var) -> Vec<Test> {
    let moving = |term: &Poly| -> Vec<Poly> {
        let margins = term.tests().into_iter().map(|test| test.margin());
        margins.filter(|margin| margin.is_linear() && margin.mentions(x)).collect()
    };
    let mut margins = moving(post);
    for choice in post.guarded_terms().iter().filter(|guarded| guarded.margin.has_unknowns()) {
        let (growing, shrinking): (Vec<_>, Vec<_>) =
            moving(&choice.margin).into_iter().partition(|margin| margin.slope(x).is_positive());
        margins.extend(growing.first().zip(shrinking.first()).map(|(growing, shrinking)| growing - shrinking));
    }
    let mut cuts = Vec::new();
    add_new_forms(&mut cuts, margins.iter().map(Test::new).filter(|test| !test.form.slope(x).abs().is_one()));
    cuts
}
