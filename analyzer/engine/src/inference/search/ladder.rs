//! Trying templates from the cheapest up: the degree rises on failure, the detail on slack.

use super::aim::{Aim, Candidate};
use super::closing::close;
use super::rounding::shortened;
use crate::inference::agenda::IMPROVING_WORK;
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::templates::{Detail, Effort, MOST_EXTRA_DEGREE, Objective, System, efforts, solve};
use crate::inference::trace::{show_question, show_stop, show_term};
use crate::proof::Question;
use tickproof_algebra::budget::work::{self, Exhausted};
use tickproof_algebra::terms::{Key, Q};
use tickproof_certificate::Side;
use tracing::{debug, debug_span};

/// All templates of one search get this many times the work of one.
const TEMPLATES_PER_SEARCH: u64 = 2;
/// A command gets the allowance of an attempt once more for every so many commands in it.
const COMMANDS_PER_ALLOWANCE: u64 = 100;

/// Builds a step with templates, at the effort of the linear program that it is given.
pub type Build<'b> = &'b dyn Fn(&mut System) -> Answer;

/// Why a template gave no candidate.
enum Rejection {
    /// A part of the command has no bound.
    Stopped(Stop),
    /// An earlier template had the same inequalities.
    Repeated,
    Unsolvable,
}

struct Ladder<'a> {
    cx: &'a Context<'a>,
    aim: Aim<'a>,
    build: Build<'a>,
    tried: Vec<Key>,
    /// Each better than the one before.
    found: Vec<Candidate>,
    /// The efforts that ran out of work.
    too_large: Vec<Effort>,
    /// The work for one template, while there is no answer yet.
    first_work: u64,
    /// The count of work at which to stop trying.
    end: u64,
    /// Whether the work ran out for some template, or for all, before there was an answer.
    is_cut_short: bool,
    blame: Stop,
}

/// The best closed step that `build` yields under some effort.
pub fn search(cx: &Context, question: &Question, aim: Aim, build: Build) -> Result<Found, Stop> {
    let _span = debug_span!("search", "templates for {}", show_question(cx, question)).entered();
    let effects = cx.model.effects(question.place);
    let factor = (1 + effects.commands.len() as u64 / COMMANDS_PER_ALLOWANCE) * (1 + aim.extra_work);
    let first_work = factor * cx.memory.agenda.allowance();
    let mut ladder = Ladder {
        cx,
        aim,
        build,
        tried: Vec::new(),
        found: Vec::new(),
        too_large: Vec::new(),
        first_work,
        end: work::spent() + TEMPLATES_PER_SEARCH * first_work,
        is_cut_short: false,
        blame: Stop::Defeated(question.place),
    };
    let both_demons = question.side == Side::Lower && effects.is_demonic;
    for effort in efforts(aim.first, both_demons) {
        if ladder.is_worth_trying(effort) {
            ladder.try_effort(effort)?;
        }
    }
    if ladder.is_cut_short {
        cx.memory.agenda.defer();
    }
    for extra_degree in 0..=1 {
        if ladder.found.last().is_some_and(Candidate::is_long) && !aim.any && cx.refines() {
            ladder.try_effort(Effort { extra_degree, detail: Detail::Norms, ..Effort::LEAST })?;
        }
    }
    ladder.prove_best()
}

/// Builds a step with templates: in the present linear program if need be, else by a search.
pub fn with_templates(cx: &Context, scope: &mut Scope, question: &Question, build: Build) -> Answer {
    match scope.joint(cx.model, question) {
        Some(system) => build(system),
        None => Ok(search(cx, question, Aim::default(), build)?.step),
    }
}

impl Ladder<'_> {
    fn is_worth_trying(&self, effort: Effort) -> bool {
        let is_too_large = self
            .too_large
            .iter()
            .any(|other| other.detail.is_within(effort.detail) && other.extra_degree <= effort.extra_degree);
        let is_promising = self.found.last().is_none_or(|best| self.aim.may_improve(best, effort));
        let is_last_resort = effort.detail == Detail::Norms && effort.extra_degree < MOST_EXTRA_DEGREE;
        let is_allowed = self.aim.limit.is_none_or(|(degree, detail)| {
            effort.extra_degree <= degree && (Detail::Guard..=detail).contains(&effort.detail)
        });
        let is_affordable = !is_too_large && (work::spent() <= self.end || is_last_resort);
        is_allowed && is_promising && is_affordable && (self.found.is_empty() || self.cx.refines())
    }

    /// From below the first answer is often just 0, and the real search comes after it.
    fn refining_work(&self) -> u64 {
        IMPROVING_WORK * if self.aim.objective.ceiling.is_some() { 2 } else { 1 }
    }

    fn try_effort(&mut self, effort: Effort) -> Result<(), Exhausted> {
        let allowance = if self.found.is_empty() { self.first_work } else { self.refining_work() };
        let (cx, mut system) = (self.cx, System::new(effort));
        let attempt = work::attempt(allowance, || self.candidate(&mut system));
        let outcome: &dyn Fn() -> String = &|| match &attempt {
            Ok(Ok(candidate)) => format!("gives {}", show_term(cx, &candidate.solution.bound)),
            Ok(Err(Rejection::Stopped(stop))) => show_stop(cx, stop),
            Ok(Err(Rejection::Repeated)) => "the same as an earlier one".into(),
            Ok(Err(Rejection::Unsolvable)) => "its linear program has no solution".into(),
            Err(Exhausted) => "too large for the work or the time allowed".into(),
        };
        let (unknowns, pieces, inequalities) = system.size();
        debug!("{effort} (pieces {pieces}, unknowns {unknowns}, inequalities {inequalities}): {}", outcome());
        match attempt {
            Ok(Ok(candidate)) => self.offer(candidate),
            Ok(Err(Rejection::Stopped(hint @ Stop::Hint(..)))) => self.blame = hint,
            Ok(Err(_)) => {}
            Err(Exhausted) => self.too_large.push(effort),
        }
        self.is_cut_short |= self.found.is_empty() && (!self.too_large.is_empty() || work::spent() > self.end);
        work::check()
    }

    fn candidate(&mut self, system: &mut System) -> Result<Candidate, Rejection> {
        let step = (self.build)(system).map_err(Rejection::Stopped)?;
        let fingerprint = system.fingerprint();
        if self.tried.contains(&fingerprint) {
            return Err(Rejection::Repeated);
        }
        self.tried.push(fingerprint);
        let Objective { ignores_large_stores, ceiling } = self.aim.objective;
        let program = Key::of((fingerprint, &step.question, &step.pre, ignores_large_stores, ceiling));
        if self.cx.memory.is_unsolvable(program) {
            return Err(Rejection::Unsolvable);
        }
        let Some(solution) = solve(self.cx.model, system, &step, self.aim.objective) else {
            work::check().map_err(|exhausted| Rejection::Stopped(exhausted.into()))?;
            self.cx.memory.note_unsolvable(program);
            return Err(Rejection::Unsolvable);
        };
        Ok(Candidate { effort: system.effort, step, summaries: system.summaries.clone(), solution })
    }

    fn offer(&mut self, new: Candidate) {
        match self.found.last() {
            None => self.end = work::spent() + 3 * self.refining_work() / 2,
            Some(best) if new.beats(best) => {}
            Some(_) => return debug!("dropped: it gains too little on the best so far"),
        }
        debug!("kept, with about {:.1}% of slack", 100.0 * new.solution.looseness.usual);
        self.found.push(new);
    }

    /// The best candidate whose proofs can be found.
    fn prove_best(self) -> Result<Found, Stop> {
        for Candidate { effort, step, summaries, solution } in self.found.into_iter().rev() {
            let prove_with = |values: &[Q]| match self.aim.reprove {
                Some(reprove) => reprove(&step.pre.instantiate(values)),
                None => close(self.cx, &step, &summaries, values),
            };
            let prove = || {
                let short = self.aim.rounds.then(|| shortened(&solution.values, step.question.side));
                short.and_then(|short| prove_with(&short).ok()).map_or_else(|| prove_with(&solution.values), Ok)
            };
            // A lower invariant has a further search ahead of it, for its witness.
            let searches = if step.question.side == Side::Lower { 2 } else { 1 };
            let proved = self.cx.memory.agenda.within(searches * TEMPLATES_PER_SEARCH * self.first_work, prove);
            match proved.unwrap_or(Err(Stop::Exhausted)) {
                Ok(step) => return Ok(Found { step, slack: Some(solution.looseness.usual) }),
                Err(stop) => debug!("{effort}: solved, but not proved: {}", show_stop(self.cx, &stop)),
            }
        }
        work::check()?;
        Err(self.blame)
    }
}
