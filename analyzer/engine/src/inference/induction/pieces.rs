//! The tests that divide a template into pieces, at each level of detail.

use crate::inference::answer::Stop;
use crate::inference::context::Scope;
use crate::inference::cycle::{Cycle, Form};
use crate::inference::generators::{Basis, crossings};
use crate::inference::templates::{
    Detail, Effort, Shape, System, add_branches, add_distinct, add_new_forms, sign_splits, template, value_splits,
    varying_tests, written_tests,
};
use std::cell::OnceCell;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Poly, Sense, Test};
use tickproof_certificate::flow::Point;

/// How many rounds back a test is followed, for as long as it turns into tests on new forms.
const LOOKBACK: usize = 3;
/// With this many tests, following them further would only give more than a template can afford.
const ENOUGH_TESTS: usize = 6;

/// The shape that goes with some splits.
type Shaper<'a> = &'a dyn Fn(Vec<Test>, Detail) -> Shape;

pub(super) struct Pieces<'c> {
    pub cycle: Cycle<'c>,
    pub basis: Basis,
    /// The splits of [`Detail::Branches`], which every further effort starts from.
    branches: OnceCell<Vec<Test>>,
}

/// The post-expectation as what the template must match, and what it passes on as it is.
pub(super) fn varying_and_fixed(cycle: &Cycle, detail: Detail) -> (Poly, Poly) {
    match detail {
        Detail::Additive => (Poly::zero(), cycle.post.clone()),
        // A run that does not get there never pays for it.
        _ if cycle.effects.may_halt || cycle.running.as_constant().is_some() => (cycle.post.clone(), Poly::zero()),
        _ => cycle.post.partition(|monomial, _| cycle.effects.touches(monomial)),
    }
}

impl<'c> Pieces<'c> {
    pub fn new(cycle: Cycle<'c>, basis: Basis) -> Self {
        Pieces { cycle, basis, branches: OnceCell::new() }
    }

    pub fn splits(&self, system: &System, shape: Shaper) -> Result<Vec<Test>, Stop> {
        let (cycle, detail) = (&self.cycle, system.effort.detail);
        let mut splits = if detail <= Detail::Guard { self.at_exits(detail) } else { self.at_branches(system, shape)? };
        let more = match detail {
            Detail::Crossings => crossings(cycle, &splits, Sense::AtLeast),
            Detail::MirroredCrossings => crossings(cycle, &splits, Sense::AtMost),
            Detail::Signs => {
                let signs = sign_splits(&shape(splits.clone(), detail).variables, &cycle.inside);
                add_distinct(&mut splits, signs);
                crossings(cycle, &splits, Sense::AtLeast)
            }
            Detail::States => self.at_values(&shape(splits.clone(), detail)),
            _ => Vec::new(),
        };
        add_distinct(&mut splits, more.into_iter().chain(self.basis.splits.iter().cloned()));
        let refinement = system.refinement.iter().filter(|(place, _)| *place == cycle.question.place);
        add_distinct(&mut splits, refinement.flat_map(|(_, tests)| tests.clone()));
        splits.retain(|test| test.form.variables().is_disjoint(&self.basis.excluded));
        Ok(splits)
    }

    /// The tests of a polynomial that an invariant can split on.
    fn tests_at_head(&self, poly: &Poly) -> Vec<Test> {
        let cycle = &self.cycle;
        let mut tests = varying_tests(&cycle.inside.resolve(poly), cycle.effects);
        tests.retain(|test| test.form.variables().iter().all(|&variable| cycle.model().is_live(cycle.head, variable)));
        tests
    }

    /// The sources' tests, without those that are just the post-expectation's a round earlier.
    fn source_tests(&self) -> Vec<Test> {
        let post = varying_and_fixed(&self.cycle, Detail::Guard).0.tests();
        let tests = self.basis.sources.iter().flat_map(|source| self.tests_at_head(source));
        tests.filter(|test| post.iter().all(|other| other.key != test.key)).collect()
    }

    fn at_exits(&self, detail: Detail) -> Vec<Test> {
        let (cycle, mut splits) = (&self.cycle, Vec::new());
        add_distinct(&mut splits, cycle.running.tests().into_iter().chain(cycle.exits.iter().cloned()));
        // Without unknowns, the post-expectation's own terms stand in for its tests.
        if cycle.post.has_unknowns() {
            add_distinct(&mut splits, varying_tests(&varying_and_fixed(cycle, detail).0, cycle.effects));
        }
        let mut forms = splits.clone();
        let tests = self.source_tests().into_iter();
        add_new_forms(&mut forms, tests.filter(|test| detail == Detail::Guard || !cycle.changes(&test.form)));
        if forms.len() <= splits.len() + ENOUGH_TESTS / 2 { forms } else { splits }
    }

    fn at_branches(&self, system: &System, shape: Shaper) -> Result<Vec<Test>, Stop> {
        if let Some(splits) = self.branches.get() {
            return Ok(splits.clone());
        }
        let (cycle, mut splits) = (&self.cycle, self.at_exits(Detail::Guard));
        add_distinct(&mut splits, varying_tests(&varying_and_fixed(cycle, Detail::Guard).0, cycle.effects));
        let smooth =
            Shape { splits: Vec::new(), extras: Vec::new(), offset: None, ..shape(splits.clone(), Detail::Guard) };
        add_branches(cycle.model(), &mut splits, self.before_round(system, &smooth, &Poly::one())?, cycle.effects);
        add_distinct(&mut splits, self.vanishing_factors());
        for _ in 0..LOOKBACK {
            let known: Vec<_> = splits.iter().map(|test| test.form.variables()).collect();
            let mut earlier = self.before_round(system, &shape(splits.clone(), Detail::Guard), &cycle.running)?;
            // A known test with a step added would only unroll the cycle once.
            earlier.retain(|test| !known.iter().any(|variables| variables.is_subset(&test.form.variables())));
            add_new_forms(&mut splits, earlier);
            if splits.len() == known.len() || splits.len() >= ENOUGH_TESTS {
                break;
            }
        }
        add_distinct(&mut splits, self.source_tests().into_iter().take(ENOUGH_TESTS));
        work::check()?;
        Ok(self.branches.get_or_init(|| splits).clone())
    }

    /// A product in an exit behaves otherwise where one of its changing factors is 0.
    fn vanishing_factors(&self) -> Vec<Test> {
        let terms = self.cycle.exits.iter().flat_map(|exit| exit.form.terms());
        let products = terms.filter(|(monomial, _)| monomial.first() != monomial.last());
        let factors = products.flat_map(|(monomial, _)| monomial).filter(|f| matches!(f, Factor::Var(_)));
        let changing = factors.map(|factor| Poly::from(factor.clone())).filter(|x| self.cycle.changes(x));
        changing.flat_map(|x| [Test::positive(&x), Test::positive(&-&x)]).collect()
    }

    /// The tests at the head that a template of this shape meets on its way through a round.
    fn before_round(&self, system: &System, shape: &Shape, inside: &Poly) -> Result<Vec<Test>, Stop> {
        let (cycle, mut scratch) = (&self.cycle, System::new(Effort::LEAST));
        scratch.recursion = system.recursion.clone();
        let sketch = template(cycle.model(), &mut scratch, cycle.head, shape, inside, &cycle.finished);
        let before = match &cycle.form {
            Form::Loop(the_loop) => {
                cycle.cx.answer_in(&mut Scope::Open(&mut scratch), &the_loop.iteration(&sketch))?.pre.clone()
            }
            Form::Recursion(_) => cycle.under_hypothesis(&mut scratch, &sketch)?,
        };
        Ok(self.tests_at_head(&before))
    }

    fn at_values(&self, shape: &Shape) -> Vec<Test> {
        let (cycle, model) = (&self.cycle, self.cycle.model());
        let variables = shape.variables.intersection(&cycle.effects.assigned).map(|&variable| Poly::from(variable));
        let exits = cycle.exits.iter().map(|test| test.form.clone()).filter(Poly::is_linear);
        let tests = [&shape.splits[..], &written_tests(model, cycle.effects)].concat();
        value_splits(
            variables.chain(exits),
            &tests,
            &cycle.inside,
            model.invariant(Point::before(cycle.question.place)),
        )
    }
}
