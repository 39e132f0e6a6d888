//! The checked inequalities as SMT-LIB queries, for a second opinion.
//!
//! The queries are the checker's own goals, unsimplified. Solvers rarely find the products that a
//! non-linear goal needs, so those of the proof are passed on as instances of the sign rule. Such
//! a hint holds for any terms whatever, and so cannot make a false inequality look true.

mod encoding;

use super::evidence::{Evidence, parsed};
use encoding::{Table, applied, symbol};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Comparison, Expr};
use tickproof_certificate::{Proof, ProofNode};
use tickproof_checker::Inequality;

const HEADER: &str = "\
; The inequalities of a Tickproof certificate, one query each.
; A query asks for integers that violate its inequality, so every answer should be unsat.
(set-logic QF_NIA)
";

pub fn script(evidence: &Evidence) -> String {
    let (audit, terms) = (evidence.audit(), evidence.certificate().terms.iter().map(parsed).collect::<Vec<_>>());
    let (goals, proofs) = (Table::new('t', &audit.guarded), Table::new('h', &terms));
    let queries = (1..).zip(&audit.inequalities).map(|(number, inequality)| {
        format!("\n; {number}. {}: {}\n{}\n", inequality.site, inequality.obligation, query(inequality, &goals, &proofs))
    });
    [HEADER.to_string()].into_iter().chain(queries).collect()
}

/// A query that stands alone: it declares and defines just what it uses.
fn query(Inequality { facts, given, low, high, proof, .. }: &Inequality, goals: &Table, proofs: &Table) -> String {
    let (mut variables, products) = (BTreeSet::new(), non_linear_products(proof));
    let shared = goals.definitions(facts.iter().chain(given.operands()).chain([low, high]), &mut variables);
    let hinted = proofs.definitions(products.iter().flatten(), &mut variables);
    let facts = facts.iter().map(|fact| goals.comparison(fact, Comparison::AtLeast, &Expr::integer(0)));
    let assertions = facts.chain([goals.condition(given), goals.comparison(low, Comparison::Greater, high)]);

    let mut lines = vec!["(push 1)".to_string()];
    lines.extend(variables.iter().map(|variable| format!("(declare-const {} Int)", symbol(variable))));
    lines.extend(shared);
    lines.extend(assertions.filter(|assertion| assertion != "true").map(|assertion| format!("(assert {assertion})")));
    if !products.is_empty() {
        lines.push("; Hints, which are true of any integers: the sign of a product.".into());
        lines.extend(hinted);
        lines.extend(products.iter().map(|factors| sign_rule(factors, proofs)).collect::<BTreeSet<_>>());
    }
    lines.extend(["(check-sat)".into(), "(pop 1)".into()]);
    lines.join("\n")
}

/// The factors, without constants, of each product in the proof that has several.
fn non_linear_products(Proof(nodes): &Proof) -> Vec<Vec<Expr>> {
    let products = nodes.iter().flat_map(|node| match node {
        ProofNode::Sum(products) | ProofNode::Absurd(products) => &products[..],
        _ => &[],
    });
    let factors = products.map(|product| {
        let factors = [&product.weight].into_iter().chain(&product.facts).map(parsed);
        factors.filter(|factor| !matches!(factor, Expr::Number(_))).collect::<Vec<_>>()
    });
    factors.filter(|factors| factors.len() > 1).collect()
}

fn sign_rule(factors: &[Expr], table: &Table) -> String {
    let factors: Vec<_> = factors.iter().map(|factor| table.numerator(factor)).collect();
    let product = applied("*", "1", factors.clone());
    let each = |relation| factors.iter().map(move |factor| format!("({relation} {factor} 0)"));
    let (all_signed, any_zero) = (applied("and", "true", each(">=")), applied("or", "false", each("=")));
    format!("(assert (let ((p {product})) (and (=> {all_signed} (>= p 0)) (=> {any_zero} (= p 0)))))")
}
