//! Proofs of inequalities without unknowns: a tree of cases with multipliers at its leaves.

use super::guesses::guessed_test;
use super::handelman::{Chart, relevant};
use super::multipliers::{combination, contradiction};
use super::{Node, Product, next_test};
use crate::algebra::{Monomial, Poly, Q, Test};
use crate::linear::Region;
use crate::work;

/// How many splits on tests that the goal does not suggest may lie on one path.
const GUESSES: usize = 4;

/// A sum of more independent parts than this is first tried part by part.
const FEW_TERMS: usize = 4;

#[derive(Default)]
pub struct Prover<'g> {
    /// The template that the goal is an instance of. Its cases and its degree are known to suffice.
    template: Option<&'g Poly>,
    nodes: Vec<Node>,
}

impl<'g> Prover<'g> {
    pub fn guided_by(template: &'g Poly) -> Self {
        Prover { template: Some(template), nodes: Vec::new() }
    }

    /// A proof that the goal is non-negative throughout the region.
    pub fn prove(mut self, goal: &Poly, region: &Region) -> Option<Vec<Node>> {
        if region.is_nowhere() && !goal.is_evident() {
            return Some(vec![Node::Absurd(vec![Product {
                weight: Poly::one(),
                facts: vec![Test::never().margin()],
            }])]);
        }
        if goal.terms().len() > FEW_TERMS && self.template.is_none() && !goal.is_evident() {
            let parts = goal.independent_parts();
            if let Some(proof) = (parts.len() > FEW_TERMS).then(|| Prover::prove_by_parts(&parts, region)).flatten() {
                return Some(proof);
            }
        }
        self.case(goal, region, GUESSES)?;
        work::check().ok().map(|()| self.nodes)
    }

    /// A proof that the parts' sum is non-negative, from a lemma for each. Their cases add up
    /// instead of multiplying.
    pub fn prove_by_parts(parts: &[Poly], region: &Region) -> Option<Vec<Node>> {
        let parts: Vec<_> = parts.iter().filter(|part| !part.is_zero()).collect();
        if let [only] = parts[..] {
            return Prover::default().prove(only, region);
        }
        let (evident, others): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.is_evident());
        let (mut nodes, mut products) = (Vec::new(), Vec::new());
        products.extend(
            (!evident.is_empty()).then(|| Product { weight: evident.into_iter().cloned().sum(), facts: Vec::new() }),
        );
        for part in others {
            nodes.push(Node::Lemma(part.clone()));
            nodes.extend(Prover::default().prove(part, region)?);
            products.push(Product { weight: Poly::one(), facts: vec![part.clone()] });
        }
        nodes.push(Node::Sum(products));
        Some(nodes)
    }

    fn case(&mut self, goal: &Poly, region: &Region, guesses: usize) -> Option<()> {
        work::check().ok()?;
        let goal = region.resolve(goal);
        if goal.is_evident() {
            let products = (!goal.is_zero()).then(|| Product { weight: goal, facts: Vec::new() });
            self.nodes.push(Node::Sum(products.into_iter().collect()));
            return Some(());
        }
        let (test, guesses) = match next_test(&goal, &|guarded| !guarded.evident) {
            Some(test) => (test, guesses),
            None => match self.leaf(&goal, region, Chart::new) {
                Ok(products) => return self.close(Node::Sum, products, region),
                Err(culprit) => match self.suggested_test(&goal, &culprit, region) {
                    Some(test) => (test, guesses),
                    None if self.last_resort(&goal, region).is_some() => return Some(()),
                    None => (guessed_test(&goal, region)?, guesses.checked_sub(1)?),
                },
            },
        };
        self.nodes.push(Node::Split(test.margin()));
        for side in [test.clone(), test.negated()] {
            match region.meet(&side) {
                Some(side) => self.case(&goal, &side, guesses)?,
                None => self.nodes.push(Node::Absurd(contradiction(&region.and(&side).about(&side.form.variables()))?)),
            }
        }
        Some(())
    }

    /// The goal as a sum of products, with its guarded terms opaque; or the ones that prevent it.
    fn leaf(&self, goal: &Poly, region: &Region, chart: fn(&Region, bool) -> Chart) -> Result<Vec<Product>, Monomial> {
        let mut all = Vec::new();
        for (opaque, part) in goal.group_by(|factor| factor.guarded().is_some()) {
            if part.is_evident() {
                all.push(Product { weight: &part * &opaque.into(), facts: Vec::new() });
                continue;
            }
            let degree = part.degree();
            let highest = self
                .template
                .filter(|_| opaque.is_empty())
                .map_or(degree, |template| template.degree().clamp(degree, degree + 2));
            let facts = relevant(region, &part);
            let products = (degree..=highest)
                .find_map(|degree| combination(&part, &chart(&facts, degree > 1), degree))
                .ok_or(opaque.clone())?;
            let opaque = Poly::from(opaque);
            all.extend(
                products.into_iter().map(|Product { weight, facts }| Product { weight: &weight * &opaque, facts }),
            );
        }
        Ok(all)
    }

    /// Ends a case with a leaf, after a lemma for each of its facts that the region lacks.
    fn close(&mut self, leaf: fn(Vec<Product>) -> Node, products: Vec<Product>, region: &Region) -> Option<()> {
        let mut known = region.clone();
        for fact in products.iter().flat_map(|product| &product.facts).filter(|fact| !fact.is_linear()) {
            if known.decide(&Test::new(fact)) != Some(true) {
                known.assume(&Test::new(fact));
                self.nodes.push(Node::Lemma(fact.clone()));
                self.nodes.extend(Prover::default().prove(fact, &Region::default())?);
            }
        }
        self.nodes.push(leaf(products));
        Some(())
    }

    /// Ends a case that takes products of its facts to be seen empty, or whose template has used gaps.
    fn last_resort(&mut self, goal: &Poly, region: &Region) -> Option<()> {
        let curved = region.intervals().iter().map(|interval| &interval.form).filter(|form| !form.is_linear());
        let degree = curved.clone().chain(self.template).map(Poly::degree).max()?;
        let facts = region.about(&curved.flat_map(Poly::variables).collect());
        if let Some(products) = combination(&Q::from(-1).into(), &Chart::new(&facts, true), degree) {
            return self.close(Node::Absurd, products, region);
        }
        let products = self
            .template
            .and_then(|_| self.leaf(goal, region, |facts, lean| Chart::new(facts, lean).with_gaps()).ok())?;
        self.close(Node::Sum, products, region)
    }

    fn suggested_test(&self, goal: &Poly, culprit: &Monomial, region: &Region) -> Option<Test> {
        let any = |poly: &Poly| next_test(poly, &|_| true);
        any(&culprit.clone().into())
            .or_else(|| any(goal))
            .or_else(|| region.resolve(self.template?).tests().into_iter().next())
    }
}
