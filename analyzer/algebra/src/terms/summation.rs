//! Indefinite sums, the witnesses of the telescoping rule.

use super::{Factor, Poly, Q, Var};
use crate::budget::work;

impl Poly {
    /// An F with F(x + 1) − F(x) equal to this. None is found unless each test on x has slope ±1,
    /// and each application that mentions x has a known sum.
    pub fn indefinite_sum(&self, x: Var) -> Option<Poly> {
        work::check().ok()?;
        let guarded = self.guarded_terms_outside(|guarded| !guarded.variables.contains(&x));
        if guarded.is_empty() {
            return self.unguarded_sum(x);
        }
        let own = guarded.iter().find_map(|guarded| guarded.test.clone());
        let test = own.or_else(|| guarded.iter().find_map(|guarded| guarded.margin.tests().into_iter().next()))?;
        let margin = test.margin();
        if margin.mentions(x) && !test.is_discrete() {
            return None;
        }
        let test = if margin.slope(x).is_negative() { test.negated() } else { test };
        let below = self.cofactor(&test.negated());
        let mut rise = (&self.cofactor(&test) - &below).indefinite_sum(x)?;
        if margin.mentions(x) {
            // The test reads x ≥ start, and the extra sum must be 0 there.
            let start = &Poly::from(x) - &test.margin();
            if start.mentions(x) {
                return None;
            }
            rise = &rise - &rise.substitute(x, &start);
        }
        Some(&below.indefinite_sum(x)? + &rise.given(&test))
    }

    /// Cancels the highest power of x with the difference of the next higher one, until none is left.
    pub(super) fn polynomial_sum(&self, x: Var) -> Poly {
        let (mut sum, mut rest) = (Poly::zero(), self.clone());
        while let Some((power, coefficient)) = rest.group_by(|factor| *factor == Factor::Var(x)).pop_last() {
            work::checkpoint();
            let next = power.len() + 1;
            let part = &coefficient.scale(&Q::ratio(1, next as i64)) * &Poly::from(x).power(next);
            rest = &rest - &(&part.substitute(x, &Poly::from(x).shift(1)) - &part);
            sum = &sum + &part;
        }
        sum
    }
}
