//! What a search is for, and whether a further template could serve that.

use crate::inference::answer::Answer;
use crate::inference::templates::{Detail, Effort, NEGLIGIBLE, Objective, Solution, VERY_LOOSE};
use crate::proof::{Step, SummaryId};
use std::cmp::Ordering;
use std::rc::Rc;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Side;

/// A bound with more symbols than this gives way to a sum of norms that is about as good.
const LONG: usize = 60;

/// What a search is for.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// [`Detail::Norms`] or [`Detail::Additive`], to be tried at each degree before anything else.
    pub first: Option<Detail>,
    /// Whether any solution will do.
    pub any: bool,
    /// The highest extra degree and the finest detail to try, if not all.
    pub limit: Option<(usize, Detail)>,
    /// How many times the usual work it may take besides.
    pub extra_work: u64,
    /// Whether to try short coefficients near the best ones first. A rounded base makes those long.
    pub rounds: bool,
    pub objective: Objective<'a>,
    /// How to prove a bound once it is found, if not by the steps that it was found with.
    pub reprove: Option<Reprove<'a>>,
}

type Reprove<'a> = &'a dyn Fn(&Poly) -> Answer;

/// A template whose linear program has a solution.
pub(super) struct Candidate {
    pub effort: Effort,
    pub step: Rc<Step>,
    pub summaries: Vec<SummaryId>,
    pub solution: Solution,
}

impl Candidate {
    /// Whether it is an upper bound that adds more to its post-expectation than a person would read.
    pub(super) fn is_long(&self) -> bool {
        self.step.question.side == Side::Upper && self.solution.bound.size() > LONG + self.step.question.post.size()
    }

    /// Whether it should take the place of the best so far.
    pub(super) fn beats(&self, best: &Candidate) -> bool {
        let side = self.step.question.side;
        // A template without pieces has too few samples to show where it loses.
        let is_flat = self.effort.detail == Detail::Norms;
        let judge = if is_flat { best } else { self };
        let gain = judge.solution.typical.gain(side, &self.solution.bound, &best.solution.bound);
        // A gain on unusual stores alone is worth a longer formula only if that is nearly exact, and
        // does not tie the variables of later loops to those of this one.
        let is_worthwhile = self.step.question.post.is_zero()
            && gain.overall > NEGLIGIBLE
            && self.solution.looseness.overall < VERY_LOOSE;
        let is_neater = is_flat
            && best.is_long()
            && 2 * self.solution.bound.size() < best.solution.bound.size()
            && gain.usual > -NEGLIGIBLE
            && gain.overall > -VERY_LOOSE;
        gain.usual > NEGLIGIBLE || is_worthwhile && gain.usual >= 0.0 || is_neater
    }
}

impl Aim<'_> {
    /// Stop at the first solution.
    pub fn any_solution() -> Self {
        Aim { any: true, ..Aim::default() }
    }

    /// The same, with at most this extra degree and this detail.
    pub fn up_to(self, extra_degree: usize, detail: Detail) -> Self {
        Aim { limit: Some((extra_degree, detail)), ..self }
    }

    /// Whether this effort stands a chance of beating the best bound by enough.
    pub(super) fn may_improve(&self, best: &Candidate, effort: Effort) -> bool {
        let Solution { typical, looseness, .. } = &best.solution;
        let slack = self
            .objective
            .ceiling
            .map_or(*looseness, |ceiling| typical.gain(Side::Lower, ceiling, &best.solution.bound));
        let is_lower = self.objective.ceiling.is_some();
        match effort.extra_degree.cmp(&best.effort.extra_degree) {
            _ if self.any || effort.detail < Detail::Guard => false,
            _ if effort.detail == Detail::Signs && best.effort.detail != Detail::Signs && slack.usual <= VERY_LOOSE => {
                false
            }
            Ordering::Equal if best.step.question.post.is_zero() => slack.overall > NEGLIGIBLE,
            Ordering::Less | Ordering::Equal => slack.usual > NEGLIGIBLE,
            Ordering::Greater => {
                effort.extra_degree == best.effort.extra_degree + 1
                    && slack.usual > VERY_LOOSE
                    && (is_lower || effort.detail <= best.effort.detail.clamp(Detail::Guard, Detail::Branches))
            }
        }
    }
}
