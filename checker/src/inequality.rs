//! Verifying inequalities: case splits, lemmas, laws, and multipliers at the leaves.

use crate::algebra::{Facts, Id, Number};
use crate::context::{Context, Goal};
use crate::error::{Checked, Reason, ensure, ensure_identical};
use smallvec::{SmallVec, smallvec};
use tickproof_certificate::syntax::{Comparison, Expr};
use tickproof_certificate::{Law, Product, Proof, ProofNode, Term};

/// The work of reading one law from its table.
const LAW_WORK: usize = 200;

type Assumed = SmallVec<[Id; 2]>;

/// A subtree that is still to come: it must show `goal ≥ 0`.
struct Open {
    goal: Id,
    /// How many of the assumptions made so far it inherits.
    depth: usize,
    /// Its own assumptions.
    assumed: Assumed,
}

impl Open {
    fn new(goal: Id, facts: &Facts, assumed: Assumed) -> Self {
        Open { goal, depth: facts.depth(), assumed }
    }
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
        // The next subtree is the last of these.
        let mut open = vec![Open::new(goal, &facts, smallvec![])];
        for node in nodes {
            let Open { goal, depth, assumed } = open.pop().ok_or(Reason::SurplusCase)?;
            facts.rewind(depth);
            for fact in assumed {
                facts.assume(&mut self.terms, fact)?;
            }
            match node {
                ProofNode::Split(test) => open.extend(self.split(test, goal, &facts)?),
                ProofNode::Lemma(lemma) => {
                    let lemma = self.term(lemma)?;
                    open.push(Open::new(goal, &facts, smallvec![lemma]));
                    open.push(Open::new(lemma, &facts, smallvec![]));
                }
                ProofNode::Law { name, arguments } => open.extend(self.law(*name, arguments, goal, &facts)?),
                ProofNode::Replace { atom, by } => open.push(self.replace(atom, by, goal, &facts)?),
                ProofNode::Sum(products) => {
                    let sum = self.non_negative_sum(products, &facts)?;
                    ensure_identical(sum, self.terms.resolve(goal, &facts)?, Reason::NotIdentical)?;
                }
                ProofNode::Absurd(products) => {
                    let sum = self.non_negative_sum(products, &facts)?;
                    let negative = self.terms.as_constant(sum).is_some_and(|value| value.is_negative());
                    ensure(negative, Reason::NotAbsurd)?;
                }
                ProofNode::Range { .. } | ProofNode::Table { .. } => return Err(Reason::MisplacedNode.into()),
            }
        }
        ensure(open.is_empty(), Reason::MissingCase)
    }

    /// The cases `test < 0` and `test ≥ 0`.
    fn split(&mut self, test: &'c Term, goal: Id, facts: &Facts) -> Checked<[Open; 2]> {
        let test = self.term(test)?;
        let goal = self.terms.resolve(goal, facts)?;
        let mut below: Assumed = smallvec![self.terms.complement(test)?];
        if !self.terms.is_discrete(test) {
            // The complement then says only that the test fails, and is of no use in a sum.
            below.push(self.terms.negative(test)?);
        }
        Ok([Open::new(goal, facts, below), Open::new(goal, facts, smallvec![test])])
    }

    /// The goal under the law's conclusions, and then the law's conditions from the last to the first.
    fn law(&mut self, law: Law, arguments: &'c [Term], goal: Id, facts: &Facts) -> Checked<Vec<Open>> {
        self.terms.budget().spend(LAW_WORK)?;
        let law = law.statement();
        ensure(arguments.len() == law.integers.len(), Reason::ArgumentCount(law.integers.len()))?;
        let arguments = arguments.iter().map(|argument| self.term(argument)).collect::<Checked<Vec<_>>>()?;
        for (&argument, must_be_integer) in arguments.iter().zip(law.integers) {
            ensure(!must_be_integer || self.terms.is_integer(argument), Reason::NotInteger)?;
        }
        let mut open = vec![Open::new(goal, facts, self.margins(&law.conclusions, &arguments)?)];
        for condition in self.margins(&law.conditions, &arguments)?.into_iter().rev() {
            open.push(Open::new(condition, facts, smallvec![]));
        }
        Ok(open)
    }

    /// Terms that are all at least 0 exactly where the comparisons hold.
    fn margins(&mut self, comparisons: &[(Expr, Comparison, Expr)], arguments: &[Id]) -> Checked<Assumed> {
        let mut margins = Assumed::new();
        for (left, comparison, right) in comparisons {
            let left = self.terms.translate(left, arguments)?;
            let right = self.terms.translate(right, arguments)?;
            let excess = self.terms.minus(left, right)?;
            let lack = self.terms.minus(right, left)?;
            match comparison {
                Comparison::AtLeast => margins.push(excess),
                Comparison::AtMost => margins.push(lack),
                Comparison::Less => margins.push(self.terms.complement(excess)?),
                Comparison::Greater => margins.push(self.terms.complement(lack)?),
                Comparison::Equal => margins.extend([excess, lack]),
                Comparison::Unequal => unreachable!("no law has `!=`"),
            }
        }
        Ok(margins)
    }

    /// The goal with a term in place of an atom that is known to equal it.
    fn replace(&mut self, atom: &'c Term, by: &'c Term, goal: Id, facts: &Facts) -> Checked<Open> {
        let atom = self.term(atom)?;
        let by = self.term(by)?;
        ensure(self.terms.atom(atom).is_some(), Reason::NotAnAtom)?;
        for gap in [self.terms.minus(atom, by)?, self.terms.minus(by, atom)?] {
            ensure(facts.knows(&mut self.terms, gap)?, Reason::UnknownFact)?;
        }
        Ok(Open::new(self.terms.replace(goal, [(atom, by)])?, facts, smallvec![]))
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
                    let negated = self.terms.negative(fact)?;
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
