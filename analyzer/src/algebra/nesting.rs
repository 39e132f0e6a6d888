//! What an atom takes over from the terms inside it.

use super::{Factor, Var};
use crate::work;
use tickproof_certificate::limits::TERM_DEPTH;

/// The sorted variables and the depth of an atom around these factors. One that is too deep ends the attempt.
pub(super) fn variables_and_depth<'f, I>(factors: impl Fn() -> I) -> (Vec<Var>, usize)
where
    I: Iterator<Item = &'f Factor>,
{
    let mut variables: Vec<Var> = factors().flat_map(Factor::variables).copied().collect();
    work::spend(4 + variables.len() / 2);
    variables.sort_unstable();
    variables.dedup();
    let depth = factors().map(Factor::depth).max().unwrap_or(0) + 1;
    if depth > TERM_DEPTH {
        work::abandon();
    }
    (variables, depth)
}
