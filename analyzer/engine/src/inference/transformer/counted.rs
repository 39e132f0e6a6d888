//! `geo` and `bin` in closed form, where what follows is a polynomial in the result, a maximum or a harmonic number.
//! Any other post-expectation is left to the solvers of loops.

use super::tangents::{Estimate, Trials};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, by_invariant, complete, is_non_negative, loop_rule, weaken};
use crate::proof::{Goal, Question, Step};
use crate::support::Counted;
use crate::support::newton::{after_geometric, inverse, newton_series, polynomial_in};
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Rule, Side};

/// A loop's invariant and, for use from below, its witness.
pub(super) struct Solved {
    pub invariant: Poly,
    pub witness: Poly,
}

pub(super) fn geometric(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    counted: &Counted,
    chance: &Poly,
) -> Option<Rc<Step>> {
    let x = counted.target;
    let region = cx.model.invariant(cx.after(question)).and(&Test::positive(&x.into()));
    is_non_negative(cx, Point::before(question.place), &Test::positive(chance).margin()).then_some(())?;
    let running = Test::new(&-&cx.model.reserved("@hit"));
    let Some(post) = polynomial_in(x, &question.post, &region) else {
        let mean = (question.side == Side::Upper).then(|| after_hinge(&question.post, x, chance))??;
        let solved = Solved { invariant: mean.or_else(&running, &question.post), witness: Poly::zero() };
        return cx.memory.agenda.attempt(|| by_closed_form(cx, scope, question, counted, solved))?.ok();
    };
    let trials = inverse(chance);
    let mean = after_geometric(&post, x, chance);
    // Each trial that is still to come adds the invariant once.
    let total = &trials * &newton_series(&mean, x, |j| trials.shift(-1).power(j));
    let solved = Solved { invariant: mean.or_else(&running, &question.post), witness: total.given(&running) };
    by_closed_form(cx, scope, question, counted, solved).ok()
}

/// The mean of a post-expectation that is level up to some value of `x` and then rises along a line, as a maximum does.
fn after_hinge(post: &Poly, x: Var, chance: &Poly) -> Option<Poly> {
    let end = |is_large: bool| {
        post.resolve(|test| Some(test.margin().slope(x)).filter(|s| !s.is_zero()).map(|s| s.is_positive() == is_large))
    };
    let (level, line) = (end(false), end(true));
    let slope = Some(line.slope(x)).filter(|slope| slope.is_positive() && !post.has_unknowns())?;
    let below =
        Some((&level - &line).scale(&slope.recip())).filter(|below| below.is_integer() && !level.mentions(x))?;
    let excess = &(-&below).norm() + &(&inverse(chance) * &(&Poly::one() - chance).raised_to(&below.norm()));
    (&below + &x.into()).variables().iter().any(|&other| other != x).then(|| &level + &excess.scale(&slope))
}

pub(super) fn binomial(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    counted: &Counted,
    trials: &Poly,
    chance: &Poly,
) -> Option<Rc<Step>> {
    let (left, region) = (&cx.model.reserved("@left"), cx.model.invariant(cx.after(question)));
    let draw = Trials { x: counted.target, all: trials, left, chance, region };
    let Estimate { post, mean, ceiling } = draw.exactly(&question.post).or_else(|| match question.side {
        Side::Upper => draw.bounded_above(&question.post),
        Side::Lower => draw.bounded_below(&question.post),
    })?;
    // The mean over the trials that are left is kept by each of them.
    let running = Test::positive(left);
    let solved = Solved { invariant: mean.or_else(&running, &post), witness: (left * &ceiling).given(&running) };
    let step = by_closed_form(cx, scope, &question.with_post(post), counted, solved).ok()?;
    weaken(cx, scope, step.clone(), &question.post, step.pre.clone()).ok()
}

fn by_closed_form(cx: &Context, scope: &mut Scope, question: &Question, counted: &Counted, solved: Solved) -> Answer {
    let the_loop = Loop::new(cx.model, &question.about(counted.the_loop));
    let step = match question.side {
        Side::Upper => by_invariant(cx, scope, &the_loop, solved.invariant)?,
        Side::Lower => {
            let step = loop_rule(cx, scope, &the_loop, solved.invariant)?;
            with_witness(cx, scope, &the_loop, step, solved.witness)?
        }
    };
    after_prelude(cx, scope, question, counted, step)
}

/// The lower loop step, completed by this witness.
pub(super) fn with_witness(cx: &Context, scope: &mut Scope, the_loop: &Loop, mut step: Step, witness: Poly) -> Answer {
    let next = cx.answer_in(scope, &the_loop.question.upper_value(witness.clone()).about(the_loop.body))?;
    let pays = the_loop.while_running(&(&witness - &(&step.pre + &next.pre)));
    step.goals.extend([Goal::new(the_loop.head, witness), pays]);
    step.premises.push(next);
    complete(cx, scope, Step { is_open: false, ..step })
}

/// The step for the whole draw, from that for its loop.
pub(super) fn after_prelude(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    counted: &Counted,
    the_loop: Rc<Step>,
) -> Result<Rc<Step>, Stop> {
    let mut premises = vec![the_loop];
    for &place in counted.prelude.iter().rev() {
        let post = premises[0].pre.clone();
        premises.insert(0, cx.answer_in(scope, &question.with_post(post).about(place))?);
    }
    complete(cx, scope, Step::new(Rule::Sequence, question, premises[0].pre.clone()).from(premises))
}
