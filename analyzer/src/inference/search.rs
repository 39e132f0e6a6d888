//! Trying templates from the cheapest up: the degree rises on failure, the detail on slack.

use super::effort::{Detail, Effort, MOST_EXTRA_DEGREE, efforts};
use super::quality::NEGLIGIBLE;
use super::system::{Solution, System};
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Key, Poly};
use crate::proof::{Question, Step, SummaryId};
use crate::work;
use std::cmp::Ordering;
use std::rc::Rc;
use tickproof_certificate::Side;

/// The work for one template while there is no answer yet, and for all of them together.
const FIRST_WORK: (u64, u64) = (3_000_000, 7_000_000);
/// The same once there is an answer.
const REFINING_WORK: (u64, u64) = (800_000, 1_200_000);
/// A command gets the first of these once more for every so many commands in it.
const COMMANDS_PER_ALLOWANCE: u64 = 100;
/// A bound with more slack than this share is tried at the next degree too.
pub const VERY_LOOSE: f64 = 0.1;
/// A bound with more symbols than this gives way to a sum of norms that is about as good.
const LONG: usize = 60;

/// What a search is for.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// [`Detail::Norms`] or [`Detail::Additive`], to be tried at each degree before anything else.
    pub first: Option<Detail>,
    /// Whether any solution will do.
    pub any: bool,
    /// Whether to judge a bound at stores of medium size alone, whatever it is worth at large ones.
    pub modest: bool,
    /// A known upper bound, which a lower bound has no use in exceeding.
    pub ceiling: Option<&'a Poly>,
    /// How to prove a bound once it is found, if not by the steps that it was found with.
    pub reprove: Option<Reprove<'a>>,
}

struct Candidate {
    effort: Effort,
    step: Rc<Step>,
    summaries: Vec<SummaryId>,
    solution: Solution,
}

type Reprove<'a> = &'a dyn Fn(&mut Analyzer, &Poly) -> Answer;
pub type Build<'b, 'm> = &'b dyn Fn(&mut Analyzer<'m>) -> Answer;

struct Search<'b, 'm> {
    aim: Aim<'b>,
    build: Build<'b, 'm>,
    tried: Vec<Key>,
    /// Each better than the one before.
    found: Vec<Candidate>,
    /// The efforts that ran out of work.
    too_large: Vec<Effort>,
    /// How many allowances the command's size entitles it to.
    scale: u64,
    /// The count of work at which to stop trying.
    end: u64,
    blame: Stop,
}

impl<'m> Analyzer<'m> {
    /// The best closed step that `build` yields under some effort.
    pub(super) fn search(&mut self, question: &Question, aim: Aim, build: Build<'_, 'm>) -> Answer {
        let scale = 1 + self.model.effects(question.place).commands.len() as u64 / COMMANDS_PER_ALLOWANCE;
        let (end, blame) = (work::spent() + scale * FIRST_WORK.1, Stop::Defeated(question.place));
        let mut search =
            Search { aim, build, tried: Vec::new(), found: Vec::new(), too_large: Vec::new(), scale, end, blame };
        let both_demons = question.side == Side::Lower && self.model.effects(question.place).is_demonic;
        for effort in efforts(aim.first, both_demons) {
            let is_too_large = search
                .too_large
                .iter()
                .any(|other| other.detail.is_within(effort.detail) && other.extra_degree <= effort.extra_degree);
            let is_promising =
                search.found.last().is_none_or(|best| self.strategy.refine && aim.may_improve(best, effort));
            let is_last_resort = effort.detail == Detail::Norms && effort.extra_degree < MOST_EXTRA_DEGREE;
            if is_promising && !is_too_large && (work::spent() <= search.end || is_last_resort) {
                self.try_effort(&mut search, effort)?;
            }
        }
        for extra_degree in 0..=1 {
            if self.strategy.refine && search.found.last().is_some_and(Candidate::is_long) && !aim.any {
                self.try_effort(&mut search, Effort { extra_degree, detail: Detail::Norms, ..Effort::LEAST })?;
            }
        }
        for Candidate { step, summaries, solution, .. } in search.found.into_iter().rev() {
            let finish = |this: &mut Self| match aim.reprove {
                Some(reprove) => reprove(this, &solution.bound),
                None => this.close(&step, &summaries, &solution.values),
            };
            if let Ok(Ok(step)) = work::attempt(scale * FIRST_WORK.0, || self.apart(finish)) {
                return Ok(step);
            }
        }
        work::check()?;
        Err(search.blame)
    }

    fn try_effort(&mut self, search: &mut Search<'_, 'm>, effort: Effort) -> Result<(), Stop> {
        let allowance = if search.found.is_empty() { search.scale * FIRST_WORK.0 } else { search.refining_work().0 };
        let attempt = work::attempt(allowance, || {
            let (step, system) = self.collect(effort, search.build);
            let step = step.map_err(Some)?;
            let fingerprint = system.fingerprint();
            if search.tried.contains(&fingerprint) {
                return Err(None);
            }
            search.tried.push(fingerprint);
            let solution = system.solve(self.model, &step, search.aim).ok_or(None)?;
            Ok(Candidate { effort, step, summaries: system.summaries, solution })
        });
        match attempt {
            Ok(Ok(candidate)) => search.offer(candidate),
            Ok(Err(Some(hint @ Stop::Hint(..)))) => search.blame = hint,
            Ok(Err(_)) => {}
            Err(_) => search.too_large.push(effort),
        }
        Ok(work::check()?)
    }

    /// Runs `build` with a new linear program, and gives what it collected.
    pub(super) fn collect<T>(&mut self, effort: Effort, build: impl FnOnce(&mut Self) -> T) -> (T, System) {
        let outer = self.system.replace(System::new(effort));
        let built = build(self);
        (built, std::mem::replace(&mut self.system, outer).expect("`apart` puts the system back"))
    }

    /// Whether the answer must share the unknowns of the linear program that is being collected.
    pub(super) fn is_joint(&self, question: &Question) -> bool {
        self.system.as_ref().is_some_and(|system| {
            question.post.has_unknowns() || system.prescribed.is_some() || self.calls_open_summary(question.place)
        })
    }

    /// Builds a step with templates: in the present linear program if need be, else by a search.
    pub(super) fn with_templates(&mut self, question: &Question, build: Build<'_, 'm>) -> Answer {
        if self.is_joint(question) { build(self) } else { self.search(question, Aim::default(), build) }
    }
}

impl Candidate {
    /// Whether it is an upper bound that adds more to its post-expectation than a person would read.
    fn is_long(&self) -> bool {
        self.step.question.side == Side::Upper && self.solution.bound.size() > LONG + self.step.question.post.size()
    }
}

impl Aim<'_> {
    /// Whether this effort stands a chance of beating the best bound by enough.
    fn may_improve(&self, best: &Candidate, effort: Effort) -> bool {
        let Solution { typical, looseness, .. } = &best.solution;
        let slack = self.ceiling.map_or(*looseness, |ceiling| typical.gain(Side::Lower, ceiling, &best.solution.bound));
        let is_lower = self.ceiling.is_some();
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

impl Search<'_, '_> {
    /// From below the first answer is often just 0, and the real search comes after it.
    fn refining_work(&self) -> (u64, u64) {
        let factor = if self.aim.ceiling.is_some() { 2 } else { 1 };
        (factor * REFINING_WORK.0, factor * REFINING_WORK.1)
    }

    fn offer(&mut self, new: Candidate) {
        let side = new.step.question.side;
        let Some(best) = self.found.last() else {
            self.end = work::spent() + self.refining_work().1;
            return self.found.push(new);
        };
        // A template without pieces has too few samples to show where it loses.
        let is_flat = new.effort.detail == Detail::Norms;
        let judge = if is_flat { best } else { &new };
        let gain = judge.solution.typical.gain(side, &new.solution.bound, &best.solution.bound);
        // A gain on unusual stores alone is worth a longer formula only if that is nearly exact, and
        // does not tie the variables of later loops to those of this one.
        let is_worthwhile = new.step.question.post.is_zero()
            && gain.overall > NEGLIGIBLE
            && new.solution.looseness.overall < VERY_LOOSE;
        let is_neater = is_flat
            && best.is_long()
            && 2 * new.solution.bound.size() < best.solution.bound.size()
            && gain.usual > -NEGLIGIBLE
            && gain.overall > -VERY_LOOSE;
        if gain.usual > NEGLIGIBLE || is_worthwhile && gain.usual >= 0.0 || is_neater {
            self.found.push(new);
        }
    }
}
