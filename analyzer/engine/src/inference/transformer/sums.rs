//! The positive part of a long sum of draws, by subadditivity. Taken as it is, each draw would add to its cases.

use crate::inference::context::Context;
use crate::proof::{Goal, Question};
use tickproof_algebra::inequality::{Node, Product, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Poly, Test};
use tickproof_certificate::Side;

/// A sum of more draws than this is taken apart where that loses nothing.
const FEW_DRAWS: usize = 4;
/// One of more than this is taken apart anyway.
const MOST_DRAWS: usize = 24;

/// A post-expectation that bounds the question's and has one such sum less, with the proof that it does.
pub(super) fn taken_apart(cx: &Context, question: &Question) -> Option<(Poly, Goal)> {
    let point = cx.after(question);
    let region = cx.model.invariant(point);
    question.post.terms().iter().find_map(|(monomial, weight)| {
        let [Factor::Guarded(norm)] = &monomial[..] else { return None };
        if !norm.is_norm || !weight.is_positive() || norm.body.terms().len() <= FEW_DRAWS || !norm.body.is_linear() {
            return None;
        }
        let sum = norm.body.scale(weight);
        let summands = summands(cx, &sum);
        let draws = summands.len() - 1;
        let is_exact = || summands.iter().all(|summand| region.entails(&Test::new(summand)));
        if draws <= FEW_DRAWS || draws <= MOST_DRAWS && !is_exact() {
            return None;
        }
        let (bound, proof) = match question.side {
            Side::Upper => (summands.iter().map(Poly::norm).sum(), subadditivity(&sum, &summands, region)?),
            Side::Lower => (sum.clone(), Prover::default().prove(&(&sum.norm() - &sum), region)?),
        };
        let poly = question.slack(&sum.norm(), &bound);
        Some((&(&question.post - &sum.norm()) + &bound, Goal { point, poly, proof: Some(proof.into()) }))
    })
}

/// Each term of the sum that is a draw, and then the rest as one.
fn summands(cx: &Context, sum: &Poly) -> Vec<Poly> {
    let is_draw = |factor: &Factor| matches!(factor, Factor::Var(x) if cx.model.names.name(*x).draw_number().is_some());
    let (draws, rest) = sum.partition(|monomial, _| monomial.iter().any(is_draw));
    let draws = draws.terms().iter().map(|(monomial, weight)| Poly::term(monomial.clone(), weight.clone()));
    draws.chain([rest]).collect()
}

/// A proof of ⟨Σ t⟩ ≤ Σ ⟨t⟩, from a lemma t ≤ ⟨t⟩ for each summand.
fn subadditivity(sum: &Poly, summands: &[Poly], region: &Region) -> Option<Vec<Node>> {
    let excesses: Vec<_> = summands.iter().map(|summand| &summand.norm() - summand).collect();
    let mut proof = vec![Node::Split(sum.clone())];
    proof.extend(Prover::prove_by_parts(&excesses, region)?);
    proof.push(Node::Sum(vec![Product { weight: summands.iter().map(Poly::norm).sum(), facts: Vec::new() }]));
    Some(proof)
}
