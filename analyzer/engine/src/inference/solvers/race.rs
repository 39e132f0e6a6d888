//! The race solver: a loop that ends when the first of many counters runs out.
//!
//! Each counter gets an invariant of its own, and their minimum is one too. The Concave rule takes the
//! minimum through the body, so the body's branches are not multiplied by the counters' orders.

use super::polynomial::upper_with_shape;
use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, add_cost, complete, weakening};
use crate::inference::simplify::simplified;
use crate::inference::templates::{Shape, active_variables};
use crate::proof::{Goal, Operand, Step};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Node, Product, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::{Mode, Rule, Side};

/// The polynomial solver's crossings order fewer counters than this.
const MANY_COUNTERS: usize = 5;
/// With fewer than this, they leave nothing to gain.
const SEVERAL_COUNTERS: usize = 3;
const COUNTER_WORK: u64 = 1_000_000;
const PROVING_WORK: u64 = 6_000_000;

/// Bounds a loop's cost by the least of the bounds that the tests of its guard give alone.
#[derive(Clone, Copy, PartialEq)]
pub enum Race {
    /// Before the polynomial solver, for more counters than that can order.
    Early,
    /// After it, for fewer.
    Late,
}

impl Solver for Race {
    fn name(&self) -> &'static str {
        "race"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let Problem { cx, question, subject, .. } = *problem;
        problem.unless_settled()?;
        let (Subject::Loop(the_loop), Side::Upper, Mode::Cost) = (subject, question.side, question.mode) else {
            return Err(Declined::because("it bounds the cost of loops from above"));
        };
        let counters = counters(cx, the_loop);
        let turn = if counters.len() >= MANY_COUNTERS { Race::Early } else { Race::Late };
        if !question.post.is_zero() || counters.len() < SEVERAL_COUNTERS || turn != *self {
            return Err(Declined::because("it is no race of that many counters"));
        }
        let cost = cx.answer(&the_loop.iteration(&Poly::zero()))?.pre.clone();
        let alone: Vec<Found> = counters.iter().filter_map(|test| alone(cx, the_loop, test, &cost).ok()).collect();
        if alone.len() < 2 {
            return Err(Declined::because("no two counters bound it"));
        }
        let head = cx.model.invariant(the_loop.head);
        let invariants: Vec<Poly> = alone.iter().map(|found| simplified(&found.step.pre, head)).collect();
        let step = work::attempt(PROVING_WORK, || by_minimum(cx, the_loop, &invariants, &counters));
        let step = step.unwrap_or(Err(Stop::Defeated(question.place)))?;
        let slack = alone.iter().try_fold(0.0, |most, found| Some(found.slack?.max(most)));
        Ok(Found { step, slack: slack.filter(|_| alone.len() == counters.len()) })
    }
}

/// The tests of the guard that the loop works on, and that every iteration must pass.
fn counters(cx: &Context, the_loop: &Loop) -> Vec<Test> {
    let mut tests = the_loop.guard_tests();
    if tests.len() < SEVERAL_COUNTERS {
        return Vec::new();
    }
    tests.retain(|test| {
        test.form.is_plain()
            && test.is_discrete()
            && test.form.factors().any(|factor| the_loop.effects.changes(factor))
            && cx.model.invariant(the_loop.head).decide(test).is_none()
            && !test.form.variables().iter().any(|&variable| cx.model.is_flag(variable))
            && the_loop.running.cofactor(&test.negated()).is_zero()
    });
    tests
}

/// The bound that holds if only this test can end the loop.
fn alone(cx: &Context, the_loop: &Loop, test: &Test, cost: &Poly) -> Result<Found, Stop> {
    let (sources, tests, none) = (std::slice::from_ref(cost), std::slice::from_ref(test), BTreeSet::new());
    let variables = active_variables(cx.model, the_loop.head, the_loop.effects, (none.clone(), &none), sources, tests);
    let shape = Shape::matching(sources, variables, the_loop.effects);
    upper_with_shape(cx, the_loop, &shape, &Poly::one().given(test), COUNTER_WORK)
}

/// The minimum, nested as [`Operand::Least`] is.
fn least(terms: &[Poly]) -> Poly {
    terms.iter().rev().cloned().reduce(|rest, term| term.min(&rest)).unwrap_or_else(Poly::zero)
}

/// The loop rule for the minimum of some invariants.
fn by_minimum(cx: &Context, the_loop: &Loop, invariants: &[Poly], counters: &[Test]) -> Answer {
    let (question, scope, minimum) = (&the_loop.question, &mut Scope::Closed, least(invariants));
    let value = |post: &Poly| question.upper_value(post.clone()).about(the_loop.body);
    let premises = invariants.iter().map(|post| cx.answer(&value(post))).collect::<Result<Vec<_>, _>>()?;
    let earlier: Vec<Poly> = premises.iter().map(|premise| premise.pre.clone()).collect();
    let signs = invariants.iter().map(|post| Goal::new(the_loop.head, post.clone())).collect();
    let concave = Step::new(Rule::Concave, &value(&minimum), least(&earlier)).from(premises);
    let concave = complete(cx, scope, concave.using(Operand::Least).requiring(signs))?;
    let body = add_cost(cx, scope, Some(cx.answer(&the_loop.iteration(&Poly::zero()))?), concave)?;
    // Under the guard the counters' own brackets go, which leaves far fewer cases.
    let running = Region::from_iter(counters.iter().cloned()).resolve(&minimum);
    let invariant = counters.iter().rev().fold(running, |inner, test| inner.given(test));
    let mut earlier = weakening(cx, body.clone(), &invariant, body.pre.clone());
    earlier.goals[0].proof = excess_of_minimum(cx, the_loop, invariants, counters).map(Into::into);
    let goals = vec![
        Goal::new(the_loop.head, invariant.clone()),
        the_loop.while_running(&(&invariant - &body.pre)),
        the_loop.once_stopped(&invariant),
    ];
    let body = complete(cx, scope, earlier)?;
    complete(cx, scope, Step::new(Rule::Loop, question, invariant).from(vec![body]).requiring(goals))
}

fn citing(fact: &Poly) -> Node {
    Node::Sum(vec![Product::of([fact.clone()])])
}

/// A proof that the minimum is not negative, with one split for each term. The prover would take a
/// case for each sign of each counter, in each order.
fn sign_of_minimum(cx: &Context, the_loop: &Loop, terms: &[Poly]) -> Option<Vec<Node>> {
    let (first, others) = terms.split_first()?;
    let own = Prover::default().prove(first, cx.model.invariant(the_loop.head))?;
    if others.is_empty() {
        return Some(own);
    }
    let rest = least(others);
    let gap = first - &rest;
    (gap.has_guards() && cx.model.invariant(the_loop.head).resolve(&gap) == gap).then_some(())?;
    let second = [vec![Node::Lemma(rest.clone())], sign_of_minimum(cx, the_loop, others)?, vec![citing(&rest)]];
    Some([vec![Node::Split(gap)], second.concat(), own].concat())
}

/// A proof that the minimum is at least itself under the counters' brackets.
fn excess_of_minimum(cx: &Context, the_loop: &Loop, terms: &[Poly], counters: &[Test]) -> Option<Vec<Node>> {
    let minimum = least(terms);
    let failures = counters.iter().flat_map(|test| [Node::Split(test.negated().margin()), citing(&minimum)]);
    let cases = failures.chain([Node::Sum(Vec::new())]).collect();
    Some([vec![Node::Lemma(minimum.clone())], sign_of_minimum(cx, the_loop, terms)?, cases].concat())
}
