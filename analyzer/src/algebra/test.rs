//! Tests: the inequalities on which cases split.

use super::{Factor, Poly, Q, Sense, Test};

impl Test {
    /// `poly ≥ 0`, for a polynomial without unknowns. A constant gives the form 0.
    pub fn new(poly: &Poly) -> Test {
        let (constant, rest) = poly.split_constant();
        let (content, form) = Poly::from_iter(rest.iter().cloned()).primitive();
        let ratio = &constant / &content;
        let ratio = if form.is_discrete() { ratio.floor() } else { ratio };
        let (sense, bound, form) = match rest.first() {
            Some((_, leading)) if leading.is_negative() => (Sense::AtMost, ratio, -&form),
            _ => (Sense::AtLeast, -&ratio, form),
        };
        Test { key: form.key(), sense, bound, form }
    }

    /// `poly > 0`. Unless the polynomial is discrete, this is the test −[−poly ≥ 0] ≥ 0, as in the checker.
    pub fn positive(poly: &Poly) -> Test {
        Test::new(&-poly).negated()
    }

    /// The s, if the test says s > 0 of an s that is not discrete. Its own form is then a bracket.
    pub fn strict_margin(&self) -> Option<Poly> {
        let [(monomial, _)] = self.form.terms() else { return None };
        let [Factor::Guarded(bracket)] = &monomial[..] else { return None };
        let denies = self.sense == Sense::AtMost && self.bound.is_zero() && bracket.body == Poly::one();
        (denies && !bracket.margin.is_discrete()).then(|| -&bracket.margin)
    }

    /// Whether its form takes integer values only.
    pub fn is_discrete(&self) -> bool {
        self.form.is_discrete()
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

    /// The polynomial that is at least 0 exactly where the test holds. It is an integer if the test is discrete.
    pub fn margin(&self) -> Poly {
        let bound = Poly::from(self.bound.clone());
        match self.sense {
            Sense::AtLeast => &self.form - &bound,
            Sense::AtMost => &bound - &self.form,
        }
    }

    /// The test that holds exactly where this one fails. Of a strict test and its negation, a proof
    /// must split on the one that is not strict.
    pub fn negated(&self) -> Test {
        if !self.is_discrete() {
            return Test::new(&-&Poly::one().given(self));
        }
        if let Some(margin) = self.strict_margin() {
            return Test::new(&-&margin);
        }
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
        if !self.is_discrete() || !other.is_discrete() {
            return self == other || *self == other.negated();
        }
        self.key == other.key
            && self.bound == if self.sense == other.sense { other.bound.clone() } else { other.negated().bound }
    }
}
