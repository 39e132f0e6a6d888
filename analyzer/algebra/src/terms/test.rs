//! Tests: the inequalities on which cases split.

use super::poly::content;
use super::{Factor, Poly, Q, Sense, Test};

impl Test {
    /// `poly ≥ 0`, for a polynomial without unknowns. A constant gives the form 0.
    pub fn new(poly: &Poly) -> Test {
        let (constant, rest) = poly.split_constant();
        let content = content(rest);
        let sense = match rest.first() {
            Some((_, leading)) if leading.is_negative() => Sense::AtMost,
            _ => Sense::AtLeast,
        };
        let scale = if sense == Sense::AtMost { -&content.recip() } else { content.recip() };
        let form = match constant.is_zero() {
            true => poly.scale(&scale),
            false => Poly::with_constant(Q::ZERO, rest.iter().map(|(monomial, c)| (monomial.clone(), c * &scale))),
        };
        let ratio = &constant / &content;
        let ratio = if form.is_discrete() { ratio.floor() } else { ratio };
        let bound = if sense == Sense::AtMost { ratio } else { -&ratio };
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

    /// The test that also holds at the boundary, if this one is strict.
    pub fn closed(&self) -> Test {
        self.strict_margin().map_or_else(|| self.clone(), |margin| Test::new(&margin))
    }

    /// Whether its form takes integer values only.
    pub fn is_discrete(&self) -> bool {
        self.form.is_discrete()
    }

    /// The test that no store passes.
    pub fn never() -> Test {
        Test { key: Poly::zero().key(), sense: Sense::AtLeast, bound: Q::ONE, form: Poly::zero() }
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
        let terms = self.form.terms().iter();
        match self.sense {
            Sense::AtLeast if self.bound.is_zero() => self.form.clone(),
            Sense::AtLeast => Poly::with_constant(-&self.bound, terms.cloned()),
            Sense::AtMost => Poly::with_constant(self.bound.clone(), terms.map(|(monomial, c)| (monomial.clone(), -c))),
        }
    }

    /// Whether the polynomial that this test was made from is its margin as it stands.
    pub(super) fn has_margin(&self, source: &Poly) -> bool {
        let (constant, rest) = source.split_constant();
        let is_unscaled = rest.first().zip(self.form.terms().first()).is_some_and(|(a, b)| a.1.abs() == b.1);
        is_unscaled && self.bound == if self.sense == Sense::AtMost { constant } else { -&constant }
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

    /// The other's truth where this one holds, as far as this one alone tells.
    pub fn decide(&self, other: &Test) -> Option<bool> {
        match other {
            _ if !other.is_discrete() && *self == other.negated() => Some(false),
            _ if other.key != self.key => None,
            _ if self.implies(other) => Some(true),
            _ => self.implies(&other.negated()).then_some(false),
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
