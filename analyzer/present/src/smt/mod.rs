//! The checked inequalities as SMT-LIB queries, for a second opinion.
//!
//! Solvers rarely find the products that a non-linear goal needs, so those of the proof are passed
//! on as instances of the sign rule. Such a hint holds for any terms whatever, so a wrong proof
//! cannot make a false inequality look true. Applications are uninterpreted functions, of which the
//! solver is told their signs and the instances of laws that the proof uses.

mod query;

use super::evidence::Evidence;
use super::formula::{Flattener, Reader};
use super::limit::{TooLarge, within_limits};
use query::Query;
use std::collections::HashSet;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::{Proof, ProofNode};

const HEADER: &str = "\
; The inequalities of a Tickproof certificate, one query each.
; A query asks for a store that violates its inequality, so every answer should be unsat.
; Run it with `z3 FILE` or `cvc5 --incremental FILE`.
";

const INTEGERS: &str = "(set-logic QF_NIA)\n";

const FUNCTIONS: &str = "\
; The functions are uninterpreted. A query assumes of them only instances of the specification's laws,
; the signs that it calls evident, and their values at constants.
(set-logic QF_UFNIRA)
(declare-fun quotient (Real Real) Int)
(declare-fun reciprocal (Real) Real)
(declare-fun harmonic (Real) Real)
(declare-fun bits (Real) Int)
(declare-fun isqrt (Real) Int)
(declare-fun power (Real Real) Real)
(declare-fun denominator (Real) Int)
";

/// An SMT-LIB script that asks for a counterexample to each inequality.
pub fn script(evidence: &Evidence) -> Result<String, TooLarge> {
    within_limits(|| {
        let mut queries = String::new();
        let mut count = 0;
        let mut only_integers = true;
        for proof in evidence.premises().iter().chain([evidence]) {
            let reader = Reader::exact(proof);
            let mut flattener = Flattener::default();
            for inequality in &proof.audit().inequalities {
                let mut query = Query::new(&reader.audit, &mut flattener);
                query.violate(inequality);
                non_linear_products(&inequality.proof, &reader).iter().for_each(|factors| query.hint(factors));
                pass_on_laws(&inequality.proof, &reader, &mut query);
                only_integers &= query.has_only_integers();
                count += 1;
                queries += &format!("\n; {count}. {}: {}\n{}\n", inequality.site, inequality.obligation, query.text());
            }
        }
        [HEADER, if only_integers { INTEGERS } else { FUNCTIONS }, &queries].concat()
    })
}

fn pass_on_laws(Proof(nodes): &Proof, reader: &Reader, query: &mut Query) {
    for node in nodes {
        match node {
            ProofNode::Law { name, arguments } => query.law(&reader.instance(*name, arguments)),
            ProofNode::Replace { atom, by } => query.congruence(&reader.term(atom), &reader.term(by)),
            _ => {}
        }
    }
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
