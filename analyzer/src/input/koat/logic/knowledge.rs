//! Conjunctions of comparisons, and what follows from them.

use super::elimination::contradict;
use super::polynomial::Polynomial;
use crate::input::term::{Sign, Term};
use num_rational::BigRational;
use num_traits::One;
use std::cell::Cell;
use std::rc::Rc;
use tickproof_certificate::syntax::Comparison;

/// The entries of matrices that one translation may go through. After that nothing follows from anything.
const WORK: usize = 20_000_000;
/// What is charged for a question, apart from its matrices.
const WORK_PER_QUESTION: usize = 100;
/// Facts beyond this many are forgotten.
const MOST_FACTS: usize = 96;

/// How a polynomial compares with 0.
#[derive(Clone, PartialEq)]
pub enum Constraint {
    AtLeastZero(Polynomial),
    Zero(Polynomial),
    NotZero(Polynomial),
}

impl Constraint {
    pub fn of(comparison: &Term) -> Option<Self> {
        let Term::Compare(left, comparison, right) = comparison else { return None };
        let gap = Polynomial::of(&Term::Sum(vec![(Sign::Plus, (**left).clone()), (Sign::Minus, (**right).clone())]))?;
        Some(match comparison {
            Comparison::AtLeast => Constraint::AtLeastZero(gap),
            Comparison::AtMost => Constraint::AtLeastZero(gap.negated()),
            Comparison::Greater => Constraint::AtLeastZero(positive(gap)),
            Comparison::Less => Constraint::AtLeastZero(positive(gap.negated())),
            Comparison::Equal => Constraint::Zero(gap),
            Comparison::Unequal => Constraint::NotZero(gap),
        })
    }

    /// The polynomials that it says are at least 0.
    pub fn inequalities(self) -> Vec<Polynomial> {
        match self {
            Constraint::AtLeastZero(gap) => vec![gap],
            Constraint::Zero(gap) => vec![gap.negated(), gap],
            Constraint::NotZero(_) => Vec::new(),
        }
    }
}

/// What is at least 0 exactly where this is positive.
fn positive(polynomial: Polynomial) -> Polynomial {
    polynomial.shifted(-BigRational::one())
}

/// Comparisons that hold. Those that are no polynomials are left out.
#[derive(Clone, Default)]
pub struct Knowledge {
    at_least_zero: Vec<Rc<Polynomial>>,
    not_zero: Vec<Rc<Polynomial>>,
}

impl Knowledge {
    pub fn with<'t>(&self, comparisons: impl IntoIterator<Item = &'t Term>) -> Self {
        let mut more = self.clone();
        let room = MOST_FACTS.saturating_sub(self.at_least_zero.len() + self.not_zero.len());
        for constraint in comparisons.into_iter().take(room).filter_map(Constraint::of) {
            match constraint {
                Constraint::NotZero(gap) => more.not_zero.push(gap.into()),
                other => more.at_least_zero.extend(other.inequalities().into_iter().map(Rc::new)),
            }
        }
        more
    }
}

/// Answers questions until its work is spent. Only a yes is certain.
pub struct Reasoner {
    work_left: Cell<usize>,
}

impl Reasoner {
    pub fn new() -> Self {
        Reasoner { work_left: WORK.into() }
    }

    pub fn is_spent(&self) -> bool {
        self.work_left.get() == 0
    }

    pub fn implies(&self, known: &Knowledge, comparison: &Term) -> bool {
        !self.is_spent() && self.is_impossible(&known.with([&comparison.clone().negation()]))
    }

    pub fn is_impossible(&self, known: &Knowledge) -> bool {
        self.work_left.set(self.work_left.get().saturating_sub(WORK_PER_QUESTION));
        let mut rows = known.at_least_zero.clone();
        let mut open: Vec<_> = known.not_zero.iter().collect();
        // What is not 0 and cannot lie on one side of it lies on the other.
        while !self.contradict(&rows, None) {
            let settled = open.iter().enumerate().find_map(|(index, gap)| Some((index, self.only_side(&rows, gap)?)));
            let Some((index, side)) = settled else { return false };
            open.remove(index);
            rows.push(side.into());
        }
        true
    }

    fn only_side(&self, rows: &[Rc<Polynomial>], gap: &Polynomial) -> Option<Polynomial> {
        let (above, below) = (positive(gap.clone()), positive(gap.negated()));
        if self.contradict(rows, Some(&below)) {
            return Some(above);
        }
        self.contradict(rows, Some(&above)).then_some(below)
    }

    fn contradict(&self, rows: &[Rc<Polynomial>], another: Option<&Polynomial>) -> bool {
        !self.is_spent() && contradict(&rows.iter().map(Rc::as_ref).chain(another).collect::<Vec<_>>(), &self.work_left)
    }
}
