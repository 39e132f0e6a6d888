//! Coins: draws of 0 or 1 whose probability reads the store.

use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{complete, weakening};
use crate::proof::{Question, Step};
use tickproof_algebra::inequality::Node;
use tickproof_algebra::terms::{Poly, Var};
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::Condition;

/// The rule `coin`, weakened to drop the conditions that Γ guarantees.
pub(super) fn coin(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    target: Var,
    chance: &Poly,
    valid: &Condition,
) -> Answer {
    let [tails, heads] = [Poly::zero(), Poly::one()].map(|outcome| question.post.substitute(target, &outcome));
    let mean = &tails + &(chance * &(&heads - &tails));
    let names = &cx.model.names;
    let exact = complete(cx, scope, Step::new(Rule::Coin, question, names.guard(valid, true, &mean)))?;
    let conditions = cx.model.coin_conditions(question.place, valid);
    let pre = names.guard(&conditions.open, true, &mean);
    if pre == exact.pre {
        return Ok(exact);
    }
    let mut step = weakening(cx, exact, &question.post, pre);
    // After the lemmas both sides resolve to one term, whatever the unknowns turn out to be.
    step.goals[1].proof = Some(conditions.lemmas.iter().cloned().chain([Node::Sum(Vec::new())]).collect());
    complete(cx, scope, step)
}
