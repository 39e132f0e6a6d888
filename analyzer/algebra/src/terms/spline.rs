//! Piecewise polynomials in one variable as sums of truncated powers, which the rule `integral` integrates.

use super::{Factor, Poly, Q, Sense, Test, Var};
use crate::budget::work;
use tickproof_certificate::limits::COEFFICIENTS;

/// Σₖ coefficientₖ·(x − cut)ᵏ where x compares so with the cut, and 0 elsewhere.
#[derive(Clone, Debug)]
pub struct Piece {
    /// It does not mention x.
    pub cut: Poly,
    /// How x compares with it.
    pub side: Sense,
    /// From that of the 0th power on. They do not mention x.
    pub coefficients: Vec<Poly>,
}

/// A sum of pieces.
#[derive(Clone, Debug)]
pub struct Spline(pub Vec<Piece>);

/// The values on one side of a cut.
#[derive(Clone, PartialEq)]
struct Ray {
    cut: Poly,
    side: Sense,
}

impl Ray {
    /// What is at least 0 exactly if the point is on it.
    fn margin(&self, point: &Poly) -> Poly {
        if self.side == Sense::AtLeast { point - &self.cut } else { &self.cut - point }
    }
}

/// A sum of polynomials in x, each on a ray or everywhere. No guard in them mentions x.
#[derive(Default)]
struct OnRays(Vec<(Option<Ray>, Poly)>);

impl OnRays {
    fn add(&mut self, ray: Option<Ray>, polynomial: Poly) {
        match self.0.iter_mut().find(|(own, _)| *own == ray) {
            Some((_, sum)) => *sum = &*sum + &polynomial,
            None if polynomial.is_zero() => {}
            None => self.0.push((ray, polynomial)),
        }
    }

    /// Adds the polynomial where both rays hold.
    fn add_on_both(&mut self, first: Ray, second: Ray, polynomial: &Poly) {
        let is_on_second = Poly::one().when(&second.margin(&first.cut));
        let share = polynomial * &is_on_second;
        if first.side == second.side {
            self.add(Some(second), polynomial - &share);
        } else {
            // Opposite rays that meet cover everything once, and their intersection twice.
            self.add(Some(second), share.clone());
            self.add(None, -&share);
        }
        self.add(Some(first), share);
    }

    /// Shannon's expansion on one test after another.
    fn of(term: &Poly, x: Var) -> Option<OnRays> {
        work::check().ok()?;
        let guarded = term.guarded_terms_outside(|guarded| !guarded.variables.contains(&x));
        if guarded.is_empty() {
            let is_polynomial =
                term.factors().all(|factor| *factor == Factor::Var(x) || !factor.variables().contains(&x));
            return is_polynomial.then(|| OnRays(vec![(None, term.clone())]));
        }
        let own = guarded.iter().find_map(|guarded| guarded.test.clone());
        let test = own.or_else(|| guarded.iter().find_map(|guarded| guarded.margin.tests().into_iter().next()))?;
        let failing = term.cofactor(&test.negated());
        let (mut sum, rise) = (OnRays::of(&failing, x)?, OnRays::of(&(&term.cofactor(&test) - &failing), x)?);
        if !test.form.mentions(x) {
            let bracket = Poly::one().given(&test);
            rise.0.into_iter().for_each(|(ray, polynomial)| sum.add(ray, &polynomial * &bracket));
            return Some(sum);
        }
        let tested = ray_of(&test, x)?;
        for (ray, polynomial) in rise.0 {
            match ray {
                Some(ray) => sum.add_on_both(tested.clone(), ray, &polynomial),
                None => sum.add(Some(tested.clone()), polynomial),
            }
        }
        Some(sum)
    }
}

/// The values of x that pass the test, if it is linear in x with a constant slope.
fn ray_of(test: &Test, x: Var) -> Option<Ray> {
    let margin = test.margin();
    let slope = Some(margin.slope(x)).filter(|slope| !slope.is_zero())?;
    let cut = &Poly::from(x) - &margin.scale(&slope.recip());
    let side = if slope.is_positive() { Sense::AtLeast } else { Sense::AtMost };
    (!cut.mentions(x)).then_some(Ray { cut, side })
}

impl Spline {
    /// A spline that equals the term where x is at least `low`. There is none unless the term is piecewise
    /// polynomial in x, with tests that are linear in it.
    pub fn of(term: &Poly, x: Var, low: &Poly) -> Option<Spline> {
        let piece = |(ray, polynomial): (Option<Ray>, Poly)| {
            let Ray { cut, side } = ray.unwrap_or(Ray { cut: low.clone(), side: Sense::AtLeast });
            let powers = polynomial.substitute(x, &(&cut + &x.into())).group_by(|factor| *factor == Factor::Var(x));
            let mut coefficients = Vec::new();
            for (power, coefficient) in powers {
                coefficients.resize(coefficients.len().max(power.len() + 1), Poly::zero());
                coefficients[power.len()] = coefficient;
            }
            (coefficients.len() <= COEFFICIENTS).then_some(Piece { cut, side, coefficients })
        };
        let parts = OnRays::of(term, x)?.0.into_iter().filter(|(_, polynomial)| !polynomial.is_zero());
        parts.map(piece).collect::<Option<_>>().map(Spline)
    }

    /// Its value with the point for x.
    pub fn at(&self, point: &Poly) -> Poly {
        let value = |Piece { cut, side, coefficients }: &Piece| {
            let distance = point - cut;
            let horner = |higher: Poly, coefficient| &(&higher * &distance) + coefficient;
            coefficients
                .iter()
                .rev()
                .fold(Poly::zero(), horner)
                .when(&Ray { cut: cut.clone(), side: *side }.margin(point))
        };
        self.0.iter().map(value).sum()
    }

    /// Its integral from `low` to `high`.
    pub fn area(&self, low: &Poly, high: &Poly) -> Poly {
        let integrated = self.with_coefficients(|coefficients| {
            let divided =
                coefficients.iter().zip(1..).map(|(coefficient, power)| coefficient.scale(&Q::ratio(1, power)));
            [Poly::zero()].into_iter().chain(divided).collect()
        });
        &integrated.at(high) - &integrated.at(low)
    }

    /// Gives each unknown its value.
    pub fn instantiate(&self, values: &[Q]) -> Spline {
        self.with_coefficients(|coefficients| coefficients.iter().map(|open| open.instantiate(values)).collect())
    }

    fn with_coefficients(&self, new: impl Fn(&[Poly]) -> Vec<Poly>) -> Spline {
        let changed =
            |piece: &Piece| Piece { cut: piece.cut.clone(), side: piece.side, coefficients: new(&piece.coefficients) };
        Spline(self.0.iter().map(changed).collect())
    }
}
