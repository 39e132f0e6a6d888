//! `any`: the adversary picks a number.

use super::counted::{after_prelude, with_witness};
use super::ranges::{Range, mean_template};
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, add_cost, combine, complete, is_non_negative, weaken};
use crate::inference::search::with_templates;
use crate::inference::templates::Demon;
use crate::proof::{Goal, Question, Step};
use crate::support::Counted;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Q, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;
use tickproof_certificate::{Mode, Rule, Side};

/// The maximum over a range of at most this many values is written out.
const FEW_VALUES: i64 = 8;

pub(super) fn any_between(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    counted: &Counted,
    range: &Range,
) -> Answer {
    if question.side == Side::Lower {
        return at_one_end(cx, scope, question, counted, range);
    }
    let (post, inhabited) = (&question.post, Test::new(&(&range.high - &range.low)));
    if !post.mentions(range.x) {
        return bounded_by(cx, scope, question, post.given(&inhabited));
    }
    let at = |value: &Poly| post.substitute(range.x, value);
    let ends = [at(&range.high), at(&range.low)];
    if !post.has_unknowns() {
        let width = (&range.high - &range.low).as_constant().and_then(|width| width.to_i64());
        let inner = (1..width.filter(|&width| width < FEW_VALUES).unwrap_or(0)).map(|k| at(&range.low.shift(k)));
        let either = ends[0].max(&ends[1]);
        let all = inner.fold(either.clone(), |most, value| most.max(&value));
        let is_above = |bound: &&Poly| is_non_negative(cx, cx.after(question), &(*bound - post));
        if let Some(bound) = ends.iter().chain([&either, &all]).find(is_above) {
            return bounded_by(cx, scope, question, bound.given(&inhabited));
        }
    }
    with_templates(cx, scope, question, &|system| {
        let like = &ends[0] + &ends[1];
        let template = mean_template(cx, system, Point::before(question.place), post, &like, range);
        // The template may take an application from the post, but a framed bound cannot read what is picked.
        bounded_by(cx, &mut Scope::Open(system), question, template.substitute(range.x, &range.high))
    })
}

/// Frames a bound that holds whatever the adversary picks.
fn bounded_by(cx: &Context, scope: &mut Scope, question: &Question, bound: Poly) -> Answer {
    let cost = (question.mode == Mode::Cost).then(|| cx.answer(&question.upper_cost())).transpose()?;
    let framed = combine(cx, scope, question, Vec::new(), &bound)?;
    let step = add_cost(cx, scope, cost, framed)?;
    weaken(cx, scope, step, &question.post, bound)
}

/// From below, the adversary counts to the end of the range or stops at once.
fn at_one_end(cx: &Context, scope: &mut Scope, question: &Question, counted: &Counted, range: &Range) -> Answer {
    let the_loop = Loop::new(cx.model, &question.about(counted.the_loop));
    let Command::Demonic(count, stop) = cx.model.program[the_loop.body] else { unreachable!("a round is a choice") };
    let [at_high, at_low] = [&range.high, &range.low].map(|end| question.post.substitute(range.x, end));
    let counts = match &*scope {
        Scope::Open(system) if question.post.has_unknowns() => system.effort.demon == Demon::Left,
        _ => {
            let samples =
                cx.model.invariant(Point::before(question.place)).samples(&[Spread::Large(0), Spread::Large(1)], 1);
            samples.iter().fold(Q::ZERO, |sum, sample| &sum + &sample.of(&(&at_high - &at_low))).is_positive()
        }
    };
    let (x, undecided) = (Poly::from(range.x), Test::new(&-&cx.model.reserved("@stop")));
    let (branch, invariant, witness) = match counts {
        true => (count, at_high.given(&undecided), &(&range.high - &x) * &at_high),
        false => (stop, at_low.when(&(&range.low - &x)), at_low.when(&(&range.low - &x))),
    };
    let round = the_loop.iteration(&invariant);
    let chosen = cx.answer_in(scope, &round.about(branch))?;
    let body = complete(cx, scope, Step::new(Rule::Demonic, &round, chosen.pre.clone()).from(vec![chosen]))?;
    let goals = vec![
        Goal::new(the_loop.head, invariant.clone()),
        the_loop.while_running(&(&body.pre - &invariant)),
        the_loop.once_stopped(&(&the_loop.finished - &invariant)),
    ];
    let step = Step::new(Rule::Loop, &the_loop.question, invariant).from(vec![body]).requiring(goals);
    let step = with_witness(cx, scope, &the_loop, step, witness.given(&undecided))?;
    after_prelude(cx, scope, question, counted, step)
}
