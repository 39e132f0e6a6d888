//! The distribution of the cost from single stores: tails and quantiles, by tables that count what has been paid.

use super::job::{Job, Run};
use super::search::with_best_bound;
use super::stores::{self, Gathered};
use super::tails;
use crate::inference::Listing;
use crate::outcome::{AnalysisError, Outcome};
use crate::proof::write_certificate;
use crate::semantics::{Sampling, total_costs};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::approximate;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::syntax::{Command, Expr, Query, Valuation};
use tickproof_certificate::{Certificate, StatedQuery};
use tickproof_readers::Source;
use tracing::debug_span;

/// The runs from which a quantile is guessed, and their work.
const SAMPLING: (u64, u64) = (100_000, 20_000_000);
/// The finest step in which costs are counted.
const LARGEST_SCALE: u64 = 1_000;

/// The program for one store, whose cost is counted in steps of 1/`scale`.
struct Counted<'j> {
    job: &'j Job<'j>,
    source: Source,
    scale: u64,
}

/// Why a table does not show that a cost is unlikely.
enum Unproved {
    Likely,
    NoTable { has_too_many_states: bool },
}

impl<'j> Counted<'j> {
    fn new(job: &'j Job<'j>, values: &Valuation) -> Option<Self> {
        let source = job.source.at(values).ok()?;
        let (program, mut scale) = (source.program(), 1);
        for place in program.places() {
            let Command::Tick(amount) = &program[place] else { continue };
            amount.walk(&mut |part| match part {
                Expr::Number(number) => {
                    scale =
                        number.denom().lcm(&scale.into()).to_u64().map_or(LARGEST_SCALE, |all| all.min(LARGEST_SCALE))
                }
                Expr::Apply(_) if !part.is_integer(program.rational_variables()) => scale = LARGEST_SCALE,
                _ => {}
            });
        }
        Some(Counted { job, source, scale })
    }

    /// The certificate that this many steps bound the quantile: of this level, or else of the highest that they can.
    fn certificate(&self, steps: u64, level: Option<&BigRational>) -> Result<Certificate, Unproved> {
        let _span = debug_span!("store", "the chance of paying more than {steps}/{}", self.scale).entered();
        let (source, allowance) =
            (&self.source.exceeding(steps, self.scale), self.job.allowance.for_store(Listing::Whole));
        let job = &Job { source, query: &Query::Cost, allowance, ..*self.job };
        let found = with_best_bound(job, |searched| {
            let no_table = Unproved::NoTable { has_too_many_states: searched.analyzer.is_unrefined() };
            let Ok(bound) = &searched.best else { return Ok(Err(no_table)) };
            let Some(chance) = bound.constant().map(|chance| chance.to_big_rational()) else {
                return Ok(Err(no_table));
            };
            let allowed = level.map_or(chance.clone(), |level| BigRational::one() - level);
            if chance > allowed || allowed >= BigRational::one() {
                return Ok(Err(Unproved::Likely));
            }
            job.finishing(|| {
                let bound = searched.analyzer.restated(bound, "", &Poly::from(Q::from(&allowed))).ok()?;
                let query =
                    StatedQuery::Quantile { level: (BigRational::one() - allowed).to_string(), scale: self.scale };
                let mut derivation = searched.analyzer.derivation(query, &bound, None);
                derivation.claim.bound = Some(BigRational::new(steps.into(), self.scale.into()).to_string());
                write_certificate(source, searched.model, &derivation).map(Ok)
            })
        });
        found.unwrap_or(Err(Unproved::NoTable { has_too_many_states: true }))
    }

    /// The least quantile that a table proves: by strides that double from a sampled guess, and then by bisection.
    fn least_quantile(&self, values: &Valuation, level: &BigRational) -> Result<Certificate, Unproved> {
        let sampling = Sampling { runs: SAMPLING.0, work_limit: SAMPLING.1, ..Sampling::default() };
        let guess = total_costs(self.job.source.program(), values, &sampling).quantile(level.to_f64().unwrap_or(1.0));
        let (mut steps, mut stride) = ((guess * self.scale as f64).round() as u64, 1u64);
        // All below `least` are too small.
        let (mut least, mut best) = (0, None);
        loop {
            match self.certificate(steps, Some(level)) {
                Ok(certificate) => best = Some((steps, certificate)),
                Err(Unproved::Likely) if steps < u64::MAX => least = steps + 1,
                Err(unproved) => return best.map(|best| best.1).ok_or(unproved),
            }
            steps = match &best {
                None => steps.saturating_add(stride),
                Some((most, _)) if least >= *most => return best.map(|best| best.1).ok_or(Unproved::Likely),
                Some((most, _)) => most.saturating_sub(stride).max(least.midpoint(*most)),
            };
            stride = stride.saturating_mul(2);
        }
    }
}

/// The job's stores, or the one store of a program without inputs.
fn stores_of(job: &Job, is_closed: bool) -> Vec<Valuation> {
    if job.options.stores.is_empty() && is_closed { vec![Valuation::new()] } else { job.options.stores.clone() }
}

/// A bound on the quantile at each store: from a table, or else from moments.
pub fn bound_quantile(job: &Job, level: &BigRational, run: Run) -> Result<Outcome, AnalysisError> {
    let (inputs, mut gathered) = (stores::inputs(job), Gathered::new());
    let scopes: BTreeSet<_> =
        stores_of(job, inputs.is_empty()).iter().map(|store| stores::scope(&inputs, store)).collect();
    if scopes.is_empty() {
        return Err(AnalysisError::QuantileNeedsStore);
    }
    for values in &scopes {
        let counted =
            gathered.has_room(job).then(|| Counted::new(job, values)).flatten().ok_or_else(|| job.out_of_work())?;
        let certificate = counted.least_quantile(values, level).ok().or_else(|| {
            gathered.is_unrefined = true;
            tails::quantile_by_moments(&Job { source: &counted.source, parts: &[], ..*job }, level, run)
        });
        let Some(certificate) = certificate else {
            // What keeps the mean from a bound is the likeliest cause.
            let mean = run(&Job { query: &Query::Moment(1), ..*job })?;
            return if let Outcome::Unknown(_) = mean { Ok(mean) } else { Err(job.out_of_work()) };
        };
        gathered.add(certificate).then_some(()).ok_or(AnalysisError::Work)?;
    }
    gathered.alone(job).map(Outcome::Certified)
}

/// The formula for a tail, with a quantile just below the threshold at each store where that says more.
pub fn refine_tail(job: &Job, threshold: &Expr, formula: Outcome) -> Result<Outcome, AnalysisError> {
    let (inputs, mut gathered) = (stores::inputs(job), Gathered::new());
    let stores = stores_of(job, inputs.is_empty() && threshold.variables().is_empty());
    let mut seen = BTreeSet::new();
    for store in &stores {
        let values = stores::scope(&inputs, store);
        let Some(threshold) = threshold.value(store).ok().filter(|cost| seen.insert((values.clone(), cost.clone())))
        else {
            continue;
        };
        let Some(counted) = gathered.has_room(job).then(|| Counted::new(job, &values)).flatten() else { continue };
        let below = (threshold * BigRational::from_integer(counted.scale.into())).ceil() - BigRational::one();
        let Some(steps) = below.to_u64() else { continue };
        let known = if let Outcome::Certified(formula) = &formula {
            formula.theorem().upper().map_or(1.0, |upper| approximate(upper, store))
        } else {
            1.0
        };
        match counted.certificate(steps, None) {
            Ok(certificate) if known > 0.0 => _ = gathered.add(certificate),
            Err(Unproved::NoTable { has_too_many_states }) => gathered.is_unrefined |= has_too_many_states,
            Ok(_) | Err(Unproved::Likely) => {}
        }
    }
    match formula {
        Outcome::Certified(formula) => gathered.under(formula).map(Outcome::Certified),
        Outcome::Unknown(_) if !gathered.is_empty() => {
            gathered.under(tails::trivial(job, threshold)?.into()).map(Outcome::Certified)
        }
        other => Ok(other),
    }
}
