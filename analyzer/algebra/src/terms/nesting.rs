//! What an atom takes over from the terms inside it.

use super::term::Variables;
use super::{Factor, Var};
use crate::budget::work;
use smallvec::SmallVec;
use tickproof_certificate::limits::TERM_DEPTH;

/// The sorted variables and the depth of an atom around these factors. One that is too deep ends the attempt.
pub(super) fn variables_and_depth<'f>(factors: impl Iterator<Item = &'f Factor>) -> (Variables, usize) {
    let mut variables: SmallVec<[Var; 16]> = SmallVec::new();
    let mut depth = 1;
    for factor in factors {
        variables.extend_from_slice(factor.variables());
        depth = depth.max(factor.depth() + 1);
    }
    work::spend(4 + variables.len() / 2);
    variables.sort_unstable();
    variables.dedup();
    if depth > TERM_DEPTH {
        work::abandon();
    }
    (Variables::from_slice(&variables), depth)
}
