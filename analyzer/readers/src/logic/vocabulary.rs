//! Terms as the algebra's polynomials, and back.

use crate::term::{Sign, Term};
use std::cell::RefCell;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Monomial, Poly, Q, Sort, Var};
use tickproof_certificate::syntax::Comparison;

/// A term that takes more work than this is not multiplied out.
const EXPANDING_WORK: u64 = 5_000;

/// A number for each name, given as it is first met.
#[derive(Default)]
pub struct Vocabulary(RefCell<Vec<String>>);

impl Vocabulary {
    pub fn var(&self, name: &str) -> Var {
        let mut names = self.0.borrow_mut();
        let number = names.iter().position(|known| known == name).unwrap_or_else(|| {
            names.push(name.into());
            names.len() - 1
        });
        Var(number as u32, Sort::Integer)
    }

    /// Nothing if the term is too large, or has a draw, a function or a divisor that is no constant.
    pub fn poly(&self, term: &Term) -> Option<Poly> {
        work::unrecorded(EXPANDING_WORK, || self.expanded(term)).ok()?
    }

    fn expanded(&self, term: &Term) -> Option<Poly> {
        match term {
            Term::Number(number) => Some(Q::from(number).into()),
            Term::Name(name) => Some(self.var(name).into()),
            Term::Sum(parts) => {
                let signed = |(sign, part): &(Sign, Term)| {
                    self.expanded(part).map(|part| if *sign == Sign::Plus { part } else { -&part })
                };
                parts.iter().map(signed).sum()
            }
            Term::Product(factors) => {
                factors.iter().try_fold(Poly::one(), |all, next| Some(&all * &self.expanded(next)?))
            }
            Term::Power(base, exponent) => Some(self.expanded(base)?.power(*exponent)),
            Term::Reciprocal(divisor) => {
                self.expanded(divisor)?.as_constant().filter(|it| !it.is_zero()).map(|it| it.recip().into())
            }
            _ => None,
        }
    }

    /// Polynomials that are all at least 0 exactly where a comparison holds. There are none for `!=`, or for what
    /// is no comparison of polynomials.
    pub fn margins(&self, comparison: &Term) -> Vec<Poly> {
        let Some((gap, comparison)) = self.gap(comparison) else { return Vec::new() };
        let positive = |gap: &Poly| if gap.is_integer() { gap.shift(-1) } else { gap.primitive().1.shift(-1) };
        match comparison {
            Comparison::AtLeast => vec![gap],
            Comparison::AtMost => vec![-&gap],
            Comparison::Greater => vec![positive(&gap)],
            Comparison::Less => vec![positive(&-&gap)],
            Comparison::Equal => vec![-&gap, gap],
            Comparison::Unequal => Vec::new(),
        }
    }

    /// The left side of a comparison less the right, and how that compares with 0.
    pub fn gap(&self, comparison: &Term) -> Option<(Poly, Comparison)> {
        let Term::Compare(left, comparison, right) = comparison else { return None };
        Some((&self.poly(left)? - &self.poly(right)?, *comparison))
    }

    /// As a person would write it: no leading minus if that can be helped, and otherwise the number last.
    pub fn term(&self, poly: &Poly) -> Term {
        let mut summands: Vec<_> = poly.terms().iter().map(|(monomial, size)| (self.powers(monomial), size)).collect();
        summands.sort_by(|a, b| (a.0.is_empty(), &a.0).cmp(&(b.0.is_empty(), &b.0)));
        if let Some(first_positive) = summands.iter().position(|(_, coefficient)| coefficient.is_positive()) {
            summands[..=first_positive].rotate_right(1);
        }
        let mut parts: Vec<_> = summands.into_iter().map(|(powers, size)| summand(powers, size)).collect();
        match (poly.as_constant(), &parts[..]) {
            (Some(number), _) => Term::Number(number.to_big_rational()),
            (None, [(Sign::Plus, _)]) => parts.remove(0).1,
            (None, _) => Term::Sum(parts),
        }
    }

    /// Each name with its exponent, in alphabetical order.
    fn powers(&self, monomial: &Monomial) -> Vec<(String, usize)> {
        let name = |factor: &Factor| self.0.borrow()[factor.variables()[0].0 as usize].clone();
        let mut powers: Vec<_> = monomial.chunk_by(Factor::eq).map(|power| (name(&power[0]), power.len())).collect();
        powers.sort();
        powers
    }
}

fn summand(powers: Vec<(String, usize)>, coefficient: &Q) -> (Sign, Term) {
    let power = |(name, exponent)| match exponent {
        1 => Term::Name(name),
        _ => Term::Power(Term::Name(name).into(), exponent),
    };
    let size = Some(coefficient.abs()).filter(|size| !size.is_one()).map(|size| Term::Number(size.to_big_rational()));
    let sign = if coefficient.is_negative() { Sign::Minus } else { Sign::Plus };
    (sign, Term::product(size.into_iter().chain(powers.into_iter().map(power)).collect()))
}

/// A term of the same value, multiplied out wherever that is shorter.
pub fn tidied(mut term: Term) -> Term {
    let vocabulary = Vocabulary::default();
    if let Some(poly) = vocabulary.poly(&term) {
        let expanded = vocabulary.term(&poly);
        return if expanded.subterms().count() < term.subterms().count() { expanded } else { term };
    }
    term.parts_mut().into_iter().for_each(|part| *part = tidied(std::mem::replace(part, Term::Arbitrary)));
    term
}
