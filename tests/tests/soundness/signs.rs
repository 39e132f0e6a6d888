//! No bound on a signed or conditional expectation contradicts the semantics.

use crate::exact::{Truth, truth};
use crate::generate::{Generated, signed_program};
use crate::settings;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rayon::prelude::*;
use std::panic::catch_unwind;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::{Program, Query, Valuation};
use tickproof_checker::Verified;
use tickproof_engine::semantics::floor_within;
use tickproof_engine::{AnalysisError, Options, Outcome, analyze};
use tickproof_readers::Source;

const DEFAULT_PROGRAMS: u64 = 60;

/// A quantity that is never negative, if it can be computed. The core commands and the text must agree on it.
fn known(program: &Program, query: &Query, store: &Valuation) -> Result<Option<BigRational>, String> {
    let floor = floor_within(program, query, store, 120, 60_000);
    match truth(program, query, store) {
        Some(Truth::Finite(exact)) if floor.value > exact || floor.is_complete && floor.value != exact => {
            Err(format!("{query:?} is {exact} by the core commands, against {floor:?}"))
        }
        Some(Truth::Finite(exact)) => Ok(Some(exact)),
        Some(Truth::Infinite) => Err(format!("{query:?} is infinite")),
        None => Ok(floor.is_complete.then_some(floor.value)),
    }
}

/// Whether the theorem could be held against the truth at the store.
fn hold(theorem: &Verified, store: &Valuation) -> Result<bool, String> {
    let (program, query) = (theorem.program(), theorem.query());
    let bound = |side| theorem.best_at(query, store, side).and_then(|bound| bound.value(store).ok());
    let (Some(lower), Some(upper)) = (bound(Side::Lower), bound(Side::Upper)) else { return Ok(false) };
    let parts = match query {
        Query::Mean(value) => [Query::Value(value.clone()), Query::Value(value.clone().negated()), Query::Rejections],
        Query::Value(_) => [query.clone(), Query::Rejections, Query::Rejections],
        _ => [Query::Debits, Query::Credits, Query::Rejections],
    };
    let [plus, minus, rejections] = parts.map(|part| known(program, &part, store));
    let (Some(plus), Some(minus), Some(rejections)) = (plus?, minus?, rejections?) else { return Ok(false) };
    let passing = Some(BigRational::one() - rejections).filter(|it| !it.is_zero()).ok_or("no run passes")?;
    // The worst adversary does at least as well as the one that adds most.
    let least = (&plus - minus) / passing;
    let most = if program.has_adversary() { &plus } else { &least };
    if lower <= *most && least <= upper { Ok(true) } else { Err(format!("{least} is not between {lower} and {upper}")) }
}

/// Whether the seed's program has a bound from both sides, and whether `hold` could test it at some store.
/// A fault is printed at once, and gives nothing.
pub fn examine(
    seed: u64,
    program: &Generated,
    stores: Vec<Valuation>,
    hold: fn(&Verified, &Valuation) -> Result<bool, String>,
) -> Option<[bool; 2]> {
    let options = Options {
        expect: (seed.is_multiple_of(3) || seed.is_multiple_of(2)).then(|| program.expect.clone()),
        stores,
        lower: true,
        timeout: Some(settings::timeout()),
        ..Options::default()
    };
    let examined = || match analyze(&Source::from_pw(&program.text).map_err(|error| error.to_string())?, &options) {
        Ok(Outcome::Certified(certified)) => {
            let held = |store| hold(certified.theorem(), store).map_err(|fault| format!("at {store:?}, {fault}"));
            Ok([true, program.stores.iter().map(held).collect::<Result<Vec<_>, _>>()?.contains(&true)])
        }
        Err(error) if !error.is_limit() && !matches!(error, AnalysisError::NothingObserved) => Err(error.to_string()),
        _ => Ok([false; 2]),
    };
    let result = catch_unwind(examined).unwrap_or(Err("a panic".into()));
    result.inspect_err(|fault| println!("seed {seed}: {fault}\n{:?}\n{}\n", options.expect, program.text)).ok()
}

#[test]
fn signed_bounds_hold_at_small_stores() {
    let examined = |seed: u64| {
        // The older constructs must keep their signs too.
        let program = if seed % 10 == 8 { crate::generate::program(seed) } else { signed_program(seed) };
        let stores = program.stores.iter().skip(1).take(usize::from(seed.is_multiple_of(5))).cloned().collect();
        examine(seed, &program, stores, hold)
    };
    let results: Vec<_> = settings::seeds(DEFAULT_PROGRAMS).into_par_iter().map(examined).collect();
    let [bounded, held] = [0, 1].map(|index| results.iter().flatten().filter(|result| result[index]).count());
    println!("of {} programs, {bounded} are bounded and {held} of those held against an exact value", results.len());
    assert_eq!(results.iter().filter(|result| result.is_none()).count(), 0, "the faults are printed above");
    assert!(results.len() < DEFAULT_PROGRAMS as usize || 4 * held >= results.len());
}
