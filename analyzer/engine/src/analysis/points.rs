//! Solving at single stores, wherever the formula may have slack.

use super::certify;
use super::job::{Job, Run};
use super::search::with_best_bound;
use super::stores::{self, Gathered};
use crate::inference::{Listing, Stop};
use crate::outcome::{AnalysisError, Certified, Outcome};
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::{Expr, Valuation};
use tracing::debug_span;

/// Bounds that differ by less than this share are taken for equal.
const NEGLIGIBLE: f64 = 1e-7;
/// A program without inputs gets this much for a formula, before its states are listed.
const GLANCE_WORK: u64 = 1_000_000;

/// The answer on all stores.
struct Formula {
    outcome: Outcome,
    /// A lower bound, whether or not the certificate has it.
    floor: Option<Expr>,
    /// A lower bound was dear and the search saw no slack, so a table of only the likely states is not worth its work.
    seems_tight: bool,
}

fn exceeds(high: f64, low: f64) -> bool {
    high - low > NEGLIGIBLE * high.abs().min(low.abs())
}

impl Formula {
    fn of(job: &Job) -> Result<Self, AnalysisError> {
        with_best_bound(job, |searched| {
            let best = certify::best(job, searched)?;
            let sought = || job.phase(job.allowance.floor, || searched.analyzer.bound(Side::Lower, searched.post));
            let floor = best.as_ref().ok().map(|best| match best.theorem().lower() {
                Some(lower) => Ok(Some(lower.clone())),
                None => sought().map(|lower| Expr::parse(lower.text()).ok()),
            });
            let is_dear = matches!(floor, Some(Err(Stop::Exhausted)));
            let seems_tight = is_dear && !searched.analyzer.has_slack() && !job.options.lower;
            let floor = floor.and_then(|floor| floor.ok()?);
            Ok(Formula { outcome: best.map_or_else(Outcome::Unknown, Outcome::Certified), floor, seems_tight })
        })
    }

    fn certified(&self) -> Option<&Certified> {
        if let Outcome::Certified(certified) = &self.outcome { Some(certified) } else { None }
    }

    fn is_exact_at(&self, store: &Valuation) -> bool {
        let bounds = self.certified().and_then(|certified| certified.theorem().upper()).zip(self.floor.as_ref());
        bounds.is_some_and(|(upper, floor)| !exceeds(approximate(upper, store), approximate(floor, store)))
    }

    /// Whether the other should take its place: it is better on one side, and loses less than that on the other.
    fn yields_to(&self, other: &Certified, store: &Valuation) -> bool {
        let gap = |certified: &Certified| {
            let at = |bound: Option<&Expr>| bound.map_or(0.0, |bound| approximate(bound, store));
            at(certified.theorem().upper()) - at(certified.theorem().lower())
        };
        self.is_beaten_by(other, store) && self.certified().is_none_or(|own| gap(other) <= gap(own))
    }

    fn is_beaten_by(&self, other: &Certified, store: &Valuation) -> bool {
        let Some(own) = self.certified().map(Certified::theorem) else { return true };
        let pairs = [own.upper().zip(other.theorem().upper()), other.theorem().lower().zip(own.lower())];
        pairs.into_iter().flatten().any(|(high, low)| exceeds(approximate(high, store), approximate(low, store)))
    }
}

/// What came of one method at one store.
#[derive(Default)]
struct Attempt {
    certified: Option<Box<Certified>>,
    has_too_many_states: bool,
}

fn attempt(job: &Job, values: &Valuation, listing: Listing) -> Result<Attempt, AnalysisError> {
    let _span = debug_span!("store", "from a single store").entered();
    let Ok(source) = &job.source.at(values) else { return Ok(Attempt::default()) };
    let job = &Job { source, allowance: job.allowance.for_store(listing), ..*job };
    let attempt = with_best_bound(job, |searched| {
        let certified =
            searched.best.as_ref().ok().map(|best| certify::certify(job, searched, best, certify::Author::Analyzer));
        Ok(Attempt { certified: certified.transpose()?, has_too_many_states: searched.analyzer.is_unrefined() })
    });
    attempt.or_else(|error| {
        if error.is_limit() { Ok(Attempt { certified: None, has_too_many_states: true }) } else { Err(error) }
    })
}

/// The formula, and better bounds at the job's stores.
pub fn solve(job: &Job, run: Run) -> Result<Outcome, AnalysisError> {
    let inputs = stores::inputs(job);
    if inputs.is_empty() {
        return solve_closed(job);
    } else if job.options.stores.is_empty() {
        return run(job);
    }
    let formula = Formula::of(job);
    let (mut gathered, mut is_whole) = (Gathered::new(), true);
    let scopes: BTreeSet<_> = job.options.stores.iter().map(|store| stores::scope(&inputs, store)).collect();
    let known = formula.as_ref().ok();
    let part = &Job { parts: &[], ..*job };
    for values in scopes.iter().filter(|values| !known.is_some_and(|formula| formula.is_exact_at(values))) {
        let mut found = None;
        if gathered.has_room(job) {
            let whole = attempt(part, values, Listing::Whole)?;
            gathered.is_unrefined |= whole.has_too_many_states;
            found = if whole.certified.is_some() || known.is_some_and(|formula| formula.seems_tight) {
                whole.certified
            } else {
                attempt(part, values, Listing::Body)?.certified
            };
        }
        let better = found.filter(|found| known.is_none_or(|formula| formula.is_beaten_by(found, values)));
        is_whole &= better.is_some_and(|better| gathered.add(better.into_certificate()));
    }
    match formula.map(|formula| formula.outcome) {
        Ok(Outcome::Certified(formula)) => gathered.under(formula).map(Outcome::Certified),
        Ok(Outcome::Unknown(_)) | Err(AnalysisError::Work) if is_whole => gathered.alone(job).map(Outcome::Certified),
        other => other,
    }
}

/// For a program without inputs, a table comes before any long search.
fn solve_closed(job: &Job) -> Result<Outcome, AnalysisError> {
    let store = &Valuation::new();
    let glance = Formula::of(&Job { allowance: job.allowance.at_most(GLANCE_WORK), ..*job });
    let glance = match glance {
        Ok(exact) if exact.is_exact_at(store) => return Ok(exact.outcome),
        other => other.ok(),
    };
    let whole = attempt(job, store, Listing::Whole)?;
    if let Some(table) = whole.certified {
        let equal = glance.filter(|formula| !formula.yields_to(&table, store));
        return Ok(equal.map_or(Outcome::Certified(table), |formula| formula.outcome));
    }
    let tables = if whole.has_too_many_states { 0 } else { job.allowance.tables };
    let formula = Formula::of(&Job { allowance: super::Allowance { tables, ..job.allowance }, ..*job })?;
    let may_gain = formula.certified().is_some() && !formula.is_exact_at(store);
    let body = if may_gain { attempt(job, store, Listing::Body)?.certified } else { None };
    let mut outcome = body.filter(|body| formula.yields_to(body, store)).map_or(formula.outcome, Outcome::Certified);
    if let Outcome::Certified(certified) = &mut outcome {
        certified.is_unrefined = may_gain && whole.has_too_many_states;
    }
    Ok(outcome)
}
