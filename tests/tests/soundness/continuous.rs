//! No bound on a program with continuous draws is far on the wrong side of a sampled mean.

use crate::generate::continuous_program;
use crate::settings;
use crate::signs::examine;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use tickproof_certificate::syntax::{Expr, Valuation};
use tickproof_checker::Verified;
use tickproof_engine::semantics::{Sampling, sample};

const DEFAULT_PROGRAMS: u64 = 40;

/// Whether the theorem could be held against a mean at the store.
fn hold(theorem: &Verified, store: &Valuation, runs: u64) -> Result<bool, String> {
    let estimate = sample(theorem.program(), theorem.query(), store, &Sampling { runs, ..Sampling::default() });
    if !theorem.speaks_of(store) || estimate.runs < runs / 10 || estimate.capped + estimate.overflowed > 0 {
        return Ok(false);
    }
    // The second summand is for events so rare that no run had one.
    let margin = 6.0 * estimate.standard_error + 30.0 / estimate.runs as f64;
    let value = |bound: &Expr| bound.value(store).ok()?.to_f64();
    let upper = theorem.upper().and_then(value).unwrap_or(f64::INFINITY);
    // A sampled adversary need not be the worst.
    let lower = theorem.lower().filter(|_| !theorem.program().has_adversary());
    let lower = lower.and_then(value).unwrap_or(f64::NEG_INFINITY);
    match lower - margin <= estimate.mean && estimate.mean <= upper + margin {
        true => Ok(true),
        false => Err(format!("{} ± {margin} is not between {lower} and {upper}", estimate.mean)),
    }
}

/// A short sample of a heavy tail can mislead, so a long one decides.
fn hold_twice(theorem: &Verified, store: &Valuation) -> Result<bool, String> {
    hold(theorem, store, 400).or_else(|_| hold(theorem, store, 200_000))
}

#[test]
fn bounds_with_continuous_draws_enclose_sampled_means() {
    let examined = |seed| examine(seed, &continuous_program(seed), Vec::new(), hold_twice);
    let results: Vec<_> = settings::seeds(DEFAULT_PROGRAMS).into_par_iter().map(examined).collect();
    let held = results.iter().flatten().filter(|[_, held]| *held).count();
    println!("of {} programs, {held} are bounded and held against a sampled mean", results.len());
    assert_eq!(results.iter().filter(|result| result.is_none()).count(), 0, "the faults are printed above");
    assert!(results.len() < DEFAULT_PROGRAMS as usize || 4 * held >= results.len());
}
