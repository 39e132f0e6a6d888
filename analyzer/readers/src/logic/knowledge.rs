//! Conjunctions of comparisons, and what follows from them.

use super::vocabulary::Vocabulary;
use crate::term::Term;
use std::cell::Cell;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Poly, Test};
use tickproof_certificate::syntax::Comparison;

/// The work of one translation. After that nothing follows from anything.
const WORK: u64 = 10_000_000;
/// What is charged for a question, apart from its arithmetic.
const WORK_PER_QUESTION: usize = 50;
/// Facts beyond this many are forgotten.
const MOST_FACTS: usize = 96;

/// Comparisons that hold. Those that are no polynomials are left out.
#[derive(Clone, Default)]
pub struct Knowledge {
    vocabulary: Rc<Vocabulary>,
    region: Region,
    not_zero: Vec<Poly>,
}

impl Knowledge {
    pub fn with<'t>(&self, comparisons: impl IntoIterator<Item = &'t Term>) -> Self {
        let mut more = self.clone();
        let room = MOST_FACTS.saturating_sub(self.region.intervals().len() + self.not_zero.len());
        for comparison in comparisons.into_iter().take(room) {
            match self.vocabulary.gap(comparison) {
                Some((gap, Comparison::Unequal)) => more.not_zero.push(gap),
                _ => self.vocabulary.margins(comparison).iter().for_each(|margin| more.assume(margin)),
            }
        }
        more
    }

    fn assume(&mut self, margin: &Poly) {
        self.region.assume(&Test::new(margin));
        for (monomial, _) in margin.terms() {
            if monomial.chunk_by(Factor::eq).all(|power| power.len().is_multiple_of(2)) {
                self.region.assume(&Test::new(&monomial.clone().into()));
            }
        }
    }

    /// Drops the facts that mention a variable.
    pub fn forget(&mut self, name: &str) {
        let variable = self.vocabulary.var(name);
        self.region.retain(|interval| !interval.form.mentions(variable));
        self.not_zero.retain(|gap| !gap.mentions(variable));
    }

    fn is_contradictory(&self) -> bool {
        let is_empty = |region: &Region| region.is_nowhere() || region.is_contradictory(&region.variables());
        let (mut region, mut open) = (self.region.clone(), self.not_zero.clone());
        // What is not 0 and cannot lie on one side of it lies on the other.
        while !is_empty(&region) {
            let only_side = |(index, gap): (usize, &Poly)| {
                let [above, below] = [gap, &-gap].map(|side| region.and(&Test::positive(side)));
                if is_empty(&below) { Some((index, above)) } else { is_empty(&above).then_some((index, below)) }
            };
            let Some((index, side)) = open.iter().enumerate().find_map(only_side) else { return false };
            open.remove(index);
            region = side;
        }
        true
    }
}

/// Answers questions until its work is spent. Only a yes is certain.
pub struct Reasoner {
    work_left: Cell<u64>,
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
        let decide = || {
            work::spend(WORK_PER_QUESTION);
            (known.is_contradictory(), work::spent())
        };
        let answer = (!self.is_spent()).then(|| work::unrecorded(self.work_left.get(), decide).ok()).flatten();
        let (is_impossible, spent) = answer.unwrap_or((false, u64::MAX));
        self.work_left.set(self.work_left.get().saturating_sub(spent));
        is_impossible
    }
}
