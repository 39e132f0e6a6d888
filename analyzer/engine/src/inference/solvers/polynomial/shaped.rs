//! Upper invariants from a shape that another solver has chosen.

use crate::inference::answer::{Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, by_invariant};
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, Objective, Shape, template};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;

/// The best invariant that has this shape, or one degree more, where the 0/1 term `inside` is 1.
pub fn upper_with_shape(
    cx: &Context,
    the_loop: &Loop,
    shape: &Shape,
    inside: &Poly,
    allowance: u64,
) -> Result<Found, Stop> {
    let ignores_large_stores = shape.extras.iter().any(Poly::has_applications);
    let objective = Objective { ignores_large_stores, ceiling: None };
    let aim = Aim { limit: Some((1, Detail::Guard)), objective, ..Aim::default() };
    let fit = || {
        search(cx, &the_loop.question, aim, &|system| {
            let invariant = template(cx.model, system, the_loop.head, shape, inside, &the_loop.finished);
            by_invariant(cx, &mut Scope::Open(system), the_loop, invariant)
        })
    };
    work::attempt(allowance, fit).unwrap_or(Err(Stop::Defeated(the_loop.question.place)))
}
