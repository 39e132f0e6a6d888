//! From the texts of an accepted certificate to polynomials.

use super::writer::Writer;
use crate::evidence::Evidence;
use crate::reserved::argument_number;
use tickproof_algebra::terms::{Names, Poly, Test, Var};
use tickproof_certificate::syntax::{Expr, Program, Variable};
use tickproof_certificate::{ProofNode, Step, Term};
use tickproof_engine::roles::is_flag;

/// Reads a certificate's terms, and writes them again.
pub struct Reader {
    pub writer: Writer,
    /// Reads the audit's expressions, whose `$k` are not the certificate's.
    pub audit: Names,
    /// The flags that are read as 0.
    cleared: Vec<(Var, Poly)>,
}

pub fn parsed(Term(text): &Term) -> Expr {
    Expr::parse_term(text).expect("the checker has parsed every term")
}

impl Reader {
    /// Reads terms for a person: on the stores at which no `break` or `return` is under way.
    pub fn new(evidence: &Evidence) -> Self {
        let mut reader = Reader::exact(evidence);
        let flags = reader.variables().filter(|(_, variable)| is_flag(variable));
        reader.cleared = flags.map(|(flag, _)| (flag, Poly::zero())).collect();
        reader
    }

    /// Reads terms as the checker does.
    pub fn exact(evidence: &Evidence) -> Self {
        let table: Vec<_> = evidence.certificate().terms.iter().map(parsed).collect();
        let others = other_expressions(evidence);
        let with_table = |entries: &[Expr]| {
            let mut names = Names::new(evidence.proved_program(), table.iter().chain(&others));
            entries.iter().for_each(|entry| names.define(entry));
            names
        };
        Reader {
            writer: Writer::new(with_table(&table)),
            audit: with_table(&evidence.audit().guarded),
            cleared: Vec::new(),
        }
    }

    pub fn term(&self, term: &Term) -> Poly {
        self.poly(&parsed(term))
    }

    pub(super) fn poly(&self, expression: &Expr) -> Poly {
        self.clear(self.writer.names.poly(expression))
    }

    /// An expression of the audit.
    pub fn audited(&self, expression: &Expr) -> Poly {
        self.clear(self.audit.poly(expression))
    }

    fn clear(&self, term: Poly) -> Poly {
        if self.cleared.is_empty() { term } else { term.substitute_all(&self.cleared) }
    }

    fn variables(&self) -> impl Iterator<Item = (Var, &Variable)> {
        self.writer.names.variables().iter().map(|variable| (self.writer.names.var(variable), variable))
    }

    /// Whether the term has a variable of this kind.
    pub fn mentions(&self, term: &Poly, is_wanted: impl Fn(&Variable) -> bool) -> bool {
        term.variables().into_iter().any(|variable| is_wanted(self.writer.names.name(variable)))
    }

    /// The step's bound. For a procedure's body, it has the names that the procedure gives its arguments.
    pub fn bound(&self, program: &Program, step: &Step) -> Poly {
        let bound = self.term(&step.pre);
        let Some(number) = program.procedures().iter().position(|procedure| procedure.body == step.place) else {
            return bound;
        };
        let definition = &program.tree().procedures[number];
        let renamed = self.variables().filter_map(|(argument, variable)| {
            let (local, _) = definition.locals[..definition.arity].get(argument_number(variable)?)?;
            Some((argument, self.writer.names.var(local).into()))
        });
        bound.substitute_all(&renamed.collect::<Vec<_>>())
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
    terms.extend(
        certificate
            .steps
            .iter()
            .flat_map(|step| step.proofs.first())
            .flat_map(|listed| listed.0.iter().flat_map(terms_of)),
    );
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
        ProofNode::Law { arguments, .. } => arguments.iter().collect(),
        ProofNode::Replace { atom, by } => vec![atom, by],
        ProofNode::Table { rows, .. } => rows.iter().map(|row| &row.value).collect(),
        _ => Vec::new(),
    }
}
