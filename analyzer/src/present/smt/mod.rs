//! The checked inequalities as SMT-LIB queries, for a second opinion.
//!
//! Solvers rarely find the products that a non-linear goal needs, so those of the proof are passed
//! on as instances of the sign rule. Such a hint holds for any terms whatever, so a wrong proof
//! cannot make a false inequality look true.

mod query;

use super::evidence::Evidence;
use super::formula::{Flattener, Reader};
use super::limit::{TooLarge, within_limits};
use crate::algebra::Poly;
use query::Query;
use std::collections::HashSet;
use tickproof_certificate::{Proof, ProofNode};

const HEADER: &str = "\
; The inequalities of a Tickproof certificate, one query each.
; A query asks for integers that violate its inequality, so every answer should be unsat.
; Run it with `z3 FILE` or `cvc5 --incremental FILE`.
(set-logic QF_NIA)
";

pub fn script(evidence: &Evidence) -> Result<String, TooLarge> {
    within_limits(|| {
        let reader = Reader::new(evidence);
        let mut flattener = Flattener::default();
        let mut script = HEADER.to_string();
        for (number, inequality) in (1..).zip(&evidence.audit().inequalities) {
            let mut query = Query::new(&reader.audit, &mut flattener);
            query.violate(inequality);
            non_linear_products(&inequality.proof, &reader).iter().for_each(|factors| query.hint(factors));
            script += &format!("\n; {number}. {}: {}\n{}\n", inequality.site, inequality.obligation, query.text());
        }
        script
    })
}

/// The factors, without constants, of each different product in the proof that has several.
fn non_linear_products(Proof(nodes): &Proof, reader: &Reader) -> Vec<Vec<Poly>> {
    let products = nodes.iter().flat_map(|node| match node {
        ProofNode::Sum(products) | ProofNode::Absurd(products) => &products[..],
        _ => &[],
    });
    let factors = products.map(|product| {
        let mut factors: Vec<_> =
            [&product.weight].into_iter().chain(&product.facts).map(|term| reader.term(term)).collect();
        factors.retain(|factor| factor.as_constant().is_none());
        factors.sort_by_key(Poly::key);
        factors
    });
    let mut seen = HashSet::new();
    factors.filter(|factors| factors.len() > 1 && seen.insert(factors.clone())).collect()
}
