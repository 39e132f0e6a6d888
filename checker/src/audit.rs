//! The verified inequalities, for people and other tools to read. No verdict depends on this file.

use crate::algebra::{Atom, Id, Terms};
use crate::context::Context;
use crate::error::{Obligation, Site};
use std::collections::HashMap;
use std::convert::Infallible;
use tickproof_certificate::Proof;
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

/// Every inequality that a check verified, but those between two numbers in a table.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// What each `$k` in this audit stands for, in terms of earlier ones: `[t >= 0] * body`.
    pub guarded: Vec<Expr>,
    /// The inequalities, in the order of checking.
    pub inequalities: Vec<Inequality>,
}

/// On every store where each fact is at least 0 and `given` holds, `low ≤ high`.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// The part of the certificate that required it.
    pub site: Site,
    /// What it shows.
    pub obligation: Obligation,
    /// The supporting invariants in force.
    pub facts: Vec<Expr>,
    /// The guard or range under which it is needed.
    pub given: Condition,
    /// The smaller side.
    pub low: Expr,
    /// The larger side.
    pub high: Expr,
    /// Its proof, as in the certificate: here `$k` is the certificate's k-th term. It is empty for an
    /// inequality of a table that needs none.
    pub proof: Proof,
}

impl Audit {
    pub(crate) fn of(context: &Context) -> Self {
        let mut writer = Writer { terms: &context.terms, guarded: Vec::new(), atoms: HashMap::new() };
        let inequalities = context.proved.iter().map(|(site, goal, proof)| Inequality {
            site: *site,
            obligation: goal.obligation,
            low: writer.write(goal.low),
            high: writer.write(goal.high),
            facts: goal.facts.iter().map(|&fact| writer.write(fact)).collect(),
            given: goal.given.clone(),
            proof: (*proof).clone(),
        });
        let inequalities = inequalities.collect();
        Audit { guarded: writer.guarded, inequalities }
    }
}

struct Writer<'t> {
    terms: &'t Terms,
    guarded: Vec<Expr>,
    /// Each atom is written once, and then shared.
    atoms: HashMap<Id, Expr>,
}

impl Writer<'_> {
    fn write(&mut self, term: Id) -> Expr {
        let Some(atom) = self.terms.atom(term) else { return self.polynomial(term) };
        if !self.atoms.contains_key(&term) {
            let written = self.atom(atom);
            self.atoms.insert(term, written);
        }
        self.atoms[&term].clone()
    }

    fn atom(&mut self, atom: &Atom) -> Expr {
        match atom {
            Atom::Variable(variable) => Expr::Variable(variable.clone()),
            Atom::When([test, body]) => {
                let test = self.write(*test).is(Comparison::AtLeast, Expr::integer(0));
                let body = self.write(*body);
                self.guarded.push(Expr::Product(vec![Expr::Bracket(test.into()), body]));
                Expr::Reference(self.guarded.len() - 1)
            }
            Atom::Apply(application) => {
                let Ok(written) = application.try_map(|&argument| Ok::<_, Infallible>(self.write(argument)));
                written.into()
            }
        }
    }

    fn polynomial(&mut self, term: Id) -> Expr {
        let polynomial = self.terms.polynomial(term);
        let products = polynomial.monomials().iter().map(|(atoms, coefficient)| {
            let factors = atoms.iter().map(|&atom| self.write(atom));
            Expr::Product([Expr::Number(coefficient.exact())].into_iter().chain(factors).collect())
        });
        Expr::Sum(products.collect())
    }
}
