//! Tests: the inequalities on which cases split.

use super::{Poly, Q, Sense, Test};

impl Test {
    /// `poly ≥ 0`, for a polynomial without unknowns. A constant gives the form 0.
    pub fn new(poly: &Poly) -> Test {
        let (constant, rest) = poly.split_constant();
        let (content, form) = Poly::from_iter(rest.iter().cloned()).primitive();
        let ratio = &constant / &content;
        let (sense, bound, form) = match rest.first() {
            Some((_, leading)) if leading.is_negative() => (Sense::AtMost, ratio.floor(), -&form),
            _ => (Sense::AtLeast, (-&ratio).ceil(), form),
        };
        Test { key: form.key(), sense, bound, form }
    }

    /// The test that no store passes.
    pub fn never() -> Test {
        Test::new(&Q::from(-1).into())
    }

    /// That an integer polynomial is not 0, as a test on its square.
    pub fn not_zero(poly: &Poly) -> Test {
        Test::new(&poly.power(2).shift(-1))
    }

    /// Another test on the same form.
    pub fn with(&self, sense: Sense, bound: Q) -> Test {
        Test { key: self.key, sense, bound, form: self.form.clone() }
    }

    /// The integer polynomial that is at least 0 exactly where the test holds.
    pub fn margin(&self) -> Poly {
        let bound = Poly::from(self.bound.clone());
        match self.sense {
            Sense::AtLeast => &self.form - &bound,
            Sense::AtMost => &bound - &self.form,
        }
    }

    pub fn negated(&self) -> Test {
        match self.sense {
            Sense::AtLeast => self.with(Sense::AtMost, &self.bound - &Q::ONE),
            Sense::AtMost => self.with(Sense::AtLeast, &self.bound + &Q::ONE),
        }
    }

    /// Whether this test alone makes the other hold.
    pub fn implies(&self, other: &Test) -> bool {
        (self.key, self.sense) == (other.key, other.sense)
            && match self.sense {
                Sense::AtLeast => self.bound >= other.bound,
                Sense::AtMost => self.bound <= other.bound,
            }
    }

    /// Whether both cut the stores into the same two parts.
    pub fn splits_like(&self, other: &Test) -> bool {
        self.key == other.key
            && self.bound == if self.sense == other.sense { other.bound.clone() } else { other.negated().bound }
    }
}
