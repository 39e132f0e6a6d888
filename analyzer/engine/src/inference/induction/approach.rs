//! Lower bounds by Kleene iteration, where there is no witness or no size that falls. Each round or level of calls adds a
//! little, until all but a share ε of the upper bound is reached. That works if every one of them can pay something.

use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Hypothesis, Loop, by_rounds, complete, prove_hypotheses, weaken};
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, System};
use crate::proof::{Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::Place;

/// One over each ε to try. A bound that rests on another, or on a rounded one, needs a larger ε than that.
const PRECISIONS: [i64; 3] = [1_000_000_000, 1_000_000, 1_000];

/// A term in `@depth` that grows from 0 to a goal.
struct Approach {
    term: Poly,
    goal: Poly,
    /// A depth at which it has arrived.
    enough: Poly,
}

/// The ways to approach this bound, the closest first. There are none unless it is a multiple of an integer.
fn approaches(cx: &Context, upper: &Poly) -> impl Iterator<Item = Approach> {
    let (unit, size) = upper.primitive();
    let depth = Poly::from(cx.model.names.depth());
    let short = PRECISIONS.map(|precision| (Q::ratio(precision - 1, precision), Q::from(precision * precision)));
    let shares = [(Q::ONE, Q::ONE)].into_iter().chain(short).filter(|_| size.is_integer()).collect::<Vec<_>>();
    shares.into_iter().map(move |(share, levels)| {
        let goal = upper.scale(&share);
        Approach { term: depth.norm().scale(&(&unit / &levels)).min(&goal), goal, enough: size.scale(&levels) }
    })
}

/// For procedures that call each other, with these bodies.
pub(super) fn approach_call(cx: &Context, question: &Question, bodies: &[Place], upper: &Poly) -> Option<Rc<Step>> {
    approaches(cx, upper).find_map(|Approach { term, enough, .. }| by_levels(cx, question, bodies, &term, &enough))
}

/// The step that gives what `term` is worth after `count` levels of calls. In it `@depth` stands for the levels.
pub fn by_levels(cx: &Context, question: &Question, bodies: &[Place], term: &Poly, count: &Poly) -> Option<Rc<Step>> {
    let depth = cx.model.names.depth();
    let build = |system: &mut System| {
        let assume = |&body| Hypothesis { body, bound: term.clone(), depth: Some(Poly::from(depth).shift(-1)) };
        let (summary, _) = prove_hypotheses(cx, system, question, bodies.iter().map(assume).collect())?.remove(0);
        let operand = Operand::Depth { summary, depth: count.clone(), is_settled: true };
        let step = Step::new(Rule::Recursion, question, term.substitute(depth, count));
        complete(cx, &mut Scope::Open(system), step.using(operand))
    };
    Some(search(cx, question, Aim::any_solution().up_to(0, Detail::Guard), &build).ok()?.step)
}

/// For a loop with this upper invariant.
pub fn approach_loop(cx: &Context, question: &Question, upper: &Poly) -> Option<Rc<Step>> {
    let the_loop = Loop::new(cx.model, question);
    approaches(cx, upper).find_map(|Approach { term, goal, enough }| {
        let step = cx.memory.agenda.probe(|| by_rounds(cx, &the_loop, &term, &enough))?.ok()?;
        weaken(cx, &mut Scope::Closed, step, &question.post, goal).ok()
    })
}
