//! Proofs of inequalities without unknowns: a tree of cases with multipliers at its leaves.

use super::handelman::{Chart, relevant};
use super::next_test;
use crate::algebra::{Factor, Monomial, Poly, Q, Test, Var};
use crate::linear::{Affine, LinearProgram, Region, Spread};
use crate::work;

/// A node of a proof, in the certificate's prefix order.
#[derive(Clone, Debug)]
pub enum Node {
    Split(Poly),
    Lemma(Poly),
    Sum(Vec<Product>),
    Absurd(Vec<Product>),
}

#[derive(Clone, Debug)]
pub struct Product {
    pub weight: Poly,
    pub facts: Vec<Poly>,
}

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

/// A split that may help a plain goal: on the goal itself, which rounds it; on a variable's sign;
/// or between two of a variable's values, which uses that there is no integer between them.
fn guessed_test(goal: &Poly, region: &Region) -> Option<Test> {
    let facts = region.about(&goal.variables());
    let spreads = [Spread::Corner, Spread::Large(0), Spread::Mixed(0), Spread::Mixed(1)];
    if facts.samples(&spreads, 1).iter().any(|sample| sample.of(goal).is_negative()) {
        return None;
    }
    let own = Test::new(goal);
    if !own.form.is_zero() && region.decide(&own).is_none() && region.entails(&own) {
        return Some(own);
    }
    let curved = region.intervals().iter().filter(|interval| !interval.form.is_linear()).map(|interval| &interval.form);
    let repeated = |poly: &Poly| -> Vec<Var> {
        poly.terms()
            .iter()
            .filter(|term| term.0.len() > 1)
            .flat_map(|term| &term.0)
            .flat_map(Factor::variables)
            .copied()
            .collect()
    };
    let mut candidates = Vec::new();
    for variable in [goal].into_iter().chain(curved).flat_map(repeated) {
        let x = Poly::from(variable);
        candidates.extend(match facts.range(&x) {
            (None, None) => Some((0, x)),
            (Some(low), Some(high)) => {
                (low < high).then(|| (2, &x - &(&(&(&low + &high) + &Q::ONE) / &Q::from(2)).into()))
            }
            (Some(low), None) => Some((3, &x - &(&low + &Q::ONE).max(Q::ZERO).into())),
            (None, Some(high)) => Some((3, &x - &high.min(Q::ONE).into())),
        });
    }
    candidates.extend(vertex(goal).map(|margin| (-1, margin)));
    candidates.sort_by_key(|(rank, _)| *rank);
    candidates
        .iter()
        .map(|(_, margin)| Test::new(margin))
        .find(|test| !test.form.is_zero() && region.decide(test).is_none())
}

/// For a quadratic with a positive square, the derivative by that variable: the goal is then a
/// multiple of the derivative's square plus a quadratic in the other variables.
fn vertex(goal: &Poly) -> Option<Poly> {
    let (square, _) =
        goal.terms().iter().find(|(m, c)| goal.degree() == 2 && m.len() == 2 && m[0] == m[1] && c.is_positive())?;
    let x = *square[0].variables().first()?;
    Some(&goal.substitute(x, &Poly::from(x).shift(1)) - &goal.substitute(x, &Poly::from(x).shift(-1)))
}

fn contradiction(region: &Region) -> Option<Vec<Product>> {
    let margins = region.clone().essential(&Default::default()).margins();
    let mut program = LinearProgram::default();
    let multipliers: Vec<Poly> =
        margins.iter().map(|_| Factor::Unknown(program.non_negative_unknown()).into()).collect();
    let sum: Poly = margins.iter().zip(&multipliers).map(|(margin, multiplier)| margin * multiplier).sum();
    for row in sum.shift(1).group_by(|factor| matches!(factor, Factor::Var(_))).values() {
        program.require_zero(Affine::new(row)?);
    }
    let values = program.minimise(Affine::new(&Poly::zero())?)?;
    let used = margins.into_iter().zip(values).filter(|(_, value)| !value.is_zero());
    Some(used.map(|(fact, value)| Product { weight: value.into(), facts: vec![fact] }).collect())
}

/// A plain polynomial as a sum of products of the chart's facts.
fn combination(goal: &Poly, chart: &Chart, degree: usize) -> Option<Vec<Product>> {
    let (mut rest, mut products) = (chart.express(goal), Vec::new());
    if !chart.is_termwise_non_negative(&rest) {
        let mut program = LinearProgram::default();
        let generators = chart.generators(degree, &mut program);
        chart.constrain(&rest, &generators, &mut program);
        let values = program.minimise(Affine::new(&Poly::zero())?)?;
        for (generator, value) in generators.into_iter().zip(values).filter(|(_, value)| !value.is_zero()) {
            rest = &rest - &generator.value.scale(&value);
            products.push(Product { weight: value.into(), facts: generator.facts });
        }
    }
    let facts: Vec<_> = chart.coordinates.iter().map(|(name, coordinate)| (*name, coordinate.fact.clone())).collect();
    for (name, coordinate) in chart.coordinates.iter().filter(|(_, coordinate)| coordinate.is_zero) {
        let (multiple, remainder) = rest.divide(&Poly::from(*name), *name);
        if !multiple.is_zero() {
            products.push(Product { weight: multiple.substitute_all(&facts), facts: vec![coordinate.fact.clone()] });
        }
        rest = remainder;
    }
    for (monomial, weight) in rest.group_by(|factor| chart.coordinate(factor).is_some()) {
        let facts = monomial.iter().filter_map(|factor| Some(chart.coordinate(factor)?.fact.clone()));
        products.push(Product { weight, facts: facts.collect() });
    }
    Some(products)
}
