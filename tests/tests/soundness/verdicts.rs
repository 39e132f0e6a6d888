//! No verdict contradicts the semantics, or a bound.

use crate::exact::{Truth, truth};
use crate::{generate, settings};
use rayon::prelude::*;
use std::panic::catch_unwind;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::{Program, Query, Valuation};
use tickproof_checker::Verified;
use tickproof_engine::semantics::floor_within;
use tickproof_engine::{Options, Outcome, analyze};
use tickproof_readers::Source;

const DEFAULT_PROGRAMS: u64 = 60;

/// Whether the cost is infinite from the store, where the states or the runs are few enough to tell.
fn is_infinite(program: &Program, store: &Valuation) -> Option<bool> {
    truth(program, &Query::Cost, store).map(|truth| truth == Truth::Infinite)
}

/// Whether the theorem is wrong at the store. With finitely many states, a program ends just if its expected time is finite.
fn is_wrong(theorem: &Verified, store: &Valuation) -> bool {
    let program = theorem.program();
    let floor = floor_within(program, &Query::Cost, store, 80, 60_000);
    let diverges = || is_infinite(&program.metered(&Query::Terminates).expect("it counts its rounds"), store);
    let upper = theorem.best_at(&Query::Cost, store, Side::Upper).and_then(|bound| bound.value(store).ok());
    match theorem.query() {
        _ if !theorem.speaks_of(store) => {
            upper.is_some_and(|upper| upper < floor.value || is_infinite(program, store) == Some(true))
        }
        Query::Infinite => upper.is_some() || floor.is_complete || is_infinite(program, store) == Some(false),
        Query::Diverges => floor.is_complete || diverges() == Some(false),
        Query::Terminates => diverges() == Some(true),
        _ => false,
    }
}

/// What the cost and termination get: the query of the theorem, if there is one.
fn examine(seed: u64) -> [Option<Query>; 2] {
    let program = generate::program(seed);
    let source = Source::from_pw(&program.text).expect("the generator has parsed it");
    [false, true].map(|terminates| {
        match analyze(&source, &Options { terminates, timeout: Some(settings::timeout()), ..Options::default() }) {
            Ok(Outcome::Certified(certified) | Outcome::Infinite(certified)) => {
                let wrong = program.stores.iter().find(|store| is_wrong(certified.theorem(), store));
                assert!(
                    wrong.is_none(),
                    "seed {seed}: {:?} at {wrong:?}\n{}",
                    certified.certificate().claim,
                    program.text
                );
                Some(certified.theorem().query().clone())
            }
            Err(error) if !error.is_limit() && !source.program().has_open_pick() => {
                panic!("seed {seed}: {error}\n{}", program.text)
            }
            _ => None,
        }
    })
}

#[test]
fn verdicts_hold_at_small_stores() {
    let seeds = settings::seeds(DEFAULT_PROGRAMS);
    let results: Vec<_> =
        seeds.clone().into_par_iter().filter_map(|seed| catch_unwind(|| examine(seed)).ok()).collect();
    let count = |index: usize, query: Option<Query>| results.iter().filter(|result| result[index] == query).count();
    let (infinite, open) = (count(0, Some(Query::Infinite)), count(0, None));
    let (ending, diverging) = (count(1, Some(Query::Terminates)), count(1, Some(Query::Diverges)));
    println!("of {} programs, {} have no bound and {infinite} of those are infinite", results.len(), infinite + open);
    println!("{ending} terminate, {diverging} diverge and {} are open", count(1, None));
    assert_eq!(results.len(), seeds.count(), "the faults are printed above");
    assert!(results.len() < DEFAULT_PROGRAMS as usize || infinite.min(ending).min(diverging) > 0);
}
