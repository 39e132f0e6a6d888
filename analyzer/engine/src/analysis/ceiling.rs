//! Keeping a bound on a value at or below the value's own maximum: 1, for a probability.

use super::range::Range;
use crate::proof::{Derivation, Goal, Operand, Step};
use crate::support::Model;
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Rule;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Expr;

/// The work that each inequality here may take.
const PROOF_WORK: u64 = 2_000_000;

/// Replaces an upper bound g on `value` by min(g, M), where M is the value's maximum, unless g ≤ M
/// is known. The context min(·, M) is concave, and leaves the value as it is.
pub fn lower_to_maximum(model: &Model, value: &Expr, derivation: &mut Derivation) -> Option<()> {
    // An exact bound is the truth, which is never above the maximum.
    let most = Range::of(value).high.filter(|most| most.is_positive() && derivation.exact.is_none())?;
    let (premise, main) = (derivation.upper.clone()?, model.program.main());
    let (before, after, post) = (Point::before(main), model.flow.after(main), &premise.question.post);
    let proved = |point, poly: Poly| {
        let proof = work::attempt(PROOF_WORK, || Prover::default().prove(&poly, model.invariant(point))).ok()??;
        Some(Goal { point, poly, proof: Some(proof.into()) })
    };
    // Brackets that exclude each other add up to less than their ranges do.
    let is_maximum = |most: &BigRational| proved(after, &Poly::from(Q::from(most)) - post).is_some();
    let most = Some(BigRational::one()).filter(|one| *one < most && is_maximum(one)).unwrap_or(most);
    let ceiling = Poly::from(Q::from(&most));
    if proved(before, &ceiling - &premise.pre).is_some() {
        return None;
    }
    let (lowered_post, lowered) = (post.min(&ceiling), premise.pre.min(&ceiling));
    let concave = Step::new(Rule::Concave, &premise.question.with_post(lowered_post.clone()), lowered.clone())
        .from(vec![premise.clone()])
        .using(Operand::Ceiling(Q::from(&most)))
        .requiring(vec![proved(after, post.clone())?]);
    let goals = vec![proved(after, &lowered_post - post)?, proved(before, Poly::zero())?];
    let text = format!("min({}, {most})", derivation.claim.bound.as_ref()?);
    Expr::parse(&text).ok()?;
    derivation.upper = Some(Rc::new(
        Step::new(Rule::Weaken, &premise.question, lowered).from(vec![Rc::new(concave)]).requiring(goals),
    ));
    derivation.claim.bound = Some(text);
    Some(())
}
