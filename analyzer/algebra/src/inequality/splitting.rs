//! The order in which a goal is split into cases.

use crate::terms::{Factor, Guarded, Poly, Test};

/// The test to split on next, among the guarded terms at the top of `poly` that are `wanted`. The
/// largest term goes first: a conditional's term has those of its `else` branch inside it.
pub fn next_test(poly: &Poly, wanted: &dyn Fn(&Guarded) -> bool) -> Option<Test> {
    let largest = poly
        .factors()
        .filter_map(Factor::guarded)
        .filter(|guarded| wanted(guarded))
        .max_by_key(|guarded| guarded.size)?;
    largest
        .test
        .clone()
        .or_else(|| next_test(&largest.margin, &|_| true))
        .or_else(|| largest.margin.tests().into_iter().next())
}
