//! The verified inequalities, for people and other tools to read. No verdict depends on this file.

use crate::algebra::{Atom, Id};
use crate::context::Context;
use crate::error::{Obligation, Site};
use std::collections::HashMap;
use tickproof_certificate::Proof;
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

/// Every inequality that a check verified.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Audit {
    /// What each `$k` in this audit stands for, in terms of earlier ones: `[t >= 0] * body`.
    pub guarded: Vec<Expr>,
    /// The inequalities, in the order of checking.
    pub inequalities: Vec<Inequality>,
}

/// On every integer store where each fact is at least 0 and `given` holds, `low ≤ high`.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
    /// Its proof, as in the certificate: here `$k` is the certificate's k-th term.
    pub proof: Proof,
}

impl Audit {
    pub(crate) fn of(context: &Context) -> Self {
        let (mut audit, mut named) = (Audit::default(), HashMap::new());
        for (site, goal, proof) in &context.proved {
            let mut write = |term: &Id| audit.write(context, *term, &mut named);
            let (low, high) = (write(&goal.low), write(&goal.high));
            let facts = goal.facts.iter().map(write).collect();
            let (site, obligation, given, proof) = (*site, goal.obligation, goal.given.clone(), (*proof).clone());
            audit.inequalities.push(Inequality { site, obligation, facts, given, low, high, proof });
        }
        audit
    }

    fn write(&mut self, context: &Context, term: Id, named: &mut HashMap<Id, usize>) -> Expr {
        match context.terms.atom(term).cloned() {
            Some(Atom::Variable(variable)) => Expr::Variable(variable),
            Some(Atom::When([test, body])) => {
                if !named.contains_key(&term) {
                    let (test, body) = (self.write(context, test, named), self.write(context, body, named));
                    let test = Condition::Compare(test.into(), Comparison::AtLeast, Expr::integer(0).into());
                    named.insert(term, self.guarded.len());
                    self.guarded.push(Expr::Product(vec![Expr::Bracket(test.into()), body]));
                }
                Expr::Reference(named[&term])
            }
            None => {
                let polynomial = context.terms.polynomial(term);
                let products = polynomial.monomials().iter().map(|(atoms, coefficient)| {
                    let factors = atoms.iter().map(|&atom| self.write(context, atom, named));
                    Expr::Product([Expr::Number(coefficient.exact())].into_iter().chain(factors).collect())
                });
                Expr::Sum(products.collect())
            }
        }
    }
}
