//! The shape of a template, read off from the expectations that it has to match.

use crate::support::Effects;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Guarded, Key, Monomial, Poly, Test, Var};

/// What a template is made of: on each piece, Σ parameter · polynomial in the variables.
#[derive(Clone, Default)]
pub struct Shape {
    /// The tests that divide it into pieces, the most important first.
    pub splits: Vec<Test>,
    pub variables: BTreeSet<Var>,
    pub degree: usize,
    /// Products that the command leaves alone. A bound is linear in them, so they add no degree.
    pub parameters: BTreeSet<Monomial>,
    /// Terms with applications. Each is multiplied by a polynomial of one degree less.
    pub atoms: Vec<Poly>,
    /// Further terms, each with a coefficient of its own.
    pub extras: Vec<Poly>,
    /// A term that is added as it is.
    pub offset: Option<Poly>,
}

/// Whether a guarded term is a constant of the command.
pub fn is_parameter(guarded: &Guarded, effects: &Effects) -> bool {
    !guarded.has_unknowns && !guarded.variables.iter().any(|v| effects.assigned.contains(v))
}

/// The tests of a polynomial, apart from those of its parameters.
pub fn varying_tests(poly: &Poly, effects: &Effects) -> Vec<Test> {
    let guarded = poly.guarded_terms_outside(|guarded| is_parameter(guarded, effects));
    guarded.iter().filter_map(|guarded| guarded.test.clone()).collect()
}

/// The variables that a polynomial's value grows with, as opposed to those that it only tests.
pub fn data_variables(poly: &Poly, closed: impl Fn(&Guarded) -> bool) -> BTreeSet<Var> {
    let guarded = poly.guarded_terms_outside(closed);
    let factors = guarded.iter().flat_map(|guarded| guarded.body.factors()).chain(poly.factors());
    factors
        .filter(|factor| matches!(factor, Factor::Var(_) | Factor::Applied(_)))
        .flat_map(Factor::variables)
        .copied()
        .collect()
}

/// For each product of parameters in a polynomial, the highest degree that it is multiplied by.
type Degrees = BTreeMap<Monomial, usize>;

fn degrees(poly: &Poly, is_parameter: &dyn Fn(&Factor) -> bool, done: &mut FxHashMap<Key, Degrees>) -> Degrees {
    let mut all = Degrees::new();
    for (monomial, _) in poly.terms() {
        work::checkpoint();
        let (parameters, others): (Monomial, Monomial) = monomial.iter().cloned().partition(is_parameter);
        let mut products = vec![(parameters, others.iter().filter(|factor| matches!(factor, Factor::Var(_))).count())];
        for guarded in others.iter().filter_map(Factor::guarded) {
            if !done.contains_key(&guarded.key) {
                let inside = degrees(&guarded.body, is_parameter, done);
                done.insert(guarded.key, inside);
            }
            let combined = products.iter().flat_map(|(outer, a)| {
                done[&guarded.key]
                    .iter()
                    .map(move |(inner, b)| (outer.iter().chain(inner).cloned().collect::<Monomial>(), a + b))
            });
            products = combined.collect();
        }
        work::spend(products.len());
        for (mut parameters, degree) in products {
            parameters.sort_unstable();
            all.entry(parameters).and_modify(|highest| *highest = degree.max(*highest)).or_insert(degree);
        }
    }
    all
}

impl Shape {
    /// The parameters and degree that it takes to match the sources, with these as its variables.
    pub fn matching(sources: &[Poly], variables: BTreeSet<Var>, effects: &Effects) -> Shape {
        let is_constant = |factor: &Factor| match factor {
            Factor::Var(variable) => !variables.contains(variable) && !effects.assigned.contains(variable),
            Factor::Guarded(guarded) => is_parameter(guarded, effects),
            // No polynomial matches an application, so the template needs it even if it changes.
            Factor::Applied(_) => true,
            Factor::Unknown(_) => false,
        };
        let mut done = FxHashMap::default();
        let all: Vec<_> = sources.iter().flat_map(|source| degrees(source, &is_constant, &mut done)).collect();
        let degree = all.iter().map(|(_, degree)| *degree).fold(1, usize::max);
        let parameters = all.into_iter().map(|(parameters, _)| parameters).chain([Monomial::new()]).collect();
        Shape { variables, degree, parameters, ..Default::default() }
    }
}
