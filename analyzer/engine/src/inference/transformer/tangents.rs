//! Jensen's inequality for H: after a draw, a harmonic number is bounded by a line in the result.

use crate::proof::Question;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Function, Poly, Test, Var};
use tickproof_certificate::Side;

/// The post-expectation with each H of `x` replaced by its tangent where `x` is `largest`. It is
/// no smaller if it grows with those, which the caller has to prove.
pub(super) fn below_tangents(question: &Question, x: Var, largest: &Poly, region: &Region) -> Option<Poly> {
    (question.side == Side::Upper).then_some(())?;
    let mut above = question.post.clone();
    for applied in question.post.applications() {
        let argument = &applied.arguments[0];
        if applied.function == Function::Harmonic && argument.is_linear() && argument.slope(x).is_positive() {
            let top = argument.substitute(x, largest);
            region.entails(&Test::positive(&top)).then_some(())?;
            let tangent = &top.shift(-1).harmonic() + &(&(argument - &top).shift(1) * &top.reciprocal());
            above = above.replace_applied(&applied, &tangent);
        }
    }
    // The piece for large results stands for all, since a line has no pieces.
    let for_large = |test: &Test| test.form.mentions(x).then(|| test.margin().slope(x).is_positive());
    (above != question.post).then(|| above.resolve(for_large))
}
