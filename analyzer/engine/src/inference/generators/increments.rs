//! The size of a sum whose terms have either sign, by the triangle inequality.
//!
//! ⟨x + e⟩ is at most ⟨x⟩ + ⟨e⟩. So the invariant has x only inside norms, and its pieces follow the
//! signs of what is added, not the sign of the sum.

use super::{Basis, Generator, Proposal};
use crate::inference::cycle::Cycle;
use crate::inference::templates::{Shape, add_distinct};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Poly, Test, Var};

/// Each sign may double the pieces.
const MOST_SIGNS: usize = 4;

pub const INCREMENTS: Generator = Generator { name: "increments", propose };

fn propose(cycle: &Cycle, _added: &Poly) -> Vec<Proposal> {
    let (mut sums, mut increments) = (BTreeSet::new(), Vec::new());
    let tested: BTreeSet<Var> = cycle.post.tests().iter().flat_map(|test| test.form.variables()).collect();
    for sum in cycle.carried().filter(|x| tested.contains(x) && !cycle.exits.iter().any(|exit| exit.form.mentions(*x)))
    {
        let own: Vec<_> = cycle.images(&sum.into()).values().map(|image| &image - &sum.into()).collect();
        if !own.iter().any(|increment| increment.mentions(sum)) {
            sums.insert(sum);
            increments.extend(own);
        }
    }
    let is_open = |test: &Test| !cycle.inside.entails(test) && !cycle.inside.entails(&test.negated());
    let factors = increments.iter().flat_map(signed_factors).filter(|factor| factor.variables().is_disjoint(&sums));
    let mut splits = Vec::new();
    add_distinct(&mut splits, factors.map(|factor| Test::new(&factor)).filter(is_open));
    splits.truncate(MOST_SIGNS);
    if splits.is_empty() {
        return Vec::new();
    }
    let moving = increments.iter().flat_map(Poly::variables).chain(cycle.carried()).collect();
    let post = Shape::matching(std::slice::from_ref(&cycle.post), moving, cycle.effects);
    let sizes = sizes(&cycle.post, &sums);
    let powers = sizes.iter().flat_map(|size| (1..=post.degree).map(|exponent| size.power(exponent)));
    let parameters: Vec<Poly> = post.parameters.iter().cloned().map(Poly::from).collect();
    let extras = powers.flat_map(|power| parameters.iter().map(move |parameter| &power * parameter)).collect();
    // The increments are paid for at each rate that the sum is.
    let paid = increments.iter().flat_map(|increment| parameters.iter().map(move |parameter| increment * parameter));
    vec![Proposal::Template(Basis {
        degree: post.degree * (1 + increments.iter().map(Poly::degree).max().unwrap_or(0)),
        atoms: if post.degree > 1 { sizes } else { Vec::new() },
        sources: paid.collect(),
        extras,
        splits,
        excluded: sums,
        ..Basis::default()
    })]
}

/// For each test that the post-expectation makes of a sum, the norm that says how far it holds.
fn sizes(post: &Poly, sums: &BTreeSet<Var>) -> Vec<Poly> {
    let mut sizes = Vec::new();
    for guarded in post.guarded_terms().iter().filter(|guarded| guarded.margin.is_linear()) {
        let size = if guarded.is_norm { guarded.body.norm() } else { guarded.margin.shift(1).norm() };
        if !size.variables().is_disjoint(sums) && !sizes.contains(&size) {
            sizes.push(size);
        }
    }
    sizes
}

/// Linear terms whose signs mostly decide that of this one.
fn signed_factors(term: &Poly) -> Vec<Poly> {
    match term.is_linear() {
        true => vec![term.partition(|monomial, _| !monomial.is_empty()).0],
        false => term.variables().into_iter().map(Poly::from).collect(),
    }
}
