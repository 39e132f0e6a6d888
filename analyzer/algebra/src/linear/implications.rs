//! Facts that are disjunctions. `[premise]·margin ≥ 0` says that the premise fails, or the margin is at least 0.

use super::{Interval, Region};
use crate::terms::{Factor, Poly, Q, Test};

/// That a test holds wherever another does.
pub struct Implication {
    /// Where it applies.
    pub premise: Test,
    /// What holds there.
    pub conclusion: Test,
}

impl Implication {
    /// The term that is at least 0 exactly where it holds.
    pub fn margin(&self) -> Poly {
        self.conclusion.margin().given(&self.premise)
    }
}

impl Interval {
    /// The implication that it states, if it is one.
    pub fn implication(&self) -> Option<Implication> {
        let [(monomial, _)] = self.form.terms() else { return None };
        let [Factor::Guarded(guarded)] = &monomial[..] else { return None };
        let is_test = !guarded.body.has_guards() && guarded.body.as_constant().is_none();
        (is_test && self.low == Some(Q::ZERO) && self.high.is_none()).then_some(())?;
        Some(Implication { premise: guarded.test.clone()?, conclusion: Test::new(&guarded.body) })
    }
}

impl Region {
    /// Those of its facts that are implications.
    pub fn implications(&self) -> impl Iterator<Item = Implication> {
        self.intervals().iter().filter_map(Interval::implication)
    }

    /// The implications whose conclusions it does not have yet.
    fn unused_implications(&self) -> impl Iterator<Item = Implication> {
        self.implications().filter(|implication| self.decide(&implication.conclusion) != Some(true))
    }

    /// An implication whose premise it has, and whose conclusion it lacks.
    pub fn due_implication(&self) -> Option<Implication> {
        self.unused_implications().find(|implication| self.decide(&implication.premise) == Some(true))
    }

    /// A premise that it leaves open, and on which a split would give a new fact.
    pub fn open_premise(&self) -> Option<Test> {
        self.unused_implications().map(|implication| implication.premise).find(|test| self.decide(test).is_none())
    }
}
