//! Reading off from a command and its expectations what a template has to depend on.

use super::Analyzer;
use crate::algebra::{Factor, Guarded, Key, Monomial, Poly, Test, Var};
use crate::support::Effects;
use crate::work;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Expr};

/// What a template is made of: on each piece, Σ parameter · polynomial in the variables.
#[derive(Clone, Default)]
pub struct Shape {
    /// The tests that divide it into pieces, the most important first.
    pub splits: Vec<Test>,
    pub variables: BTreeSet<Var>,
    pub degree: usize,
    /// Products that the command leaves alone. A bound is linear in them, so they add no degree.
    pub parameters: BTreeSet<Monomial>,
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
    factors.filter(|factor| matches!(factor, Factor::Var(_))).flat_map(Factor::variables).copied().collect()
}

/// For each product of parameters in a polynomial, the highest degree that it is multiplied by.
type Degrees = BTreeMap<Monomial, usize>;

fn degrees(poly: &Poly, is_parameter: &dyn Fn(&Factor) -> bool, done: &mut FxHashMap<Key, Degrees>) -> Degrees {
    let mut all = Degrees::new();
    for (monomial, _) in poly.terms().iter().take_while(|_| !work::is_spent()) {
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
            Factor::Unknown(_) => false,
        };
        let mut done = FxHashMap::default();
        let all: Vec<_> = sources.iter().flat_map(|source| degrees(source, &is_constant, &mut done)).collect();
        let degree = all.iter().map(|(_, degree)| *degree).fold(1, usize::max);
        let parameters = all.into_iter().map(|(parameters, _)| parameters).chain([Monomial::new()]).collect();
        Shape { variables, degree, parameters, ..Default::default() }
    }
}

impl Analyzer<'_> {
    fn variables_of(&self, expressions: Vec<&Expr>) -> impl Iterator<Item = Var> {
        expressions.into_iter().flat_map(Expr::variables).map(|variable| self.model.names.var(&variable))
    }

    /// What the command's ticks and inner guards read: all that its cost may depend on directly.
    pub(super) fn cost_variables(&self, effects: &Effects) -> BTreeSet<Var> {
        let commands = effects.commands.iter().map(|&place| &self.model.program[place]);
        let costly = commands.filter(|command| matches!(command, Command::Tick(_) | Command::While { .. }));
        costly.flat_map(|command| self.variables_of(command.operands())).collect()
    }

    /// The variables, live at `point`, whose values flow into the seeds, into what the command
    /// changes of the sources, or into the changing ones among the tests; but not the excluded ones.
    pub(super) fn active_variables(
        &self,
        point: Point,
        effects: &Effects,
        (mut active, excluded): (BTreeSet<Var>, &BTreeSet<Var>),
        sources: &[Poly],
        tests: &[Test],
    ) -> BTreeSet<Var> {
        let data: BTreeSet<Var> = sources.iter().flat_map(|source| data_variables(source, |_| false)).collect();
        active.extend(data.intersection(&effects.assigned));
        let mut inner: Vec<_> = sources.iter().flat_map(|source| varying_tests(source, effects)).collect();
        inner.retain(|test| !test.form.variables().is_disjoint(&data));
        let changing =
            inner.iter().chain(tests).filter(|test| test.form.factors().any(|factor| effects.changes(factor)));
        active.extend(changing.flat_map(|test| test.form.variables()));
        loop {
            active = &active - excluded;
            let known = active.clone();
            work::spend(effects.commands.len());
            for &place in &effects.commands {
                let command = &self.model.program[place];
                let feeds = match command {
                    Command::Assign(target, _) | Command::Draw(target, _) => {
                        active.contains(&self.model.names.var(target))
                    }
                    Command::While { .. } => self
                        .model
                        .effects(place)
                        .assigned
                        .iter()
                        .any(|&v| active.contains(&v) && self.model.is_live(point, v)),
                    _ => false,
                };
                if feeds {
                    active.extend(self.variables_of(command.operands()));
                }
            }
            if &active - excluded == known {
                active.retain(|variable| known.contains(variable) && self.model.is_live(point, *variable));
                return active;
            }
        }
    }
}
