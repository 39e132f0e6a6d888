//! Building a piecewise polynomial with unknown coefficients.

use super::Analyzer;
use super::survey::Shape;
use super::system::{System, Target};
use crate::algebra::{Factor, Monomial, Poly, Q, Test, Var};
use crate::inequality::next_test;
use crate::linear::Region;
use crate::work;
use tickproof_certificate::flow::Point;

/// The most pieces of one template.
pub const MOST_PIECES: usize = 130;

struct Builder<'a> {
    shape: &'a Shape,
    outside: &'a Poly,
    system: &'a mut System,
    pieces: Vec<Region>,
}

impl Analyzer<'_> {
    /// A template of this shape where the 0/1 term `inside` is 1, and `outside` elsewhere on Γ.
    pub(super) fn template(&mut self, point: Point, shape: &Shape, inside: &Poly, outside: &Poly) -> Poly {
        let region = self.model.invariant(point);
        let system = self.system();
        let degree = match system.target {
            None => shape.degree + system.effort.extra_degree,
            Some(_) => shape.degree.max(system.degree),
        };
        let opaque = shape.parameters.iter().flatten().filter_map(Factor::guarded);
        system.opaque = system.opaque.with(opaque.map(|guarded| guarded.key));
        let shape = &Shape { degree, ..shape.clone() };
        let mut builder = Builder { shape, outside, system, pieces: Vec::new() };
        let template = if region.is_nowhere() { outside.clone() } else { builder.guarded(inside, region) };
        let Builder { pieces, system, .. } = builder;
        if system.target.is_none() {
            let varies =
                |test: &Test| pieces.iter().any(|piece| piece.interval(test.key).is_none_or(|i| !i.is_point()));
            let tests = inside.tests();
            let distances = tests.iter().filter(|test| varies(test)).map(Test::margin).collect();
            (system.target, system.degree) = (Some(Target { pieces, distances }), degree);
        }
        template
    }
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
        let inside = region.resolve(inside);
        match next_test(&inside, &|_| true) {
            _ if inside.is_zero() || work::is_spent() => self.outside.clone(),
            Some(test) => self.branch(&test, region, |builder, side| builder.guarded(&inside, side)),
            None => self.divided(&affordable(&self.shape.splits, region), region),
        }
    }

    fn divided(&mut self, splits: &[Test], region: &Region) -> Poly {
        match splits.iter().position(|test| region.decide(test).is_none()) {
            Some(first) if !work::is_spent() => {
                self.branch(&splits[first], region, |builder, side| builder.divided(&splits[first + 1..], side))
            }
            _ => self.piece(region),
        }
    }

    fn piece(&mut self, region: &Region) -> Poly {
        self.pieces.push(region.clone());
        let shape = self.shape;
        // A variable that the piece fixes in terms of the others adds nothing.
        let fixed = region.about(&shape.variables).solved(&shape.variables);
        let is_fixed = |x: &Var| fixed.iter().any(|(y, value)| x == y && value.variables().is_subset(&shape.variables));
        let variables: Vec<Var> = shape.variables.iter().copied().filter(|x| !is_fixed(x)).collect();
        let monomials = monomials(&variables, shape.degree);
        let mut terms = Vec::new();
        for parameter in shape.parameters.iter().filter(|p| !region.resolve(&Poly::from((*p).clone())).is_zero()) {
            for monomial in monomials.iter().take_while(|_| !work::is_spent()) {
                let mut product: Monomial =
                    parameter.iter().chain(monomial).cloned().chain([self.system.unknown()]).collect();
                product.sort_unstable();
                terms.push((product, Q::ONE));
            }
        }
        let extras = shape.extras.iter().filter(|extra| !region.resolve(extra).is_plain());
        let extras = extras.map(|extra| extra * &self.system.unknown().into());
        extras.chain([terms.into_iter().collect()]).chain(shape.offset.clone()).sum()
    }
}

/// The splits that divide the region, as long as its pieces stay few.
fn affordable(splits: &[Test], region: &Region) -> Vec<Test> {
    if splits.len() <= MOST_PIECES.ilog2() as usize {
        return splits.to_vec();
    }
    let (mut pieces, mut kept) = (vec![region.clone()], Vec::new());
    for test in splits.iter().take_while(|_| !work::is_spent()) {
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

/// Every monomial of at most this degree.
fn monomials(variables: &[Var], degree: usize) -> Vec<Monomial> {
    let mut all = vec![Monomial::new()];
    for &variable in variables {
        let mut next = 0;
        while let Some(monomial) = all.get(next).filter(|_| !work::is_spent()) {
            work::spend(8);
            if monomial.len() < degree {
                all.push(monomial.iter().cloned().chain([Factor::Var(variable)]).collect());
            }
            next += 1;
        }
    }
    all
}
