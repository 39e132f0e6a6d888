//! A loop that ends when the first of many counters runs out.
//!
//! Each counter gets an invariant of its own, and their minimum is one too. The Concave rule takes the
//! minimum through the body, so the body's branches are not multiplied by the counters' orders.

use super::template::Template;
use crate::inference::answer::{Answer, Declined, Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::{Cycle, Form};
use crate::inference::generators::Basis;
use crate::inference::rules::{Loop, add_cost, complete, weakening};
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::Detail;
use crate::proof::{Goal, Operand, Step};
use tickproof_algebra::inequality::{Node, Product, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::{Mode, Rule};

/// With fewer counters than this, the crossings of a plain template leave nothing to gain.
const SEVERAL_COUNTERS: usize = 3;

/// The loop's cost, as the least of the bounds that its exits give alone. `cost` is that of one round.
pub fn by_minimum_of_counters(cycle: &Cycle, cost: &Poly) -> Option<Result<Found, Declined>> {
    let (Form::Loop(the_loop), Mode::Cost) = (&cycle.form, cycle.question.mode) else { return None };
    let counters = counters(cycle);
    (cycle.question.post.is_zero() && counters.len() >= SEVERAL_COUNTERS).then(|| {
        let alone: Vec<Found> = counters.iter().filter_map(|test| alone(cycle, test, cost).ok()).collect();
        if alone.len() < 2 {
            return Err(Declined::because("no two counters bound it"));
        }
        let head = cycle.model().invariant(cycle.head);
        let invariants: Vec<Poly> = alone.iter().map(|found| simplified(&found.step.pre, head)).collect();
        let step = cycle.cx.memory.agenda.attempt(|| by_minimum(cycle.cx, the_loop, &invariants, &counters).ok());
        let step = step.flatten().ok_or(Declined::because("their minimum is not proved"))?;
        let slack = alone.iter().try_fold(0.0, |most, found| Some(found.slack?.max(most)));
        Ok(Found { step, slack: slack.filter(|_| alone.len() == counters.len()) })
    })
}

/// The exits that the loop works on, and that every round must pass.
fn counters(cycle: &Cycle) -> Vec<Test> {
    let is_counter = |test: &&Test| {
        test.form.is_plain()
            && test.is_discrete()
            && cycle.changes(&test.form)
            && cycle.model().invariant(cycle.head).decide(test).is_none()
            && !cycle.inside.interval(test.key).is_some_and(|interval| interval.is_point())
            && cycle.running.cofactor(&test.negated()).is_zero()
    };
    let mut counters: Vec<Test> = Vec::new();
    for test in cycle.exits.iter().filter(is_counter) {
        // The proof splits on each in turn, and has no case for one that an earlier one decides.
        if !counters.iter().any(|earlier| earlier.decide(test).is_some()) {
            counters.push(test.clone());
        }
    }
    counters
}

/// The bound that holds if only this test can end the loop.
fn alone(cycle: &Cycle, test: &Test, cost: &Poly) -> Result<Found, Stop> {
    let mut only = cycle.running_where(Poly::one().given(test));
    only.exits = vec![test.clone()];
    let template = Template::new(&only, Basis::matching(cost));
    search(cycle.cx, &cycle.question, Aim::default().up_to(1, Detail::Guard), &|system| template.step(system))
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
