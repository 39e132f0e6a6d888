//! What a region says of one form.

use crate::terms::{Factor, Key, Poly, Q, Sense, Test, Var};

/// The bounds on one form. They are integers if it is discrete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The form's key.
    pub key: Key,
    /// The least value, if there is one.
    pub low: Option<Q>,
    /// The greatest value, if there is one.
    pub high: Option<Q>,
    /// What is bounded.
    pub form: Poly,
}

impl Interval {
    /// No bounds yet, on the test's form.
    pub fn around(test: &Test) -> Interval {
        Interval { key: test.key, low: None, high: None, form: test.form.clone() }
    }

    /// A test for each of its ends.
    pub fn tests(&self) -> impl Iterator<Item = Test> {
        let test = |sense, bound: &Option<Q>| {
            Some(Test { key: self.key, sense, bound: bound.clone()?, form: self.form.clone() })
        };
        test(Sense::AtLeast, &self.low).into_iter().chain(test(Sense::AtMost, &self.high))
    }

    /// Whether its ends meet.
    pub fn is_point(&self) -> bool {
        self.low.is_some() && self.low == self.high
    }

    /// The number of values, if it is bounded.
    pub fn count(&self) -> Option<i64> {
        let width = self.high.as_ref()? - self.low.as_ref()?;
        if self.form.is_discrete() || width.is_zero() { width.to_i64()?.checked_add(1) } else { None }
    }

    /// The s, if it says s > 0 of an s that is not discrete.
    pub fn strict_margin(&self) -> Option<Poly> {
        self.form.terms().first()?.0.first()?.guarded()?;
        self.tests().find_map(|test| test.strict_margin())
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!((&self.low, &self.high), (Some(low), Some(high)) if low > high)
    }

    /// The variable, if its form is just one.
    pub(super) fn variable(&self) -> Option<Var> {
        let [(monomial, _)] = self.form.terms() else { return None };
        if let [Factor::Var(variable)] = monomial[..] { Some(variable) } else { None }
    }

    /// The form's variables.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.form.factors().flat_map(Factor::variables).copied()
    }

    pub(super) fn decide(&self, test: &Test) -> Option<bool> {
        let (above, below) =
            (self.low.as_ref().map(|low| low.cmp(&test.bound)), self.high.as_ref().map(|high| high.cmp(&test.bound)));
        let verdict = match test.sense {
            Sense::AtLeast if above.is_some_and(|order| order.is_ge()) => Some(true),
            Sense::AtLeast => below.is_some_and(|order| order.is_lt()).then_some(false),
            Sense::AtMost if below.is_some_and(|order| order.is_le()) => Some(true),
            Sense::AtMost => above.is_some_and(|order| order.is_gt()).then_some(false),
        };
        // Unless a test is discrete, the checker takes it to fail only by the strict fact that says so.
        verdict.filter(|&holds| holds || self.form.is_discrete())
    }
}
