//! Lower bounds on a recursion in which no size falls, by Kleene iteration. Each level of calls adds a small share of the
//! upper bound, until all but ε of it is reached. That works if a fair part of the bound is paid at the first level.

use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Hypothesis, complete, prove_hypotheses};
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, System};
use crate::proof::{Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::Place;

/// One over each ε to try. A bound that rests on another, or on a rounded one, needs a larger ε than that.
const PRECISIONS: [i64; 3] = [1_000_000_000, 1_000_000, 1_000];

pub(super) fn by_approach(cx: &Context, question: &Question, bodies: &[Place], upper: &Poly) -> Option<Rc<Step>> {
    let is_level = |upper: &Poly| upper.degree() == 0 && !upper.has_applications();
    let precisions = PRECISIONS.into_iter().filter(|_| is_level(upper));
    precisions.into_iter().find_map(|precision| {
        let build = |system: &mut System| {
            let (depth, levels) = (Poly::from(cx.model.names.depth()), Q::from(precision * precision));
            let most = Poly::from(Q::ratio(precision - 1, precision));
            let bound = upper * &depth.norm().scale(&levels.recip()).min(&most);
            let assume = |&body| Hypothesis { body, bound: bound.clone(), depth: Some(depth.shift(-1)) };
            let (summary, _) = prove_hypotheses(cx, system, question, bodies.iter().map(assume).collect())?.remove(0);
            let operand = Operand::Depth { summary, depth: levels.into(), is_settled: true };
            complete(cx, &mut Scope::Open(system), Step::new(Rule::Recursion, question, upper * &most).using(operand))
        };
        Some(search(cx, question, Aim::any_solution().up_to(1, Detail::Branches), &build).ok()?.step)
    })
}
