//! No bound on a program with continuous draws is far on the wrong side of a sampled mean.

use crate::generate::{Generated, continuous_program};
use crate::settings;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::panic::catch_unwind;
use tickproof_certificate::syntax::{Expr, Valuation};
use tickproof_checker::Verified;
use tickproof_engine::semantics::{Sampling, sample};
use tickproof_engine::{AnalysisError, Options, Outcome, analyze};
use tickproof_readers::Source;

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
        false => Err(format!("at {store:?}, {} ± {margin} is not between {lower} and {upper}", estimate.mean)),
    }
}

/// Whether there is a bound that was held against a mean.
fn examine(program: &Generated, options: &Options) -> Result<bool, String> {
    match analyze(&Source::from_pw(&program.text).map_err(|error| error.to_string())?, options) {
        Ok(Outcome::Certified(certified)) => {
            // A short sample of a heavy tail can mislead, so a long one decides.
            let held =
                |store| hold(certified.theorem(), store, 400).or_else(|_| hold(certified.theorem(), store, 200_000));
            Ok(program.stores.iter().map(held).collect::<Result<Vec<_>, _>>()?.contains(&true))
        }
        Err(error) if !error.is_limit() && !matches!(error, AnalysisError::NothingObserved) => Err(error.to_string()),
        _ => Ok(false),
    }
}

#[test]
fn bounds_with_continuous_draws_enclose_sampled_means() {
    let examined = |seed: u64| {
        let program = continuous_program(seed);
        let options = Options {
            expect: (seed.is_multiple_of(3) || seed.is_multiple_of(2)).then(|| program.expect.clone()),
            lower: true,
            timeout: Some(settings::timeout()),
            ..Options::default()
        };
        let result = catch_unwind(|| examine(&program, &options)).unwrap_or(Err("a panic".into()));
        result.inspect_err(|fault| println!("seed {seed}: {fault}\n{:?}\n{}\n", options.expect, program.text)).ok()
    };
    let results: Vec<_> = settings::seeds(DEFAULT_PROGRAMS).into_par_iter().map(examined).collect();
    let held = results.iter().filter(|result| **result == Some(true)).count();
    println!("of {} programs, {held} are bounded and held against a sampled mean", results.len());
    assert_eq!(results.iter().filter(|result| result.is_none()).count(), 0, "the faults are printed above");
    assert!(results.len() < DEFAULT_PROGRAMS as usize || 4 * held >= results.len());
}
