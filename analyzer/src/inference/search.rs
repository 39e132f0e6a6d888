//! Trying templates from the cheapest up: the degree rises on failure, the detail on slack.

use super::system::{Solution, System, mean};
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Key, Poly};
use crate::proof::{Question, Step, SummaryId};
use crate::work;
use std::rc::Rc;
use tickproof_certificate::Side;

/// The work for one template while there is no answer yet, and for all of them together.
const FIRST_WORK: (u64, u64) = (8_000_000, 24_000_000);
/// The same once there is an answer.
const REFINING_WORK: (u64, u64) = (1_500_000, 2_500_000);
/// How far above the degree of a loop's costs and post-expectation its invariant's may lie.
const MOST_EXTRA_DEGREE: usize = 3;
/// A bound with less slack than this share is not refined, and a smaller gain is not worth a longer one.
pub const NEGLIGIBLE: f64 = 0.002;
/// A bound with more slack than this share is tried at the next degree too.
const VERY_LOOSE: f64 = 0.05;

/// How finely a template divides the stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// The post-expectation plus a polynomial that inner loops leave alone, so that they need no unknowns.
    Additive,
    /// A polynomial under the guard.
    Guard,
    /// Also split on the tests of the body and of the post-expectation.
    Branches,
    /// Also on which of those tests, or which part of the guard, will change first.
    Crossings,
    /// On the tests of the body, and on each value of variables that have only a few.
    States,
}

/// The adversary that a lower bound assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demon {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub extra_degree: usize,
    pub detail: Detail,
    pub demon: Demon,
}

impl Effort {
    pub const LEAST: Effort = Effort { extra_degree: 0, detail: Detail::Guard, demon: Demon::Left };
}

/// What a search is for.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// Whether to begin with [`Detail::Additive`].
    pub additive: bool,
    /// Whether any solution will do.
    pub any: bool,
    /// A known upper bound, which a lower bound has no use in exceeding.
    pub ceiling: Option<&'a Poly>,
}

struct Candidate {
    step: Rc<Step>,
    summaries: Vec<SummaryId>,
    solution: Solution,
    bound: Poly,
}

type Build<'b, 'm> = &'b dyn Fn(&mut Analyzer<'m>) -> Answer;

struct Search<'b, 'm> {
    aim: Aim<'b>,
    build: Build<'b, 'm>,
    tried: Vec<Key>,
    /// Each better than the one before.
    found: Vec<Candidate>,
    /// The count of work at which to stop trying.
    end: u64,
    blame: Stop,
}

impl<'m> Analyzer<'m> {
    /// The best closed step that `build` yields under some effort.
    pub(super) fn search(&mut self, question: &Question, aim: Aim, build: Build<'_, 'm>) -> Answer {
        let details = [Detail::Additive, Detail::Guard, Detail::Branches, Detail::Crossings, Detail::States];
        let both = question.side == Side::Lower && self.model.effects(question.place).is_demonic;
        let demons = &[Demon::Left, Demon::Right][..1 + usize::from(both)];
        let (end, blame) = (work::spent() + FIRST_WORK.1, Stop::Defeated(question.place));
        let mut search = Search { aim, build, tried: Vec::new(), found: Vec::new(), end, blame };
        let mut first_success = None;
        'degrees: for extra_degree in 0..=MOST_EXTRA_DEGREE {
            if search.additive_is_pending(extra_degree) {
                // A higher degree without inner unknowns is cheaper than a lower one with them.
                for extra_degree in 0..MOST_EXTRA_DEGREE {
                    if search.found.is_empty() {
                        self.try_effort(
                            &mut search,
                            Effort { extra_degree, detail: Detail::Additive, ..Effort::LEAST },
                        )?;
                    }
                }
            }
            for &detail in &details[1..] {
                if search.is_done(self.strategy.refine, NEGLIGIBLE) {
                    break 'degrees;
                }
                for &demon in demons {
                    self.try_effort(&mut search, Effort { extra_degree, detail, demon })?;
                }
                if first_success.is_some_and(|first| extra_degree > first)
                    && question.side == Side::Upper
                    && detail >= Detail::Branches
                {
                    break 'degrees;
                }
            }
            first_success = first_success.or((!search.found.is_empty()).then_some(extra_degree));
            if search.is_done(self.strategy.refine, VERY_LOOSE)
                || first_success.is_some_and(|first| extra_degree > first)
            {
                break;
            }
        }
        for Candidate { step, summaries, solution, .. } in search.found.into_iter().rev() {
            if let Ok(Ok(step)) =
                work::attempt(FIRST_WORK.0, || self.apart(|this| this.close(&step, &summaries, &solution.values)))
            {
                return Ok(step);
            }
        }
        work::check()?;
        Err(search.blame)
    }

    fn try_effort(&mut self, search: &mut Search<'_, 'm>, effort: Effort) -> Result<(), Stop> {
        let start = work::spent();
        let allowance = if search.found.is_empty() { FIRST_WORK.0 } else { REFINING_WORK.0 };
        let attempt = work::attempt(allowance, || {
            let (step, system) = self.collect(effort, search.build);
            let step = step.map_err(Some)?;
            let fingerprint = system.fingerprint();
            if search.tried.contains(&fingerprint) {
                return Err(None);
            }
            search.tried.push(fingerprint);
            let solution = system.solve(self.model, &step, search.aim.ceiling).ok_or(None)?;
            Ok(Candidate { bound: step.pre.instantiate(&solution.values), step, summaries: system.summaries, solution })
        });
        if std::env::var_os("TRACE").is_some() {
            use crate::algebra::Naming;
            let what = match &attempt {
                Ok(Ok(c)) => format!(
                    "{:?} {:?} {:?} loose {:.4} {}",
                    c.step.question.place,
                    c.step.question.mode,
                    c.step.question.side,
                    c.solution.looseness,
                    crate::algebra::Inline(&self.model.names).inner(&c.bound).chars().take(200).collect::<String>()
                ),
                Ok(Err(e)) => format!("{:?} {e:?}", search.blame),
                Err(_) => format!("{:?} exhausted", search.blame),
            };
            eprintln!("{effort:?} work {} {what}", work::spent() - start);
        }
        match attempt {
            Ok(Ok(candidate)) => search.offer(candidate),
            Ok(Err(Some(hint @ Stop::Hint(..)))) => search.blame = hint,
            _ => {}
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

impl Search<'_, '_> {
    fn additive_is_pending(&self, extra_degree: usize) -> bool {
        self.aim.additive && extra_degree == 0
    }

    fn is_done(&self, refine: bool, tolerance: f64) -> bool {
        let good_enough = |best: &Candidate| {
            let gap = |ceiling| 1.0 - mean(&best.bound, &best.solution.samples) / mean(ceiling, &best.solution.samples);
            self.aim.any
                || !refine
                || self
                    .aim
                    .ceiling
                    .map_or(best.solution.looseness, gap)
                    .partial_cmp(&tolerance)
                    .is_none_or(|order| order.is_lt())
        };
        work::spent() > self.end || self.found.last().is_some_and(good_enough)
    }

    fn offer(&mut self, candidate: Candidate) {
        let Some(best) = self.found.last() else {
            if candidate.step.question.side == Side::Upper {
                self.end = work::spent() + REFINING_WORK.1;
            }
            return self.found.push(candidate);
        };
        let samples = &candidate.solution.samples;
        if is_better(candidate.step.question.side, mean(&candidate.bound, samples), mean(&best.bound, samples)) {
            self.found.push(candidate);
        }
    }
}

/// Whether the new value is a bound that is better by more than a negligible share.
pub fn is_better(side: Side, new: f64, old: f64) -> bool {
    match side {
        Side::Upper => new < old * (1.0 - NEGLIGIBLE),
        Side::Lower => new > old * (1.0 + NEGLIGIBLE),
    }
}
