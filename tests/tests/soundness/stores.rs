//! Where finitely many states matter, the value at a store is right to six digits from both sides.

use crate::exact::{Truth, truth};
use crate::{generate, settings};
use num_rational::BigRational;
use num_traits::Signed;
use rayon::prelude::*;
use tickproof_certificate::Side;
use tickproof_engine::{Options, Outcome, analyze};
use tickproof_readers::Source;

const DEFAULT_PROGRAMS: u64 = 150;

/// Whether the seed's program has few states from one of its stores, or what is wrong there.
fn examine(seed: u64) -> Result<bool, String> {
    let program = generate::short_program(seed);
    let source = Source::from_pw(&program.text).expect("the generator has parsed it");
    let expect = seed.is_multiple_of(2).then(|| program.expect.clone());
    let mut options = Options { lower: true, expect, ..Options::default() };
    let query = options.query(&source).expect("it is a question");
    let mut admitted =
        program.stores.iter().filter(|store| source.program().complete(store, []).is_ok() && source.at(store).is_ok());
    // A constant that is no probability is an error, where the general program has a fault.
    let Some(store) = admitted.next() else { return Ok(false) };
    let Some(Truth::Finite(exact)) = truth(source.program(), &query, store) else { return Ok(false) };
    options.stores = vec![store.clone()];
    let fault = |what: String| format!("seed {seed}: {what} for {exact} at {store:?}\n{options:?}\n{}", program.text);
    let certified = match analyze(&source, &options) {
        Ok(Outcome::Certified(certified)) => certified,
        other => return Err(fault(format!("{other:?}"))),
    };
    let [lower, upper] = [Side::Lower, Side::Upper]
        .map(|side| certified.theorem().best_at(&query, store, side).expect("a bound").value(store).expect("a value"));
    let is_close = &upper - &lower <= exact.abs() * BigRational::new(1.into(), 1_000_000.into());
    if lower <= exact && exact <= upper && is_close { Ok(true) } else { Err(fault(format!("{lower} to {upper}"))) }
}

#[test]
fn finite_programs_get_their_exact_values() {
    let results: Vec<_> = settings::seeds(DEFAULT_PROGRAMS).into_par_iter().map(examine).collect();
    let faults: Vec<_> = results.iter().filter_map(|result| result.clone().err()).collect();
    let finite = results.iter().filter(|result| **result != Ok(false)).count();
    println!("{finite} of {} programs are finite", results.len());
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n\n"));
    assert!(3 * finite >= results.len());
}
