//! Looking for a simple assumption under which a program that has no bound gets one.

use crate::analysis::{Options, analyze_with, quick_bound};
use crate::outcome::Outcome;
use crate::survey::reach::{Reach, target_of};
use std::collections::BTreeSet;
use std::time::Instant;
use tickproof_algebra::budget::work;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Place, Program, Variable};
use tickproof_readers::Source;

/// The work that a trial may take. The user is waiting for a "no".
const TRIAL_WORK: u64 = 600_000;
/// The work after which no other trial begins.
const ALL_TRIALS_WORK: u64 = 1_000_000;
/// A weaker assumption that helps takes at most this many times the work of the one that has helped.
const WEAKER_WORK_FACTOR: u64 = 4;
const MOST_TRIALS: usize = 16;
/// An assumption on more variables than this is not simple.
const MOST_VARIABLES: usize = 6;

/// A simple `.pw` condition under which the checker accepts a bound, for a program whose analysis
/// was [defeated](crate::Failure::Defeated) at this place. It never keeps runs from a loop, a call or a tick.
pub fn helpful_assumption(
    source: &Source,
    options: &Options,
    defeated: Place,
    deadline: Option<Instant>,
) -> Option<String> {
    let options = &Options { stores: Vec::new(), ..options.clone() };
    // A declared range says what the author has in mind, so it gets a whole search.
    let helps = |ranges: &&str| {
        source
            .assuming(ranges)
            .is_ok_and(|ranged| matches!(analyze_with(&ranged, options, deadline, &[]), Ok(Outcome::Certified(_))))
    };
    if let Some(ranges) = source.declared_ranges().filter(helps) {
        return Some(ranges.into());
    }
    (options.quantile.is_none() && !options.terminates).then_some(())?;
    let end = work::total() + ALL_TRIALS_WORK;
    let work = Reach::survey(source.program(), |reach| reach.work_done())?;
    let mut trials = Trials { source, options, work, deadline, left: MOST_TRIALS, each: TRIAL_WORK, end };
    let mut candidates = candidates(source);
    let program = source.program();
    Reach::survey(program, |reach| candidates.retain(|conjuncts| !only_skips(reach, program, defeated, conjuncts)));
    let (mut conjuncts, spent) = candidates.into_iter().find_map(|conjuncts| {
        let start = work::total();
        trials.helps(&conjuncts).then(|| (conjuncts, work::total() - start))
    })?;
    trials.each = TRIAL_WORK.min(WEAKER_WORK_FACTOR * spent);
    trials.end = work::total() + 2 * ALL_TRIALS_WORK;
    for index in (0..conjuncts.len()).rev() {
        let without = [&conjuncts[..index], &conjuncts[index + 1..]].concat();
        let mut weaker = conjuncts.clone();
        if let Some(name) = conjuncts[index].strip_suffix(" >= 1") {
            weaker[index] = format!("{name} >= 0");
        }
        let mut simpler = [without, weaker].into_iter().filter(|other| !other.is_empty() && *other != conjuncts);
        conjuncts = simpler.find(|other| trials.helps(other)).unwrap_or_else(|| conjuncts.clone());
    }
    Some(conjuncts.join(" && "))
}

/// Conjunctions to try, the likeliest first.
fn candidates(source: &Source) -> Vec<Vec<String>> {
    let program = source.program();
    let assigned: BTreeSet<_> = program.places().filter_map(|place| target_of(&program[place])).collect();
    let inputs = &program.inputs() & source.variables();
    let (changing, fixed): (Vec<_>, Vec<_>) = inputs.iter().partition(|variable| assigned.contains(variable));
    let each = |variables: &[&Variable], relation: &str| -> Vec<String> {
        variables.iter().take(MOST_VARIABLES).map(|variable| format!("{} {relation}", variable.name())).collect()
    };
    let positive = each(&fixed, ">= 1");
    let mut candidates = vec![positive.clone()];
    for (left, right) in unequal_operands(program, &inputs) {
        for order in ["<=", ">="] {
            candidates.push(vec![format!("{left} {order} {right}")]);
        }
    }
    candidates.push([positive, each(&changing, ">= 1")].concat());
    candidates.extend(each(&fixed, "<= -1").into_iter().map(|negative| vec![negative]));
    candidates.retain(|conjuncts| !conjuncts.is_empty());
    candidates.dedup();
    candidates
}

/// Whether the assumption rules out only runs that never enter the loop at this place, and so leaves it as hard.
fn only_skips(reach: &Reach, program: &Program, place: Place, conjuncts: &[String]) -> bool {
    let Command::While { guard, .. } = &program[place] else { return false };
    let Ok(bracket) = Expr::parse(&format!("[{}]", conjuncts.join(" && "))) else { return false };
    let Expr::Bracket(assumed) = &bracket else { return false };
    let enters_without = Condition::And(vec![guard.clone(), Condition::Not(assumed.clone())]);
    bracket.variables().iter().all(|variable| reach.is_assigned_only_in(place, variable))
        && !reach.is_possible(Point::before(place), &enters_without)
}

/// The two sides of each guard `a != b`: such a loop ends only if it starts on the right side.
fn unequal_operands(program: &Program, inputs: &BTreeSet<Variable>) -> Vec<(String, String)> {
    let written = |operand: &Expr| match operand {
        Expr::Variable(variable) if inputs.contains(variable) => Some(variable.name().to_owned()),
        Expr::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let guard = |place| if let Command::While { guard, .. } = &program[place] { Some((guard, true)) } else { None };
    let (mut pending, mut pairs) = (program.places().filter_map(guard).collect::<Vec<_>>(), Vec::new());
    while let Some((condition, value)) = pending.pop() {
        match condition {
            Condition::Constant(_) => {}
            Condition::Not(inner) => pending.push((inner, !value)),
            Condition::And(parts) | Condition::Or(parts) => pending.extend(parts.iter().map(|part| (part, value))),
            Condition::Compare(left, comparison, right) => {
                let is_unequal = *comparison == if value { Comparison::Unequal } else { Comparison::Equal };
                pairs.extend(written(left).zip(written(right)).filter(|_| is_unequal));
            }
        }
    }
    pairs
}

struct Trials<'a> {
    source: &'a Source,
    options: &'a Options,
    /// How many places of the program may do work without an assumption.
    work: usize,
    deadline: Option<Instant>,
    left: usize,
    /// The work that each may take.
    each: u64,
    /// The total of work at which to stop.
    end: u64,
}

impl Trials<'_> {
    fn helps(&mut self, conjuncts: &[String]) -> bool {
        let Some(left) = self.left.checked_sub(1).filter(|_| work::total() < self.end) else { return false };
        self.left = left;
        let Ok(assumed) = self.source.assuming(&conjuncts.join(" && ")) else { return false };
        Reach::survey(assumed.program(), |reach| reach.work_done()) >= Some(self.work)
            && self
                .options
                .query(&assumed)
                .is_ok_and(|query| quick_bound(&assumed, &query, self.options, self.each, self.deadline).is_some())
    }
}
