//! H as a logarithm: it falls by a constant where its argument loses a constant share.

use super::case::Case;
use crate::inequality::node::Product;
use crate::terms::{Poly, Q};
use tickproof_certificate::Law;

/// The k of the shares 1/k that are looked for.
const PARTS: [i64; 12] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 50, 200];

/// Adds H(large) − H(small) ≥ 1/k for the least k with k·(large − small) ≥ large + 1, if `small` has a
/// quotient. It is the tangent at `large`, in a form that has no denominator.
pub fn add_share(case: &mut Case, small: &Poly, large: &Poly) -> Option<()> {
    small.has_applications().then_some(())?;
    let (next, loss) = (large.shift(1), large - small);
    let surplus = |parts: i64| &loss.scale(&Q::from(parts)) - &next;
    let parts = PARTS.into_iter().find(|&parts| case.entails(&surplus(parts)))?;
    case.show(&surplus(parts)).then_some(())?;
    let tangent = case.cite(Law::HarmonicTangent, &[small.clone(), large.clone()])?.pop()?;
    let [cancels, _, sign] = case.cite(Law::Reciprocal, std::slice::from_ref(&next))?.try_into().ok()?;
    let share = Poly::from(Q::ratio(1, parts));
    let products = vec![
        Product::of([tangent]),
        Product { weight: share.clone(), facts: vec![sign, surplus(parts)] },
        Product { weight: share.clone(), facts: vec![cancels] },
    ];
    case.add_sum(&(&(&large.harmonic() - &small.harmonic()) - &share), products);
    Some(())
}
