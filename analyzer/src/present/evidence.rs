//! A certificate that the checker has accepted. Proofs are presented from this type alone.

use super::formula::{TermId, Writer};
use tickproof_certificate::syntax::Expr;
use tickproof_certificate::{Certificate, Term};
use tickproof_checker::{Audit, CheckError, Verified};

pub struct Evidence {
    name: String,
    certificate: Certificate,
    theorem: Verified,
    audit: Audit,
}

impl Evidence {
    /// Checks a certificate. `name` is its title, with no folder, so that output is the same anywhere.
    pub fn check(name: &str, certificate: Certificate) -> Result<Self, CheckError> {
        let (theorem, audit) = tickproof_checker::audit(&certificate)?;
        Ok(Evidence { name: name.into(), certificate, theorem, audit })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }

    pub fn audit(&self) -> &Audit {
        &self.audit
    }
}

/// Reads the terms of an accepted certificate into a writer.
pub struct Reader {
    pub writer: Writer,
    table: Vec<TermId>,
}

pub fn parsed(Term(text): &Term) -> Expr {
    Expr::parse_term(text).expect("the checker has parsed every term")
}

impl Reader {
    pub fn new(evidence: &Evidence) -> Self {
        let (mut writer, table) = (Writer::new(), evidence.certificate.terms.iter().map(parsed).collect::<Vec<_>>());
        Reader { table: writer.terms.table(&table), writer }
    }

    pub fn term(&mut self, term: &Term) -> TermId {
        self.writer.terms.translate(&parsed(term), &self.table)
    }

    /// The term, simplified for reading.
    pub fn expression(&mut self, term: &Term) -> Expr {
        let term = self.term(term);
        self.writer.expression(term)
    }
}
