//! Building a piecewise polynomial with unknown coefficients.

use super::grading::Grading;
use super::shape::Shape;
use super::system::{System, Target};
use crate::support::Model;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::next_test;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Monomial, Poly, Test, Var};
use tickproof_certificate::flow::Point;

/// The most pieces of one template.
pub const MOST_PIECES: usize = 130;

/// So many guarded parameters are split into cases, which loses nothing. More are left opaque.
const FEW_PARAMETERS: usize = 4;

struct Builder<'a> {
    shape: &'a Shape,
    grading: Option<Grading>,
    outside: &'a Poly,
    system: &'a mut System,
    pieces: Vec<Region>,
}

/// A template of this shape where the 0/1 term `inside` is 1, and `outside` elsewhere on Γ.
pub fn template(
    model: &Model,
    system: &mut System,
    point: Point,
    shape: &Shape,
    inside: &Poly,
    outside: &Poly,
) -> Poly {
    let region = model.invariant(point);
    let grading = Grading::of(model, shape);
    let degree = match (&system.target, grading) {
        (None, Some(grading)) => grading.degree(shape.degree, system.effort.extra_degree),
        (None, None) => shape.degree + system.effort.extra_degree,
        (Some(_), _) => shape.degree.max(system.degree),
    };
    let evident = shape.parameters.iter().flatten().filter_map(Factor::guarded).filter(|guarded| guarded.evident);
    let evident: BTreeSet<_> = evident.map(|guarded| guarded.key).collect();
    if evident.len() > FEW_PARAMETERS {
        system.opaque = system.opaque.with(evident);
    }
    let shape = &Shape { degree, ..shape.clone() };
    let mut builder = Builder { shape, grading, outside, system, pieces: Vec::new() };
    let template = if region.is_nowhere() { outside.clone() } else { builder.guarded(inside, region) };
    let Builder { pieces, system, .. } = builder;
    if system.target.is_none() {
        let varies = |test: &Test| pieces.iter().any(|piece| piece.interval(test.key).is_none_or(|i| !i.is_point()));
        let tests = inside.tests();
        let distances = tests.iter().filter(|test| varies(test)).map(Test::margin).collect();
        (system.target, system.degree) = (Some(Target { pieces, distances }), degree);
    }
    template
}

/// A template with one unknown for each term, and no pieces. The terms' norms stay opaque.
pub fn flat_template(model: &Model, system: &mut System, point: Point, terms: BTreeSet<Monomial>) -> Poly {
    let pieces = vec![model.invariant(point).clone()];
    let evident = terms.iter().flatten().filter_map(Factor::guarded).filter(|guarded| guarded.evident);
    system.opaque = system.opaque.with(evident.map(|guarded| guarded.key));
    system.target.get_or_insert(Target { pieces, distances: Vec::new() });
    terms.into_iter().map(|term| &Poly::from(term) * &system.unknown().into()).sum()
}

impl Builder<'_> {
    fn branch(&mut self, test: &Test, region: &Region, mut build: impl FnMut(&mut Self, &Region) -> Poly) -> Poly {
        match (region.meet(test), region.meet(&test.negated())) {
            (Some(then), Some(otherwise)) => build(self, &then).or_else(test, &build(self, &otherwise)),
            (Some(only), None) | (None, Some(only)) => build(self, &only),
            (None, None) => self.outside.clone(),
        }
    }

    fn guarded(&mut self, inside: &Poly, region: &Region) -> Poly {
        work::checkpoint();
        let inside = region.resolve(inside);
        match next_test(&inside, &|_| true) {
            _ if inside.is_zero() => self.outside.clone(),
            Some(test) => self.branch(&test, region, |builder, side| builder.guarded(&inside, side)),
            None => self.divided(&affordable(&self.shape.splits, region), region),
        }
    }

    fn divided(&mut self, splits: &[Test], region: &Region) -> Poly {
        work::checkpoint();
        match splits.iter().position(|test| region.decide(test).is_none()) {
            Some(first) => {
                self.branch(&splits[first], region, |builder, side| builder.divided(&splits[first + 1..], side))
            }
            None => self.piece(region),
        }
    }

    fn piece(&mut self, region: &Region) -> Poly {
        self.pieces.push(region.clone());
        let shape = self.shape;
        let near = region.about(&shape.variables);
        let fixed = near.solved(&shape.variables);
        let variables: Vec<Var> = shape.variables.iter().copied().collect();
        let mut monomials = monomials(&variables, shape.degree);
        monomials.retain(|monomial| self.grading.is_none_or(|grading| grading.admits(monomial, shape.degree)));
        let parameters =
            shape.parameters.iter().map(|parameter| near.resolve_entailed(&region.resolve(&parameter.clone().into())));
        let products = parameters
            .flat_map(|parameter| monomials.iter().map(move |monomial| &parameter * &monomial.clone().into()));
        let extras = shape.extras.iter().filter(|extra| !region.resolve(extra).is_plain()).cloned();
        let mut span = Span::default();
        let lower = || monomials.iter().filter(|monomial| monomial.len() < shape.degree.max(1));
        let with_atoms =
            shape.atoms.iter().flat_map(|atom| lower().map(move |monomial| atom * &monomial.clone().into()));
        let basis =
            products.chain(with_atoms).filter(|function| span.admits(function.substitute_all(&fixed).cancelled()));
        let terms: Vec<_> = basis.chain(extras).map(|function| &function * &self.system.unknown().into()).collect();
        terms.into_iter().chain(shape.offset.clone()).sum()
    }
}

/// The linear span of some polynomials, each kept under its last monomial. A function that lies in
/// the span of the others on a piece would only slow the linear program down.
#[derive(Default)]
struct Span(FxHashMap<Monomial, Poly>);

impl Span {
    /// Adds the polynomial, unless the span has it already.
    fn admits(&mut self, mut poly: Poly) -> bool {
        while let Some((last, coefficient)) = poly.terms().last().cloned() {
            work::checkpoint();
            match self.0.get(&last) {
                Some(known) => poly = &poly - &known.scale(&coefficient),
                None => return self.0.insert(last, poly.scale(&coefficient.recip())).is_none(),
            }
        }
        false
    }
}

/// The splits that divide the region, as long as its pieces stay few.
fn affordable(splits: &[Test], region: &Region) -> Vec<Test> {
    if splits.len() <= MOST_PIECES.ilog2() as usize {
        return splits.to_vec();
    }
    let (mut pieces, mut kept) = (vec![region.clone()], Vec::new());
    for test in splits {
        work::checkpoint();
        let halves = |piece: &Region| match piece.decide(test) {
            Some(_) => [Some(piece.clone()), None],
            None => [piece.meet(test), piece.meet(&test.negated())],
        };
        let finer: Vec<Region> = pieces.iter().flat_map(halves).flatten().collect();
        if finer.len() <= MOST_PIECES {
            pieces = finer;
            kept.push(test.clone());
        }
    }
    kept
}

/// Every monomial of at most this degree, the lower degrees first.
fn monomials(variables: &[Var], degree: usize) -> Vec<Monomial> {
    let mut all = vec![Monomial::new()];
    for &variable in variables {
        let mut next = 0;
        while let Some(monomial) = all.get(next) {
            work::checkpoint();
            work::spend(8);
            if monomial.len() < degree {
                all.push(monomial.iter().cloned().chain([Factor::Var(variable)]).collect());
            }
            next += 1;
        }
    }
    all.sort_by_key(|monomial| monomial.len());
    all
}
