//! The state of one check, which the rules share.

use crate::algebra::{Id, Terms};
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure};
use std::collections::HashMap;
use std::rc::Rc;
use tickproof_certificate::flow::{Effects, Flow, Point};
use tickproof_certificate::syntax::{Condition, Expr, Place, Program};
use tickproof_certificate::{Proof, Term};

/// An inequality that a rule requires: `low ≤ high` wherever `facts ≥ 0` and `given` hold.
pub struct Goal {
    pub obligation: Obligation,
    pub facts: Rc<[Id]>,
    pub given: Condition,
    pub low: Id,
    pub high: Id,
}

pub struct Context<'c> {
    pub program: &'c Program,
    pub flow: &'c Flow<'c>,
    pub terms: Terms,
    /// The certificate's shared terms.
    pub table: Vec<Id>,
    /// The supporting invariants, by point: Γ.
    pub support: Vec<Rc<[Id]>>,
    /// Every inequality that has been verified.
    pub proved: Vec<(Site, Goal, &'c Proof)>,
    site: Site,
    obligation: Option<Obligation>,
    read: HashMap<&'c str, Id>,
    effects: HashMap<Place, Rc<Effects>>,
}

impl<'c> Context<'c> {
    pub fn new(program: &'c Program, flow: &'c Flow<'c>, terms: Terms) -> Self {
        let (table, support, proved, read, effects) = Default::default();
        Context { program, flow, terms, table, support, proved, site: Site::Program, obligation: None, read, effects }
    }

    /// Runs a check, and attributes its failure to `site`.
    pub fn at<T>(&mut self, site: Site, check: impl FnOnce(&mut Self) -> Checked<T>) -> Result<T, CheckError> {
        self.site = site;
        check(self).map_err(|reason| CheckError { site, obligation: self.obligation, reason })
    }

    /// Reads a term of the certificate.
    pub fn term(&mut self, Term(text): &'c Term) -> Checked<Id> {
        self.terms.budget().earn(text);
        if let Some(&term) = self.read.get(&text[..]) {
            return Ok(term);
        }
        let expression = Expr::parse_term(text).map_err(|error| Reason::syntax(text, error))?;
        let term = self.terms.translate(&expression, &self.table)?;
        self.read.insert(text, term);
        Ok(term)
    }

    /// The term of an expression of the program or the claim.
    pub fn expression(&mut self, expression: &Expr) -> Checked<Id> {
        self.terms.translate(expression, &[])
    }

    pub fn effects(&mut self, place: Place) -> Checked<Rc<Effects>> {
        if !self.effects.contains_key(&place) {
            let (effects, read) = self.flow.effects(place);
            self.terms.budget().spend(read)?;
            self.effects.insert(place, effects.into());
        }
        Ok(self.effects[&place].clone())
    }

    /// The goal `Γ(point) ⊢ low ≤ high`.
    pub fn goal(&self, obligation: Obligation, point: Point, low: Id, high: Id) -> Goal {
        let facts = self.support[point.0].clone();
        Goal { obligation, facts, given: Condition::Constant(true), low, high }
    }

    /// The goal `Γ(point) ⊢ 0 ≤ term`.
    pub fn non_negative(&self, obligation: Obligation, point: Point, term: Id) -> Goal {
        self.goal(obligation, point, self.terms.zero, term)
    }

    /// Verifies each goal by the proof in the same position.
    pub fn discharge(&mut self, goals: Vec<Goal>, proofs: &'c [Proof]) -> Checked {
        ensure(goals.len() == proofs.len(), Reason::ProofCount(goals.len()))?;
        for (goal, proof) in goals.into_iter().zip(proofs) {
            self.obligation = Some(goal.obligation);
            self.verify(&goal, proof)?;
            self.obligation = None;
            self.proved.push((self.site, goal, proof));
        }
        Ok(())
    }
}
