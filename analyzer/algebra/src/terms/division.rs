//! Division of polynomials with a remainder. Every atom counts as an indeterminate.

use super::{Factor, Function, Poly};
use crate::budget::work;
use std::collections::BTreeSet;

impl Poly {
    /// The quotient and the remainder, which is 0 if the divisor is a factor. No monomial of the
    /// remainder is a multiple of the divisor's leading one, in the order by degree first.
    pub fn divided_by(&self, divisor: &Poly) -> (Poly, Poly) {
        let (mut quotient, mut remainder) = (Poly::zero(), self.clone());
        let leading = divisor.terms().iter().min_by_key(|(monomial, _)| (std::cmp::Reverse(monomial.len()), monomial));
        let Some((leading, scale)) = leading else { return (quotient, remainder) };
        loop {
            work::checkpoint();
            let multiples = remainder.terms().iter();
            let part: Poly = multiples.filter_map(|(m, c)| Some((m.divided_by(leading)?, c / scale))).collect();
            if part.is_zero() {
                return (quotient, remainder);
            }
            remainder = &remainder - &(&part * divisor);
            quotient = &quotient + &part;
        }
    }

    /// Its remainder modulo b·(1/b) = 1, for each of its reciprocals. The two agree where no b is 0.
    pub fn cancelled(&self) -> Poly {
        let atoms = self.factors().filter_map(Factor::applied).filter(|atom| atom.function == Function::Reciprocal);
        atoms
            .collect::<BTreeSet<_>>()
            .into_iter()
            .fold(self.clone(), |rest, atom| rest.divided_by(&(&atom.arguments[0] * &atom.clone().into()).shift(-1)).1)
    }

    /// The polynomial that, times the divisor, is this one.
    pub fn exactly_divided_by(&self, divisor: &Poly) -> Option<Poly> {
        let (quotient, remainder) = self.divided_by(divisor);
        remainder.is_zero().then_some(quotient)
    }
}
