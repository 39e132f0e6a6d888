//! One term for the values at many states.

use crate::proof::Range;
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::Side;

/// A state, and what a term is to be there.
pub type Case<'a> = (&'a [i64], Poly);

/// A sum with a bracket for each run of neighbouring points of the box that are worth the same. It is easier to read than a tree.
pub fn listed(ranges: &[Range], cases: &[Case]) -> Poly {
    if cases.iter().all(|case| case.1 == cases[0].1) {
        return cases.first().map_or(Poly::zero(), |case| case.1.clone());
    }
    let last = ranges.len() - 1;
    let runs = cases.chunk_by(|a, b| a.1 == b.1 && a.0[..last] == b.0[..last]).map(|run| {
        let ends = run[0].0.iter().zip(run[run.len() - 1].0);
        ranges.iter().zip(ends).rev().fold(run[0].1.clone(), |body, (range, (&low, &high))| {
            let past = |value: i64| &Poly::from(range.variable) - &Q::from(value).into();
            let body = if high < range.high { body.when(&-&past(high)) } else { body };
            if low > range.low { body.when(&past(low)) } else { body }
        })
    });
    runs.sum()
}

/// A balanced tree of tests with each case's term at its state. Elsewhere it is `outside`, or anything if that is absent.
pub fn by_cases(variables: &[Var], mut cases: Vec<Case>, outside: Option<&Poly>) -> Poly {
    cases.sort_by_key(|case| case.0);
    tree(variables, 0, &cases, outside)
}

/// The cases agree on the variables before `level`.
fn tree(variables: &[Var], level: usize, cases: &[Case], outside: Option<&Poly>) -> Poly {
    let (Some(first), Some(&variable)) = (cases.first(), variables.get(level)) else {
        return cases.first().map(|case| &case.1).or(outside).cloned().unwrap_or_else(Poly::zero);
    };
    let past = |value: i64| &Poly::from(variable) - &Q::from(value).into();
    let middle = cases[cases.len() / 2].0[level];
    let cuts =
        [cases.partition_point(|case| case.0[level] < middle), cases.partition_point(|case| case.0[level] <= middle)];
    if let Some(cut) = cuts.into_iter().find(|cut| (1..cases.len()).contains(cut)) {
        let [below, above] = [&cases[..cut], &cases[cut..]].map(|half| tree(variables, level, half, outside));
        return above.or_else(&Test::new(&past(cases[cut].0[level])), &below);
    }
    let (inside, gap) = (tree(variables, level + 1, cases, outside), past(first.0[level]));
    match outside {
        Some(outside) => inside.or_else(&Test::new(&gap), outside).or_else(&Test::new(&-&gap), outside),
        None => inside,
    }
}

/// The one number that bounds all the cases, if they are numbers.
pub fn extreme(cases: &[Case], side: Side) -> Option<Poly> {
    let values = cases.iter().map(|case| case.1.as_constant()).collect::<Option<Vec<_>>>()?.into_iter();
    if side == Side::Upper { values.max() } else { values.min() }.map(Poly::from)
}
