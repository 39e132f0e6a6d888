//! A guard as alternatives, each a list of comparisons.

use crate::error::Cause;
use crate::term::{Function, Term};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Comparison;

const MOST_ALTERNATIVES: usize = 64;

/// A temporary is given a range, so `!=` on one has two alternatives.
pub fn alternatives(guard: &Term, temporaries: &BTreeSet<String>) -> Result<Vec<Vec<Term>>, Cause> {
    let within_limit = |count: usize| (count <= MOST_ALTERNATIVES).then_some(()).ok_or(Cause::Guard(MOST_ALTERNATIVES));
    match guard {
        Term::Truth(_) => Ok(vec![Vec::new()]),
        Term::Or(parts) => parts.iter().try_fold(Vec::new(), |mut all, part| {
            all.extend(alternatives(part, temporaries)?);
            within_limit(all.len()).map(|()| all)
        }),
        Term::And(parts) => parts.iter().try_fold(vec![Vec::new()], |mut all: Vec<Vec<Term>>, part| {
            let next = alternatives(part, temporaries)?;
            within_limit(all.len() * next.len())?;
            if let [only] = &next[..] {
                all.iter_mut().for_each(|first| first.extend(only.iter().cloned()));
                return Ok(all);
            }
            Ok(all.iter().flat_map(|first| next.iter().map(move |second| [&first[..], second].concat())).collect())
        }),
        Term::Compare(left, Comparison::Unequal, right) if guard.names().any(|name| temporaries.contains(name)) => {
            let side = |comparison| vec![Term::Compare(left.clone(), comparison, right.clone())];
            Ok(vec![side(Comparison::Less), side(Comparison::Greater)])
        }
        _ => Ok(vec![vec![guard.clone()]]),
    }
}

/// What a draw asks of its parameters. KoAT adds that to the guard.
pub fn requirements(draw: &Term) -> Vec<Term> {
    let at_most = |low: &Term, high: &Term| low.clone().compare(Comparison::AtMost, high.clone());
    let natural = |count: &Term| count.clone().compare(Comparison::AtLeast, Term::integer(0));
    let Term::Apply(function, parameters) = draw else { return Vec::new() };
    match (function, &parameters[..]) {
        (Function::Uniform, [low, high]) => vec![at_most(low, high)],
        (Function::Binomial, [trials, _]) => vec![natural(trials)],
        (Function::Hypergeometric, [all, marked, taken]) => {
            vec![natural(marked), at_most(marked, all), natural(taken), at_most(taken, all)]
        }
        _ => Vec::new(),
    }
}
