//! No certified bound contradicts the semantics.

use crate::exact::{Truth, truth};
use crate::generate::{self, Generated};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use tickproof::semantics::floor;
use tickproof::{AnalysisError, Options, Outcome, Source, analyze};
use tickproof_certificate::syntax::{Expr, Store};
use tickproof_checker::{Reason, Verified};

const DEFAULT_PROGRAMS: u64 = 300;
/// Fewer programs, as when one seed is looked into, say nothing about shares.
const FEWEST_FOR_SHARES: u64 = 24;
const STEPS: usize = 60;

/// The least share of its queries, in percent, that must get a result of each kind.
const LEAST_SHARES: [(Count, u64); 4] =
    [(Count::CostBounds, 50), (Count::ValueBounds, 60), (Count::PositiveLowerBounds, 25), (Count::ExactTruths, 50)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    CostBounds,
    ValueBounds,
    /// Queries whose lower bound is above 0 at some store.
    PositiveLowerBounds,
    /// Queries that were held against the exact expectation at some store.
    ExactTruths,
    /// Queries that ran into a limit of the analyzer or the checker.
    Limits,
}

impl Count {
    /// How many queries of one program can count: that for the cost, that for a value, or both.
    fn per_program(self) -> u64 {
        if matches!(self, Count::CostBounds | Count::ValueBounds) { 1 } else { 2 }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

#[test]
fn certified_bounds_hold_at_small_stores() {
    let (programs, first) = (setting("TICKPROOF_PROGRAMS", DEFAULT_PROGRAMS), setting("TICKPROOF_SEED", 0));
    let (mut counts, mut failures) = (BTreeMap::<Count, u64>::new(), 0);
    let seeds = (first..first + programs).into_par_iter();
    for result in seeds.flat_map_iter(examine_seed).collect::<Vec<_>>() {
        match result {
            Ok(results) => results.into_iter().for_each(|count| *counts.entry(count).or_default() += 1),
            Err(fault) => {
                failures += 1;
                println!("{fault}");
            }
        }
    }
    for (count, number) in &counts {
        let queries = programs * count.per_program();
        println!("{count:?}: {number} of {queries} queries ({}%)", 100 * number / queries);
    }
    assert_eq!(failures, 0);
    for (count, least) in LEAST_SHARES.into_iter().filter(|_| programs >= FEWEST_FOR_SHARES) {
        assert!(100 * counts.get(&count).unwrap_or(&0) >= least * programs * count.per_program(), "too few {count:?}");
    }
}

/// The results for the cost of this seed's program, and for a value after it.
fn examine_seed(seed: u64) -> [Result<Vec<Count>, String>; 2] {
    let program = generate::program(seed);
    [None, Some(program.expect.as_str())].map(|expect| {
        let result = catch_unwind(AssertUnwindSafe(|| examine(&program, expect))).unwrap_or(Err("a panic".into()));
        result.map_err(|fault| format!("seed {seed}, --expect {expect:?}: {fault}\n{}\n", program.text))
    })
}

fn both_sides(expect: Option<&str>) -> Options {
    let mut options = Options::default();
    (options.expect, options.lower) = (expect.map(Into::into), true);
    options
}

fn examine(program: &Generated, expect: Option<&str>) -> Result<Vec<Count>, String> {
    let source = Source::from_pw(&program.text).map_err(|error| error.to_string())?;
    let certified = match analyze(&source, &both_sides(expect)) {
        Ok(Outcome::Certified(certified)) => certified,
        Ok(_) => return Ok(Vec::new()),
        Err(AnalysisError::Work) => return Ok(vec![Count::Limits]),
        Err(AnalysisError::NotAccepted(error)) if matches!(error.reason, Reason::Limit(_)) => {
            return Ok(vec![Count::Limits]);
        }
        Err(error) => return Err(error.to_string()),
    };
    let mut counts = vec![if expect.is_some() { Count::ValueBounds } else { Count::CostBounds }];
    let expect = expect.map(|expect| Expr::parse(expect).unwrap());
    for store in &program.stores {
        let held = hold(certified.theorem(), &source, expect.as_ref(), store);
        counts.extend(held.map_err(|fault| format!("at {store:?}, {fault}: {:?}", certified.certificate().claim))?);
    }
    counts.sort();
    counts.dedup();
    Ok(counts)
}

/// Holds the theorem's bounds against what the program, as it was given, does from one store.
fn hold(theorem: &Verified, source: &Source, expect: Option<&Expr>, store: &Store) -> Result<Vec<Count>, String> {
    let value = |bound: &Expr| bound.value(store).map_err(|limit| limit.to_string());
    let (upper, lower) = (value(theorem.upper())?, value(theorem.lower().ok_or("there is no lower bound")?)?);
    if lower > upper || (theorem.is_exact() && lower != upper) {
        return Err(format!("the lower bound {lower} does not fit the upper bound {upper}"));
    }
    let mut counts = Vec::from_iter((lower > Default::default()).then_some(Count::PositiveLowerBounds));
    let floor = floor(source.program(), expect, store, STEPS);
    if floor.value > upper {
        return Err(format!("the upper bound {upper} is below {floor:?}"));
    }
    let truth =
        if floor.is_complete { Some(Truth::Finite(floor.value)) } else { truth(source.program(), expect, store) };
    match truth {
        Some(Truth::Finite(truth)) if lower <= truth && truth <= upper => counts.push(Count::ExactTruths),
        Some(truth) => return Err(format!("{truth:?} is not between {lower} and {upper}")),
        None => {}
    }
    Ok(counts)
}

#[test]
fn the_bounds_of_another_program_are_caught() {
    let retry = |chance| Source::from_pw(&format!("while (x == 0) {{ tick(1); x := ber({chance}) }}")).unwrap();
    let Ok(Outcome::Certified(certified)) = analyze(&retry("1/2"), &both_sides(None)) else { panic!("no bound") };
    let held = |chance| hold(certified.theorem(), &retry(chance), None, &Store::new());
    assert!(held("1/2").is_ok());
    assert!(held("1/3").unwrap_err().contains("upper bound 2 is below"));
    assert!(held("2/3").unwrap_err().contains("is not between 2 and 2"));
}
