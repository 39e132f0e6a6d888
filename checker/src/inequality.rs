//! Verifying inequalities: case splits, lemmas, and multipliers at the leaves.

use crate::algebra::{Facts, Id, Number};
use crate::context::{Context, Goal};
use crate::error::{Checked, Reason, ensure};
use tickproof_certificate::{Product, Proof, ProofNode};

/// A subtree that is still to come: it must show `goal ≥ 0`.
struct Open {
    goal: Id,
    /// How many of the assumptions made so far it inherits.
    depth: usize,
    /// Its own assumption.
    assumed: Option<Id>,
}

impl<'c> Context<'c> {
    pub fn verify(&mut self, goal: &Goal, Proof(nodes): &'c Proof) -> Checked {
        let mut facts = Facts::default();
        for &fact in goal.facts.iter() {
            self.terms.budget().spend(1)?;
            facts.assume(&mut self.terms, fact)?;
        }
        let gap = self.terms.minus(goal.high, goal.low)?;
        let goal = self.terms.guard(&goal.given, true, gap, &[])?;
        let mut open = vec![Open { goal, depth: facts.depth(), assumed: None }];
        for node in nodes {
            let Open { goal, depth, assumed } = open.pop().ok_or(Reason::SurplusCase)?;
            facts.rewind(depth);
            if let Some(fact) = assumed {
                facts.assume(&mut self.terms, fact)?;
            }
            let case = |goal, assumed| Open { goal, depth: facts.depth(), assumed };
            match node {
                ProofNode::Split(test) => {
                    let (test, goal) = (self.term(test)?, self.terms.resolve(goal, &facts)?);
                    let complement = self.terms.complement(test)?;
                    open.extend([case(goal, Some(complement)), case(goal, Some(test))]);
                }
                ProofNode::Lemma(lemma) => {
                    let lemma = self.term(lemma)?;
                    open.extend([case(goal, Some(lemma)), case(lemma, None)]);
                }
                ProofNode::Sum(products) => {
                    let sum = self.non_negative_sum(products, &facts)?;
                    ensure(self.terms.resolve(goal, &facts)? == sum, Reason::NotIdentical)?;
                }
                ProofNode::Absurd(products) => {
                    let sum = self.non_negative_sum(products, &facts)?;
                    let negative = self.terms.as_constant(sum).is_some_and(|c| c.is_negative());
                    ensure(negative, Reason::NotAbsurd)?;
                }
                _ => return Err(Reason::Version),
            }
        }
        ensure(open.is_empty(), Reason::MissingCase)
    }

    /// The products' sum, resolved, once each product is seen to be at least 0 in this case.
    fn non_negative_sum(&mut self, products: &'c [Product], facts: &Facts) -> Checked<Id> {
        let mut summands = Vec::new();
        for product in products {
            let weight = self.term(&product.weight)?;
            let mut safe = self.terms.evidently_non_negative(weight)?;
            let mut factors = vec![weight];
            for fact in &product.facts {
                let fact = self.term(fact)?;
                ensure(facts.knows(&mut self.terms, fact)?, Reason::UnknownFact)?;
                if !safe {
                    // A fact that is also at most 0 makes the product 0, whatever the weight.
                    let negated = self.terms.minus(self.terms.zero, fact)?;
                    safe = facts.knows(&mut self.terms, negated)?;
                }
                factors.push(fact);
            }
            ensure(safe, Reason::NegativeWeight)?;
            summands.push((Number::ONE, factors));
        }
        let sum = self.terms.sum(summands)?;
        Ok(self.terms.resolve(sum, facts)?)
    }
}
