//! Templates that are refined until a claim fits.
//!
//! A bound is mostly linear far from the ends of its variables' ranges, and bends near them. So each refinement
//! gives the first few values at those ends a piece of their own, and the next one gives more.

use super::answer::{Answer, Stop};
use super::context::{Context, Scope};
use super::rules::weaken;
use super::search::{Aim, search};
use super::templates::{Detail, MOST_PIECES, System};
use crate::proof::Question;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tracing::debug_span;

/// How many values at the low and the high end get a piece, from the coarsest refinement on.
const DEPTHS: [Depth; 4] = [(5, 5), (8, 8), (4, 20), (20, 4)];
/// A variable whose range is no wider than this has a piece for each value.
const NARROW: i64 = 4;
/// No further refinement starts after this much work.
const MOST_WORK: u64 = 15_000_000;
/// The further work for one refinement, in multiples of what a template otherwise gets.
const EXTRA_WORK: u64 = 3;

type Depth = (i64, i64);

/// A variable that a loop changes, and the least and greatest value with which it enters the body.
struct Counter {
    variable: Var,
    low: Option<Q>,
    high: Option<Q>,
}

impl Counter {
    fn width(&self) -> Option<i64> {
        (self.high.as_ref()? - self.low.as_ref()?).to_i64()
    }

    /// The tests that set apart so many values at each end.
    fn splits(&self, (from_low, from_high): Depth) -> Vec<Test> {
        let [from_low, from_high] =
            [from_low, from_high].map(|depth| self.width().map_or(depth, |width| depth.min(width)));
        let low = self.low.iter().flat_map(|low| (1..=from_low).map(move |step| low + &step.into()));
        let high = self.high.iter().flat_map(|high| (0..from_high).map(move |step| high - &step.into()));
        let mut thresholds: Vec<Q> = low.chain(high).collect();
        thresholds.sort();
        thresholds.dedup();
        thresholds.into_iter().map(|threshold| Test::new(&(&Poly::from(self.variable) - &threshold.into()))).collect()
    }
}

fn counters(cx: &Context, place: Place, body: Place) -> Vec<Counter> {
    let inside = cx.model.invariant(Point::before(body));
    let changed = cx.model.effects(place).assigned.iter().filter(|&&x| cx.model.is_live(Point::head(place), x));
    let counter = |&variable: &Var| {
        let (low, high) = inside.range(&variable.into());
        (low.is_some() || high.is_some()).then_some(Counter { variable, low, high })
    };
    changed.filter_map(counter).collect()
}

/// For each loop, the further splits to try: on all its narrow variables, and on one wide one at a time.
fn refinements(cx: &Context, depth: Depth) -> Vec<(Place, Vec<Test>)> {
    let mut all = Vec::new();
    for place in cx.model.program.places() {
        let Command::While { body, hint: None, .. } = cx.model.program[place] else { continue };
        let is_narrow = |counter: &Counter| counter.width().is_some_and(|width| width <= NARROW);
        let (narrow, wide): (Vec<_>, Vec<_>) = counters(cx, place, body).into_iter().partition(is_narrow);
        for counter in &wide {
            let splits: Vec<_> = narrow.iter().chain([counter]).map(|counter| counter.splits(depth)).collect();
            if splits.iter().fold(1, |pieces: usize, splits| pieces.saturating_mul(splits.len() + 1)) <= MOST_PIECES {
                all.push((place, splits.concat()));
            }
        }
    }
    all.sort_by_key(|(_, splits)| splits.len());
    all
}

/// The step for the claim in this linear program, which every loop joins.
pub fn meeting_claim(cx: &Context, system: &mut System, question: &Question, claimed: &Poly) -> Answer {
    system.prescribed = Some(claimed.clone());
    let scope = &mut Scope::Open(system);
    let step = cx.answer_in(scope, question)?;
    weaken(cx, scope, step, &question.post, claimed.clone())
}

/// The step for the claim, from the first refinement that is fine enough.
pub fn by_refinement(cx: &Context, question: &Question, claimed: &Poly) -> Answer {
    let end = work::spent() + MOST_WORK;
    for (depth, refinement) in
        DEPTHS.into_iter().flat_map(|depth| refinements(cx, depth).into_iter().map(move |r| (depth, r)))
    {
        work::check()?;
        if work::spent() > end {
            break;
        }
        let _span = debug_span!(
            "refinement",
            "with pieces for the first {} and the last {} values of a range",
            depth.0,
            depth.1
        )
        .entered();
        let aim = Aim { limit: Some((0, Detail::Guard)), extra_work: EXTRA_WORK, ..Aim::any_solution() };
        let found = search(cx, question, aim, &|system| {
            system.refinement = Some(refinement.clone());
            meeting_claim(cx, system, question, claimed)
        });
        if let Ok(found) = found {
            return Ok(found.step);
        }
    }
    Err(Stop::Defeated(question.place))
}
