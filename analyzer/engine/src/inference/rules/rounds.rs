//! The rule `rounds`: a loop from below, by induction on its rounds. It needs no witness.

use super::goals::complete;
use super::loops::Loop;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::proof::{Goal, Operand, Step};
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Rule;

/// The step that gives what `invariant` is worth after `count` rounds. In it `@depth` stands for the rounds.
pub fn by_rounds(cx: &Context, the_loop: &Loop, invariant: &Poly, count: &Poly) -> Answer {
    let (question, depth) = (&the_loop.question, cx.model.names.depth());
    if question.post.mentions(depth) || cx.model.is_inside_recursion(question.place) {
        return Err(Stop::Defeated(question.place));
    }
    let round = cx.answer(&the_loop.iteration(invariant))?;
    let after = |rounds: &Poly| invariant.substitute(depth, rounds);
    let next = after(&Poly::from(depth).shift(1));
    let natural = |goal: Goal| Goal::new(goal.point, goal.poly.when(&depth.into()));
    let goals = vec![
        Goal::new(the_loop.head, -&after(&Poly::zero())),
        natural(the_loop.while_running(&(&round.pre - &next))),
        natural(the_loop.once_stopped(&(&the_loop.finished - &next))),
    ];
    let step = Step::new(Rule::Rounds, question, after(count).when(count)).using(Operand::Term(count.clone()));
    complete(cx, &mut Scope::Closed, step.from(vec![round]).requiring(goals))
}
