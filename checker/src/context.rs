//! The state of one check, which the rules share.

use crate::algebra::{Id, Terms};
use crate::error::{CheckError, Checked, Fault, Mismatch, Obligation, Reason, Site, ensure};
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
    pub fn new(program: &'c Program, flow: &'c Flow<'c>) -> Self {
        Context {
            program,
            flow,
            terms: Terms::new(program.rational_variables().clone()).expect("0 and 1 are within the limits"),
            table: Vec::new(),
            support: Vec::new(),
            proved: Vec::new(),
            site: Site::Program,
            obligation: None,
            read: HashMap::new(),
            effects: HashMap::new(),
        }
    }

    /// Runs a check, and attributes its failure to `site`.
    pub fn at<T>(&mut self, site: Site, check: impl FnOnce(&mut Self) -> Checked<T>) -> Result<T, CheckError> {
        self.site = site;
        check(self).map_err(|Fault { reason, differing }| {
            let show = |[found, required]: [Id; 2]| Mismatch {
                found: self.terms.display(found),
                required: self.terms.display(required),
            };
            CheckError {
                site,
                part: None,
                obligation: self.obligation,
                reason,
                mismatch: differing.map(show).map(Box::new),
            }
        })
    }

    /// Parses a term of the certificate.
    pub fn parse(&self, Term(text): &Term) -> Checked<Expr> {
        Ok(Expr::parse_term(text).map_err(|error| Reason::syntax(text, error))?)
    }

    /// Reads a term of the certificate.
    pub fn term(&mut self, written @ Term(text): &'c Term) -> Checked<Id> {
        self.terms.budget().earn(text);
        if let Some(&term) = self.read.get(&text[..]) {
            return Ok(term);
        }
        let expression = self.parse(written)?;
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

    /// Whether the goal holds by its very shape, and so is verified with no proof.
    pub fn is_evident(&mut self, obligation: Obligation, low: Id, high: Id) -> Checked<bool> {
        static NO_PROOF: Proof = Proof(Vec::new());
        let gap = self.terms.minus(high, low)?;
        let evident = self.terms.evidently_non_negative(gap)?;
        if evident {
            let goal = Goal { obligation, facts: Rc::default(), given: Condition::Constant(true), low, high };
            self.proved.push((self.site, goal, &NO_PROOF));
        }
        Ok(evident)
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
