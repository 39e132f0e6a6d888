//! The sequences of core commands that stand for one draw of the text.

use super::adversary::any_between;
use super::coins::coin;
use super::counted::{binomial, geometric};
use super::ranges::Range;
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::proof::Question;
use tickproof_certificate::syntax::Origin;
use tickproof_certificate::syntax::tree::Draw;

/// The answer in closed form, if the command is such a draw and has one.
pub(super) fn written_draw(cx: &Context, scope: &mut Scope, question: &Question) -> Option<Answer> {
    let names = &cx.model.names;
    if let Origin::Coin { target, chance, valid } = cx.model.program.origin(question.place)? {
        return Some(coin(cx, scope, question, names.var(target), &names.poly(chance), valid));
    }
    let counted = cx.model.counted(question.place)?;
    let step = match counted.draw {
        Draw::Geometric(chance) => geometric(cx, scope, question, &counted, &names.poly(chance)),
        Draw::Binomial(trials, chance) => {
            binomial(cx, scope, question, &counted, &names.poly(trials), &names.poly(chance))
        }
        Draw::Any(Some((low, high))) => {
            let range = Range { x: counted.target, low: names.poly(low), high: names.poly(high) };
            any_between(cx, scope, question, &counted, &range).ok()
        }
        _ => None,
    };
    step.map(Ok)
}
