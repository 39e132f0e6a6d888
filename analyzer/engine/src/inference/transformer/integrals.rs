//! Continuous draws: the post-expectation as a spline, and its exact integral.

use super::cuts::cut_shape;
use super::ranges::{Range, exact_quotient, may_divide, mean_template};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{complete, or_zero, weaken};
use crate::inference::search::with_templates;
use crate::inference::templates::{System, template};
use crate::proof::{Goal, Operand, Question, Step};
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::next_test;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Q, Sort, Spline, Test, Var};
use tickproof_certificate::Rule;
use tickproof_certificate::flow::Point;

pub(super) fn integral(cx: &Context, scope: &mut Scope, question: &Question, range: &Range) -> Answer {
    match exactly(cx, scope, question, range) {
        Err(Stop::Defeated(_)) => {}
        answer => return answer,
    }
    let smoothed = with_templates(cx, scope, question, &|system| {
        let smooth = enclosing_spline(cx, system, question, range.x);
        let scope = &mut Scope::Open(system);
        let step = exactly(cx, scope, &question.with_post(smooth), range)?;
        weaken(cx, scope, step.clone(), &question.post, step.pre.clone())
    });
    or_zero(cx, scope, question, smoothed)
}

/// A template that can be integrated, for a post-expectation that cannot. Its pieces are a grid.
fn enclosing_spline(cx: &Context, system: &mut System, question: &Question, x: Var) -> Poly {
    let (after, post) = (cx.after(question), &question.post);
    let mut shape = cut_shape(cx, system, after, post, Some(x));
    shape.parameters.retain(|product| !Poly::from(product.clone()).mentions(x));
    let others = post.variables().into_iter().filter(|&other| other != x && other.1 == Sort::Real);
    for variable in [x].into_iter().chain(others.take(1)).filter(|_| !post.has_unknowns()) {
        let (Some(low), Some(high)) = cx.model.invariant(after).range(&variable.into()) else { continue };
        let line = |eighths| &low + &(&(&high - &low) * &Q::ratio(eighths, 8));
        shape
            .splits
            .extend([4, 2, 6, 1, 3, 5, 7].map(|eighths| Test::new(&(&Poly::from(variable) - &line(eighths).into()))));
        shape.variables.insert(variable);
    }
    template(cx.model, system, after, &shape, &Poly::one(), &Poly::zero())
}

fn exactly(cx: &Context, scope: &mut Scope, question: &Question, range: &Range) -> Answer {
    let (before, Range { x, low, high }) = (Point::before(question.place), range);
    let post = cx.model.invariant(cx.after(question)).resolve(&question.post);
    let is_allowed = |cut: &Poly| !cut.variables().iter().any(|&read| cx.model.names.name(read).is_auxiliary());
    let spline = Spline::of(&post, *x, low).filter(|spline| spline.0.iter().all(|piece| is_allowed(&piece.cut)));
    let spline = spline.ok_or(Stop::Defeated(question.place))?;
    let (width, area) = (high - low, spline.area(low, high));
    let (inhabited, wide) = (Test::new(&width), Test::positive(&width));
    let at_low = post.substitute(*x, low);
    let mean = match (width.as_constant(), cx.model.invariant(before).meet(&wide)) {
        (_, None) => Some(at_low.given(&inhabited)),
        (Some(width), _) => Some(area.scale(&width.recip())),
        (None, Some(region)) => match exact_quotient(&area, &width, &region) {
            // A polynomial's mean is right where the interval is a point, too.
            Some(mean) if !post.tests().iter().any(|test| test.form.mentions(*x)) => Some(mean.given(&inhabited)),
            mean => mean
                .or_else(|| may_divide(scope, &post).then(|| quotient(&area, &width, &region)))
                .map(|mean| at_low.given(&inhabited).or_else(&Test::new(&-&width), &mean)),
        },
    };
    match mean {
        Some(mean) => by_spline(cx, scope, question, range, &spline, cx.model.invariant(before).resolve(&mean)),
        None => with_templates(cx, scope, question, &|system| {
            let mean = mean_template(cx, system, before, &post, &area, range);
            by_spline(cx, &mut Scope::Open(system), question, range, &spline, mean)
        }),
    }
}

/// The area over the width, in each case of the latter, so that no divisor has a guard.
fn quotient(area: &Poly, width: &Poly, region: &Region) -> Poly {
    work::checkpoint();
    let (area, width) = (region.resolve(area), region.resolve(width));
    let Some(test) = next_test(&width, &|_| true) else {
        return exact_quotient(&area, &width, region).unwrap_or_else(|| &area * &width.reciprocal());
    };
    let on = |side: &Test| region.meet(side).map(|case| quotient(&area.cofactor(side), &width.cofactor(side), &case));
    match (on(&test), on(&test.negated())) {
        (Some(then), Some(otherwise)) => then.or_else(&test, &otherwise),
        (then, otherwise) => then.or(otherwise).unwrap_or_default(),
    }
}

/// The rule `integral`, for this spline and this bound.
fn by_spline(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    range: &Range,
    spline: &Spline,
    pre: Poly,
) -> Answer {
    let (before, Range { x, low, high }) = (Point::before(question.place), range);
    let (drawn, width) = (Poly::from(*x), high - low);
    let narrow = Test::new(&-&width);
    let excess = question.slack(&question.post, &spline.at(&drawn));
    let goals = vec![
        Goal::new(cx.after(question), excess.when(&(high - &drawn)).when(&(&drawn - low))),
        Goal::new(before, question.slack(&spline.area(low, high), &(&width * &pre)).unless(&narrow)),
        Goal::new(before, question.slack(&question.post.substitute(*x, low).when(&width), &pre).given(&narrow)),
    ];
    let step = Step::new(Rule::Integral, question, pre).using(Operand::Spline(spline.clone()));
    complete(cx, scope, step.requiring(goals))
}
