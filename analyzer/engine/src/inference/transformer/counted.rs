//! `geo` and `bin` in closed form, where what follows is a polynomial in the result.
//!
//! Newton's series f(x + k) = Σ Δʲf(x)·C(k, j) turns the mean of a polynomial into the binomial
//! moments of the draw. Any other post-expectation is left to the solvers of loops.

use super::tangents::below_tangents;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, by_invariant, complete, is_non_negative, loop_rule, weaken};
use crate::proof::{Goal, Question, Step};
use crate::support::Counted;
use std::rc::Rc;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Function, Poly, Q, Test, Var};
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
    let post = polynomial_in(x, &question.post, &region)?;
    is_non_negative(cx, Point::before(question.place), &Test::positive(chance).margin()).then_some(())?;
    let trials = inverse(chance);
    let moment = |j: usize| if j == 0 { Poly::one() } else { &trials * &trials.shift(-1).power(j - 1) };
    let mean = newton_series(&post, x, moment);
    // Each trial that is still to come adds the invariant once.
    let total = &trials * &newton_series(&mean, x, |j| trials.shift(-1).power(j));
    let running = Test::new(&-&cx.model.reserved("@hit"));
    let solved = Solved { invariant: mean.or_else(&running, &question.post), witness: total.given(&running) };
    by_closed_form(cx, scope, question, counted, solved).ok()
}

pub(super) fn binomial(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    counted: &Counted,
    trials: &Poly,
    chance: &Poly,
) -> Option<Rc<Step>> {
    let x = counted.target;
    let region = cx.model.invariant(cx.after(question));
    let Some(post) = polynomial_in(x, &question.post, region) else {
        let above = below_tangents(question, x, trials, region)?;
        polynomial_in(x, &above, region)?;
        let step = binomial(cx, scope, &question.with_post(above), counted, trials, chance)?;
        return weaken(cx, scope, step.clone(), &question.post, step.pre.clone()).ok();
    };
    let left = cx.model.reserved("@left");
    let mean = newton_series(&post, x, |j| &choose(&left, j) * &chance.power(j));
    // The mean over the trials that are left is kept by each of them.
    let running = Test::positive(&left);
    let solved = Solved { invariant: mean.or_else(&running, &question.post), witness: (&left * &mean).given(&running) };
    by_closed_form(cx, scope, question, counted, solved).ok()
}

/// The term as a polynomial in `x`, if it is one throughout the region.
fn polynomial_in(x: Var, term: &Poly, region: &Region) -> Option<Poly> {
    let resolved = term.resolve(|test| match test {
        _ if !test.form.mentions(x) => None,
        _ if region.entails(test) => Some(true),
        _ => region.entails(&test.negated()).then_some(false),
    });
    let is_tested = resolved.guarded_terms().iter().any(|guarded| guarded.margin.mentions(x));
    let is_argument = resolved.applications().iter().any(|applied| applied.variables.contains(&x));
    (!is_tested && !is_argument).then_some(resolved)
}

/// Σ Δʲf·moment(j), for the differences of the polynomial f in `x`.
fn newton_series(polynomial: &Poly, x: Var, moment: impl Fn(usize) -> Poly) -> Poly {
    let next = Poly::from(x).shift(1);
    let (mut sum, mut difference) = (Poly::zero(), polynomial.clone());
    // Differences under a guard cancel only in value, so the degree says when to stop.
    for j in 0..=polynomial.degree() {
        sum = &sum + &(&difference * &moment(j));
        difference = opened(&(&difference.substitute(x, &next) - &difference), x);
    }
    sum
}

/// The term with `x` moved out of the bodies of guards, so that like powers of it cancel.
fn opened(term: &Poly, x: Var) -> Poly {
    let products = term.terms().iter().map(|(monomial, coefficient)| {
        monomial.iter().fold(Poly::from(coefficient.clone()), |product, factor| match factor.guarded() {
            Some(guarded) if guarded.variables.contains(&x) => {
                let powers = opened(&guarded.body, x).group_by(|factor| factor.variables().contains(&x));
                let guard = |(power, rest): (_, Poly)| &Poly::from(power) * &rest.when(&guarded.margin);
                &product * &powers.into_iter().map(guard).sum()
            }
            _ => &product * &factor.clone().into(),
        })
    });
    products.sum()
}

/// The binomial coefficient, as a polynomial in `top`.
fn choose(top: &Poly, count: usize) -> Poly {
    (0..count as i64).fold(Poly::one(), |product, k| (&product * &top.shift(-k)).scale(&Q::ratio(1, k + 1)))
}

/// A term that equals 1/chance where the chance is positive: b/a rather than 1/(a/b).
fn inverse(chance: &Poly) -> Poly {
    let [(monomial, coefficient)] = chance.terms() else { return chance.reciprocal() };
    monomial.iter().fold(coefficient.recip().into(), |product, factor| match factor.applied() {
        Some(applied) if applied.function == Function::Reciprocal => &product * &applied.arguments[0],
        _ => &product * &Poly::from(factor.clone()).reciprocal(),
    })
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
