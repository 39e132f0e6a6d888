//! From the texts of an accepted certificate to polynomials.

use super::writer::Writer;
use crate::algebra::{Names, Poly, Test};
use crate::present::evidence::Evidence;
use tickproof_certificate::syntax::Expr;
use tickproof_certificate::{ProofNode, Term};

/// Reads a certificate's terms, and writes them again.
pub struct Reader {
    pub writer: Writer,
    /// Reads the audit's expressions, whose `$k` are not the certificate's.
    pub audit: Names,
}

pub fn parsed(Term(text): &Term) -> Expr {
    Expr::parse_term(text).expect("the checker has parsed every term")
}

impl Reader {
    pub fn new(evidence: &Evidence) -> Self {
        let table: Vec<_> = evidence.certificate().terms.iter().map(parsed).collect();
        let others = other_expressions(evidence);
        let with_table = |entries: &[Expr]| {
            let mut names = Names::new(evidence.theorem().program(), table.iter().chain(&others));
            entries.iter().for_each(|entry| names.define(entry));
            names
        };
        Reader { writer: Writer::new(with_table(&table)), audit: with_table(&evidence.audit().guarded) }
    }

    pub fn term(&self, term: &Term) -> Poly {
        self.writer.names.poly(&parsed(term))
    }

    /// That the term is at least 0.
    pub fn test(&self, term: &Term) -> Test {
        Test::new(&self.term(term))
    }

    /// The term, simplified for reading.
    pub fn expression(&mut self, term: &Term) -> Expr {
        self.writer.expression(&self.term(term))
    }
}

/// All that may name a variable, apart from the program and the table: a proof can use any name.
fn other_expressions(evidence: &Evidence) -> Vec<Expr> {
    let certificate = evidence.certificate();
    let audit = evidence.audit();
    let mut terms: Vec<_> = certificate.support.iter().map(|support| &support.fact).collect();
    for step in &certificate.steps {
        terms.extend([&step.pre, &step.post].into_iter().chain(&step.operand));
    }
    let mut expressions = audit.guarded.clone();
    for inequality in &audit.inequalities {
        expressions.extend([&inequality.low, &inequality.high].into_iter().chain(&inequality.facts).cloned());
        expressions.extend(inequality.given.operands().into_iter().cloned());
        terms.extend(inequality.proof.0.iter().flat_map(terms_of));
    }
    expressions.extend(terms.into_iter().map(parsed));
    expressions
}

fn terms_of(node: &ProofNode) -> Vec<&Term> {
    match node {
        ProofNode::Split(term) | ProofNode::Lemma(term) => vec![term],
        ProofNode::Sum(products) | ProofNode::Absurd(products) => {
            products.iter().flat_map(|product| product.facts.iter().chain([&product.weight])).collect()
        }
        _ => Vec::new(),
    }
}
