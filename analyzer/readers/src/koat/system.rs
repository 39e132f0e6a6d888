//! A transition system in which each position of the arguments has one name at all locations.

use crate::term::{Arithmetic, Term};
use num_rational::BigRational;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::Span;

/// An index into [`System::rules`].
pub type Location = usize;

/// Where a run begins.
pub const START: Location = 0;

/// The new values of the variables that change. All are computed from the old values.
pub type Updates = BTreeMap<String, Term>;

pub struct System {
    /// The rules that leave each location.
    pub rules: Vec<Vec<Rule>>,
}

#[derive(Clone)]
pub struct Rule {
    pub span: Span,
    /// Comparisons that must all hold.
    pub guard: Vec<Term>,
    /// The variables that the adversary picks, until they are moved from the guard to [`Action::picks`].
    pub temporaries: BTreeSet<String>,
    pub action: Action,
}

/// What taking a rule does.
#[derive(Clone, PartialEq)]
pub struct Action {
    /// Each may read those before it.
    pub picks: Vec<Pick>,
    pub cost: Term,
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, PartialEq)]
pub struct Outcome {
    pub weight: Term,
    pub target: Location,
    pub updates: Updates,
}

/// The adversary's choice of a temporary.
#[derive(Clone, PartialEq)]
pub struct Pick {
    pub name: String,
    pub lows: Vec<Term>,
    pub highs: Vec<Term>,
    /// The conditions on it that are no bounds.
    pub assumed: Vec<Term>,
    /// Whether the rule's guard leaves open that no value will do.
    pub may_fail: bool,
}

impl Pick {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.lows.iter().chain(&self.highs).chain(&self.assumed)
    }
}

impl Action {
    /// What it evaluates after its picks.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let of_outcomes = self.outcomes.iter().flat_map(|outcome| outcome.updates.values().chain([&outcome.weight]));
        of_outcomes.chain([&self.cost])
    }

    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let outcomes = self.outcomes.iter_mut();
        outcomes.flat_map(|outcome| outcome.updates.values_mut().chain([&mut outcome.weight])).chain([&mut self.cost])
    }

    pub fn targets(&self) -> impl Iterator<Item = Location> {
        self.outcomes.iter().map(|outcome| outcome.target)
    }
}

pub fn constant(term: &Term) -> Option<BigRational> {
    term.constant(Arithmetic::Integer).ok()
}

/// The term with each of these variables replaced, all at once.
pub fn substituted(term: &Term, values: &Updates) -> Term {
    let mut term = term.clone();
    term.rewrite(&mut |part| {
        if let Term::Name(name) = part
            && let Some(value) = values.get(name)
        {
            *part = value.clone();
        }
    });
    term
}
