//! Proofs that a case is empty.

use super::handelman::Chart;
use super::multipliers::{combination, linear_combination};
use super::node::{Node, Product};
use crate::linear::Region;
use crate::terms::{Poly, Q, Test};
use tickproof_certificate::Law;

/// From a linear combination of the facts: a negative constant, or the opposite of a strict fact.
pub fn linear_refutation(region: &Region) -> Option<Vec<Node>> {
    match linear_combination(region, &Q::from(-1).into()) {
        Some(products) => Some(vec![Node::Absurd(products)]),
        None => {
            region.strict_margins().find_map(|s| Some(deny(&s, vec![Node::Sum(linear_combination(region, &-&s)?)])))
        }
    }
}

/// From products of the facts that show a strict fact, or the product of two, to be at most 0.
pub fn strict_refutation(region: &Region) -> Option<Vec<Node>> {
    let strict: Vec<Poly> = region.strict_margins().collect();
    let degree = region.degree();
    let chart = (!strict.is_empty()).then(|| Chart::new(region, true))?;
    let at_most_zero = |term: &Poly| combination(&-term, &chart, degree.max(term.degree()));
    if let Some(proof) = strict.iter().find_map(|s| Some(deny(s, vec![Node::Sum(at_most_zero(s)?)]))) {
        return Some(proof);
    }
    let mut pairs = strict.iter().enumerate().flat_map(|(index, s)| strict[index..].iter().map(move |t| (s, t)));
    pairs.find_map(|(s, t)| {
        let (product, inverse) = (s * t, t.reciprocal());
        let cancelled = Product { weight: s.clone(), facts: vec![(t * &inverse).shift(-1)] };
        let proof = vec![
            Node::Lemma(-&product),
            Node::Sum(at_most_zero(&product)?),
            Node::Law(Law::Reciprocal, vec![t.clone()]),
            Node::Sum(vec![Product::of([Test::positive(t).margin()])]),
            Node::Sum(vec![Product::of([-&product, inverse]), cancelled]),
        ];
        Some(deny(s, proof))
    })
}

/// The end of a case that has the fact s > 0, from a proof of s ≤ 0.
fn deny(s: &Poly, proof: Vec<Node>) -> Vec<Node> {
    let absurd = Node::Absurd(vec![Product::of([Test::positive(s).margin()])]);
    [vec![Node::Lemma(-s)], proof, vec![absurd]].concat()
}
