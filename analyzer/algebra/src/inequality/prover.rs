//! Proofs of inequalities without unknowns: a tree of cases with multipliers at its leaves.

use super::guesses::guessed_test;
use super::handelman::{Chart, relevant};
use super::laws::{self, Reduction, Renaming};
use super::multipliers::combination;
use super::refutation::{linear_refutation, strict_refutation};
use super::squares::{decompositions, positive_minimum};
use super::{Node, Product, next_test};
use crate::budget::work;
use crate::linear::{Region, Spread};
use crate::terms::{Function, Monomial, Poly, Q, Test};

/// How many splits on tests that the goal does not suggest may lie on one path.
const GUESSES: usize = 4;

/// A sum of more independent parts than this is first tried part by part.
const FEW_TERMS: usize = 4;

/// The work for a law's condition, or for showing that a test needs no split.
const SIDE_WORK: u64 = 60_000;

/// How deeply the conditions of laws may need laws themselves.
const MOST_NESTING: usize = 2;

/// The search for one proof.
#[derive(Default)]
pub struct Prover<'g> {
    /// The template that the goal is an instance of. Its cases and its degree are known to suffice.
    template: Option<&'g Poly>,
    /// Whether some variables stand for applications, with the laws' facts in the region.
    is_reduced: bool,
    /// The number of laws whose condition this proof is part of.
    nesting: usize,
    /// The tests that lemmas have shown in the present case. The checker resolves guards by them, but they
    /// stay out of the region, where they would multiply the products.
    settled: Vec<Test>,
    nodes: Vec<Node>,
}

impl<'g> Prover<'g> {
    /// A prover for an instance of this template.
    pub fn guided_by(template: &'g Poly) -> Self {
        Prover { template: Some(template), ..Prover::default() }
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
        let goal = self.resolve(goal, region);
        if goal.is_evident() {
            let products = (!goal.is_zero()).then(|| Product { weight: goal, facts: Vec::new() });
            self.nodes.push(Node::Sum(products.into_iter().collect()));
            return Some(());
        }
        if let Some(implication) = region.due_implication() {
            self.nodes.push(Node::Lemma(implication.conclusion.margin()));
            self.nodes.push(Node::Sum(vec![Product::of([implication.margin()])]));
            return self.side(&goal, &implication.conclusion, region, guesses);
        }
        let (test, guesses) = match next_test(&goal, &|guarded| !guarded.evident || guarded.has_applications) {
            Some(test) => match self.settle(&test, &goal, region) {
                Some((truth, proof)) => {
                    // In an empty case the lemma may contradict a split, by which the checker has yet to
                    // resolve its goal. So it is handed the resolved goal first.
                    self.nodes.extend([Node::Lemma(goal.clone()), Node::Lemma(truth.margin())]);
                    self.nodes.extend(proof);
                    self.settled.push(truth);
                    self.case(&goal, region, guesses)?;
                    self.settled.pop();
                    self.nodes.push(Node::Sum(vec![Product::of([goal])]));
                    return Some(());
                }
                None => (test, guesses),
            },
            // The case must be empty. The goal, as a lemma, would contradict a split that has resolved it.
            None if goal.as_constant().is_none() && is_denied(&goal, region) && laws::are_needed(&goal, region) => {
                let never = Test::never().margin();
                self.nodes.push(Node::Lemma(never.clone()));
                self.case(&never, &region.about(&goal.variables()), guesses)?;
                self.nodes.push(Node::Absurd(vec![Product::of([never])]));
                return Some(());
            }
            None if laws::are_needed(&goal, region) => match self.by_laws(&goal, region) {
                Ok(()) => return Some(()),
                Err(test) => match test.or_else(|| self.suggested_test(&goal, &Monomial::new(), region)) {
                    Some(test) => (test, guesses),
                    None => {
                        let test = laws::vanishing_test(&goal, region).or_else(|| flag_test(&goal, region))?;
                        (test, guesses.checked_sub(1)?)
                    }
                },
            },
            None => match self.leaf(&goal, region, Chart::new) {
                Ok(products) => return self.close(Node::Sum, products, region),
                Err(culprit) => match self.suggested_test(&goal, &culprit, region) {
                    Some(test) => (test, guesses),
                    None if self.by_squares(&goal, region).is_some() => return Some(()),
                    None if self.last_resort(&goal, region).is_some() => return Some(()),
                    None if self.by_contradiction(&goal, region).is_some() => return Some(()),
                    None => (guessed_test(&goal, region)?, guesses.checked_sub(1)?),
                },
            },
        };
        self.nodes.push(Node::Split(test.margin()));
        for side in [test.clone(), test.negated()] {
            self.side(&goal, &side, region, guesses)?;
        }
        Some(())
    }

    /// The goal without the guards that are decided here. Removing one can bring back one that was settled before.
    fn resolve(&self, goal: &Poly, region: &Region) -> Poly {
        if self.settled.is_empty() {
            return region.resolve(goal);
        }
        goal.resolve(|test| region.decide(test).or_else(|| self.settled.iter().find_map(|known| known.decide(test))))
    }

    /// One side of a split.
    fn side(&mut self, goal: &Poly, test: &Test, region: &Region, guesses: usize) -> Option<()> {
        match region.meet(test) {
            Some(side) => self.case(goal, &side, guesses)?,
            None => self.nodes.extend(linear_refutation(&region.and(test).about(&test.form.variables()))?),
        }
        Some(())
    }

    /// Ends a case that has applications. On failure, there may be a test that the laws need decided.
    fn by_laws(&mut self, goal: &Poly, region: &Region) -> Result<(), Option<Test>> {
        let nested = Prover { nesting: self.nesting, ..Prover::default() };
        let condition = |margin: &Poly, region: &Region| nested.condition(margin, region);
        let reduced = match laws::reduce(goal, region, &condition) {
            Reduction::Split(test) => return Err(Some(test)),
            Reduction::Reduced(reduced) => reduced,
        };
        let quickly = |facts: &Region| work::attempt(SIDE_WORK, || Prover::prove_renamed(&reduced.goal, facts)).ok()?;
        let proof = fewer_facts(&reduced.region).iter().find_map(quickly);
        let proof = proof.or_else(|| Prover::prove_renamed(&reduced.goal, &reduced.region)).ok_or(None)?;
        self.nodes.extend(reduced.before.into_iter().chain(proof).chain(reduced.after.into_iter().rev()));
        Ok(())
    }

    /// A proof that takes the applications for indeterminates.
    fn prove_renamed(goal: &Poly, region: &Region) -> Option<Vec<Node>> {
        let renaming = Renaming::new(goal, region);
        let (goal, region) = (renaming.term(goal), renaming.region(region));
        let proof = match !goal.is_evident() && !region.is_nowhere() && region.is_contradictory(&region.variables()) {
            true => linear_refutation(&region),
            false => Prover { is_reduced: true, ..Prover::default() }.prove(&goal, &region),
        };
        Some(renaming.restore(proof?))
    }

    /// A quick proof of a law's condition, from the facts that the laws have given so far.
    pub(super) fn condition(&self, margin: &Poly, region: &Region) -> Option<Vec<Node>> {
        let test = Test::new(margin);
        if margin.is_evident() {
            return Prover::default().prove(margin, region);
        }
        if test.form.is_zero() {
            return None;
        }
        if let Some(holds) = region.decide(&test) {
            return holds.then(|| vec![Node::Sum(vec![Product::of([margin.clone()])])]);
        }
        let (mut facts, term) = (region.about(&margin.variables()), test.strict_margin().unwrap_or(margin.clone()));
        let divides = term.applications().iter().any(|atom| atom.function == Function::Reciprocal);
        let is_curved = divides || term.degree() > 1 || term.has_applications() && facts.degree() > 1;
        let is_entailed = facts.entails(&test);
        if !is_entailed && (!is_curved || is_refuted(&test, &facts)) {
            return None;
        }
        let proof = work::attempt(SIDE_WORK, || {
            if is_entailed || !divides || self.nesting >= MOST_NESTING {
                return Prover::prove_renamed(margin, &facts);
            }
            facts.retain(|interval| !interval.form.has_applications());
            Prover { nesting: self.nesting + 1, ..Prover::default() }.prove_test(&test, margin, &facts)
        });
        proof.ok()?
    }

    /// The side of a test that holds throughout, with its proof, where linear reasoning would not see
    /// that the other is empty. A coin's probability is mostly between 0 and 1 for such a reason.
    pub(super) fn settle(&self, test: &Test, goal: &Poly, region: &Region) -> Option<(Test, Vec<Node>)> {
        let is_hard = laws::are_needed(&test.form, region) || !test.form.is_linear() && goal.has_applications();
        let facts = is_hard.then(|| region.about(&test.form.variables()))?;
        [test.clone(), test.negated()].into_iter().filter(|side| !is_refuted(side, &facts)).find_map(|side| {
            let prover = Prover { nesting: self.nesting, ..Prover::default() };
            let proof = work::attempt(SIDE_WORK, || prover.prove_test(&side, &side.margin(), &facts)).ok()??;
            Some((side, proof))
        })
    }

    /// A proof of `margin`, which is the test's up to a factor. A strict test holds where its opposite is absurd.
    fn prove_test(mut self, test: &Test, margin: &Poly, region: &Region) -> Option<Vec<Node>> {
        if test.strict_margin().is_none() {
            return self.prove(margin, region);
        }
        let opposite = test.negated();
        // The checker may have resolved the goal by a fact that the region lacks, so this case must not rest on it.
        let never = Test::never().margin();
        self.nodes.extend([Node::Split(opposite.margin()), Node::Lemma(never.clone())]);
        self.side(&never, &opposite, region, GUESSES)?;
        self.nodes.push(Node::Absurd(vec![Product::of([never])]));
        self.nodes.push(Node::Sum(vec![Product::of([margin.clone()])]));
        Some(self.nodes)
    }

    /// Ends a case with a square or a fact taken out of its goal.
    fn by_squares(&mut self, goal: &Poly, region: &Region) -> Option<()> {
        let facts = (goal.is_plain() && goal.degree() > 1).then(|| region.about(&goal.variables()))?;
        let is_plausible = |part: &Poly| {
            part.as_constant().map_or_else(|| !is_refuted(&Test::new(part), &facts), |c| !c.is_negative())
        };
        let mut ways = decompositions(goal, &facts).into_iter();
        let way = ways.find(|way| is_plausible(&way.weight) && is_plausible(&way.rest))?;
        let prove = |part: &Poly| Prover { is_reduced: self.is_reduced, ..Prover::default() }.prove(part, region);
        let proof = work::attempt(SIDE_WORK, || way.proof(prove)).ok()??;
        // The square may contradict a split by which the checker resolves its goal, so it stays inside a lemma.
        let own = Test::new(goal);
        let ending = match region.decide(&own) {
            Some(false) => linear_refutation(&region.and(&own).about(&goal.variables()))?,
            _ => vec![Node::Sum(vec![Product::of([goal.clone()])])],
        };
        self.nodes.extend([Node::Lemma(goal.clone())].into_iter().chain(proof).chain(ending));
        Some(())
    }

    /// Ends a reduced case by refuting the goal's opposite. That can be multiplied by the facts,
    /// which a quotient's sign needs, for example.
    fn by_contradiction(&mut self, goal: &Poly, region: &Region) -> Option<()> {
        let own = Test::new(goal);
        (self.is_reduced && !own.form.is_zero()).then_some(())?;
        let facts = region.about(&goal.variables());
        (!is_refuted(&own, &facts)).then_some(())?;
        let mut refuter = Prover::default();
        refuter.last_resort(&Q::from(-1).into(), &facts.and(&own.negated()))?;
        self.nodes.extend([Node::Split(own.margin()), Node::Sum(vec![Product::of([goal.clone()])])]);
        self.nodes.extend(refuter.nodes);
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
            let highest = if self.is_reduced { highest.max(facts.degree()) } else { highest };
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
        for fact in facts.closure().margins().into_iter().filter(Poly::is_plain) {
            if let Some(least) = positive_minimum(&-&fact) {
                let squares = &-&fact - &least.into();
                let proof = Prover::default().prove(&squares, &Region::default())?;
                let absurd = Node::Absurd(vec![Product::of([fact]), Product::of([squares.clone()])]);
                self.nodes.extend([Node::Lemma(squares)].into_iter().chain(proof).chain([absurd]));
                return Some(());
            }
        }
        if let Some(proof) = strict_refutation(&facts) {
            self.nodes.extend(proof);
            return Some(());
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
            .or_else(|| region.open_premise())
    }
}

/// A test of a variable with two values that multiplies an application.
fn flag_test(goal: &Poly, region: &Region) -> Option<Test> {
    let products = goal.terms().iter().filter(|(monomial, _)| monomial.iter().any(|factor| factor.applied().is_some()));
    let variables = products.flat_map(|(monomial, _)| monomial.iter()).filter(|factor| factor.applied().is_none());
    variables.map(|factor| Poly::from(factor.clone())).filter(Poly::is_discrete).find_map(|flag| {
        let (low, high) = region.range(&flag);
        (&high.clone()? - &low?).is_one().then_some(Test::new(&(&flag - &high?.into())))
    })
}

/// Whether the region's bounds on the goal's own form make it negative.
fn is_denied(goal: &Poly, region: &Region) -> bool {
    region.has_applications() && region.decide(&Test::new(goal)) == Some(false)
}

/// Whether a sample store of the region fails the test.
fn is_refuted(test: &Test, region: &Region) -> bool {
    let (spreads, margin) = ([Spread::Corner, Spread::Medium(0), Spread::Mixed(0), Spread::Mixed(1)], test.margin());
    region.samples(&spreads, 1).iter().any(|sample| sample.of(&margin).is_negative())
}

/// Parts of a reduced region to try first, since each of the laws' facts multiplies the products:
/// with only the order among the atoms, and with only their linear facts.
fn fewer_facts(region: &Region) -> Vec<Region> {
    let is_order = |form: &Poly| form.terms().len() > 1 && form.factors().all(|factor| factor.applied().is_some());
    let mut straight = region.clone();
    straight.retain(|interval| interval.form.degree() <= 1 || !interval.form.has_applications());
    let mut ordered = straight.clone();
    ordered.retain(|interval| is_order(&interval.form) || !interval.form.has_applications());
    let mut parts = if ordered.has_applications() { vec![ordered, straight] } else { vec![straight] };
    parts.retain(|part| part != region);
    parts
}
