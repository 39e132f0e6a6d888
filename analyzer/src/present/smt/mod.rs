//! The checked inequalities as SMT-LIB queries, for a second opinion.
//!
//! Solvers rarely find the products that a non-linear goal needs, so those of the proof are passed
//! on as instances of the sign rule. Such a hint holds for any terms whatever, so a wrong proof
//! cannot make a false inequality look true.

mod query;

use super::evidence::{Evidence, Reader};
use super::formula::{Flattener, TermId};
use query::Query;
use std::collections::BTreeSet;
use tickproof_certificate::{Proof, ProofNode};

const HEADER: &str = "\
; The inequalities of a Tickproof certificate, one query each.
; A query asks for integers that violate its inequality, so every answer should be unsat.
(set-logic QF_NIA)
";

pub fn script(evidence: &Evidence) -> String {
    let (mut reader, mut flattener, mut script) = (Reader::new(evidence), Flattener::default(), HEADER.to_string());
    let guarded = reader.writer.terms.table(&evidence.audit().guarded);
    for (number, inequality) in (1..).zip(&evidence.audit().inequalities) {
        let products = non_linear_products(&inequality.proof, &mut reader);
        let mut query = Query::new(&mut reader.writer.terms, &mut flattener, &guarded);
        query.violate(inequality);
        products.iter().for_each(|factors| query.hint(factors));
        script += &format!("\n; {number}. {}: {}\n{}\n", inequality.site, inequality.obligation, query.text());
    }
    script
}

/// The factors, without constants, of each product in the proof that has several.
fn non_linear_products(Proof(nodes): &Proof, reader: &mut Reader) -> BTreeSet<Vec<TermId>> {
    let products = nodes.iter().flat_map(|node| match node {
        ProofNode::Sum(products) | ProofNode::Absurd(products) => &products[..],
        _ => &[],
    });
    let factors = products.map(|product| {
        let mut factors: Vec<_> =
            [&product.weight].into_iter().chain(&product.facts).map(|term| reader.term(term)).collect();
        factors.retain(|factor| reader.writer.terms.as_constant(*factor).is_none());
        factors.sort();
        factors
    });
    factors.filter(|factors| factors.len() > 1).collect()
}
