//! The mean over a range whose ends read the store: a total, divided by the range's size.

use crate::inference::context::{Context, Scope};
use crate::inference::templates::{Shape, System, add_distinct, data_variables, template};
use crate::support::Effects;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::next_test;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;

/// A draw of `x` from `low` to `high`.
pub(super) struct Range {
    pub x: Var,
    pub low: Poly,
    pub high: Poly,
}

impl Range {
    /// For a test that cuts the range at a term of its own, as a rank does: which part is the larger. The sum
    /// over both parts is greatest where they are equal, and products of facts show that only on each side.
    fn larger_part(&self, test: &Test) -> Option<Test> {
        let slope = test.form.slope(self.x);
        (test.form.is_linear() && slope.abs().is_one()).then_some(())?;
        let cut = &Poly::from(self.x) - &(&test.form - &test.bound.clone().into()).scale(&slope);
        let (below, above) = (&cut - &self.low, &self.high - &cut);
        (below.as_constant().is_none() && above.as_constant().is_none()).then(|| Test::new(&(&below - &above)))
    }

    /// The sum over the range of the witness's differences.
    pub fn total(&self, witness: &Poly) -> Poly {
        &witness.substitute(self.x, &self.high.shift(1)) - &witness.substitute(self.x, &self.low)
    }
}

/// Whether a mean may be a quotient. That is exact, but no polynomial template can match it.
pub(super) fn may_divide(scope: &Scope, post: &Poly) -> bool {
    post.has_applications()
        || match scope {
            Scope::Open(system) => system.is_probe,
            Scope::Closed => true,
        }
}

/// A template for a mean that is no polynomial: it has the pieces of the total, and the degree of `post`.
pub(super) fn mean_template(
    cx: &Context,
    system: &mut System,
    point: Point,
    post: &Poly,
    total: &Poly,
    range: &Range,
) -> Poly {
    let opaque = system.opaque.clone();
    let guarded = total.guarded_terms_outside(|guarded| opaque.contains(guarded));
    let mut splits = Vec::new();
    add_distinct(&mut splits, guarded.iter().filter_map(|guarded| guarded.test.clone()));
    if system.recursion.is_some() && system.target.is_some() {
        add_distinct(&mut splits, post.tests().iter().filter_map(|test| range.larger_part(test)).take(1));
    }
    let variables = data_variables(total, |guarded| opaque.contains(guarded));
    let tested = guarded.iter().flat_map(|guarded| guarded.margin.variables());
    let effects = Effects::assigning(tested.chain([range.x]).collect());
    let shape = Shape { splits, ..Shape::matching(std::slice::from_ref(post), variables, &effects) };
    template(cx.model, system, point, &shape, &Poly::one().when(&(&range.high - &range.low)), &Poly::zero())
}

/// A piecewise polynomial that, times the divisor, is `total` on the region.
pub(super) fn exact_quotient(total: &Poly, divisor: &Poly, region: &Region) -> Option<Poly> {
    work::check().ok()?;
    let pivot = divisor.variables().into_iter().next().filter(|_| divisor.is_linear())?;
    let total = region.resolve(total);
    let (quotient, remainder) = total.divide(divisor, pivot);
    if remainder.is_zero() {
        return Some(quotient);
    }
    // Where the region fixes the divisor, anything can be divided by it.
    if let (Some(low), Some(high)) = region.range(divisor)
        && low == high
    {
        return Some(total.scale(&low.recip()));
    }
    let test = next_test(&remainder, &|_| true)?;
    let on = |side: Option<Region>| side.map(|side| exact_quotient(&total, divisor, &side));
    match (on(region.meet(&test)), on(region.meet(&test.negated()))) {
        (Some(then), Some(otherwise)) => Some(then?.or_else(&test, &otherwise?)),
        (Some(only), None) | (None, Some(only)) => only,
        (None, None) => Some(Poly::zero()),
    }
}
