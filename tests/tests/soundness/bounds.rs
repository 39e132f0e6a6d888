//! No certified bound contradicts the semantics.

use crate::exact::{Truth, truth};
use crate::generate::{self, Generated, Kind};
use crate::settings;
use num_rational::BigRational;
use num_traits::{One, Signed};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use tickproof_certificate::Side;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Expr, Query, Valuation};
use tickproof_checker::{Reason, Verified};
use tickproof_engine::semantics::floor_within;
use tickproof_engine::{AnalysisError, Options, Outcome, analyze};
use tickproof_present::notation::state;
use tickproof_readers::Source;

const DEFAULT_PROGRAMS: u64 = 100;
/// A share of fewer queries, as when one seed is looked into, says nothing.
const FEWEST_FOR_SHARES: u64 = 30;
const STEPS: usize = 80;
const FLOOR_WORK: u64 = 60_000;

/// The least share, in percent, of each kind of success.
const LEAST_SHARES: [(Share, u64); 6] = [
    (Share::Cost, 40),
    (Share::Value, 40),
    (Share::Moment, 20),
    (Share::Tail, 20),
    (Share::PositiveLowerBound, 20),
    (Share::HeldAgainstExactValue, 40),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Share {
    /// Of the queries of this kind, those that got a bound.
    Cost,
    Value,
    Moment,
    Tail,
    /// The same for the cost of the programs of one kind.
    CostOf(Kind),
    /// Of the results with a lower bound, those in which it is above 0 at some store.
    PositiveLowerBound,
    /// Of the results, those that met the exact expectation at some store, and not just a floor.
    HeldAgainstExactValue,
    /// Of all queries, those that ran into a limit of the analyzer or the checker.
    Limit,
}

/// Whether one query counts for each share that it is part of.
type Marks = BTreeMap<Share, bool>;

#[test]
fn certified_bounds_hold_at_small_stores() {
    let results: Vec<_> = settings::seeds(DEFAULT_PROGRAMS).into_par_iter().flat_map_iter(examine_seed).collect();
    let mut counts = BTreeMap::<Share, (u64, u64)>::new();
    for (share, is_met) in results.iter().flatten().flatten() {
        let (met, all) = counts.entry(*share).or_default();
        (*met, *all) = (*met + u64::from(*is_met), *all + 1);
    }
    counts.iter().for_each(|(share, (met, all))| println!("{share:?}: {met} of {all} ({}%)", 100 * met / all));
    assert_eq!(results.iter().filter(|result| result.is_none()).count(), 0, "the faults are printed above");
    for (share, least) in LEAST_SHARES {
        let (met, all) = counts.get(&share).copied().unwrap_or_default();
        assert!(all < FEWEST_FOR_SHARES || 100 * met >= least * all, "too few for {share:?}");
    }
}

/// The results of two queries about this seed's program: the cost, and one other. A fault is printed at once.
fn examine_seed(seed: u64) -> [Option<Marks>; 2] {
    let (program, mut other) = (generate::program(seed), both_sides());
    let share = [Share::Value, Share::Moment, Share::Value, Share::Tail, Share::Value][seed as usize % 5];
    let mut first = both_sides();
    if seed.is_multiple_of(3) {
        let source = Source::from_pw(&program.text).expect("the generator has parsed it");
        let admitted = program.stores.iter().filter(|store| source.program().complete(store, []).is_ok());
        other.stores = admitted.take(2).cloned().collect();
        first.stores = other.stores.clone();
    }
    match share {
        Share::Moment => other.moment = Some([2, 2, 3, 2, 1, 2, 2][seed as usize % 7]),
        Share::Tail => (other.tail, other.lower) = (Some(program.threshold.clone()), false),
        _ => other.expect = Some(format!("max(0, {})", program.expect)),
    }
    [(first, &[Share::Cost, Share::CostOf(program.kind)][..]), (other, &[share])].map(|(options, shares)| {
        let result = catch_unwind(AssertUnwindSafe(|| examine(&program, &options, shares)));
        let report = |fault: &String| println!("seed {seed}: {fault}\n{options:?}\n{}\n", program.text);
        result.unwrap_or(Err("a panic".into())).inspect_err(report).ok()
    })
}

fn both_sides() -> Options {
    let mut options = Options::default();
    (options.lower, options.timeout) = (true, Some(settings::timeout()));
    options
}

fn examine(program: &Generated, options: &Options, shares: &[Share]) -> Result<Marks, String> {
    let source = Source::from_pw(&program.text).map_err(|error| error.to_string())?;
    let (certified, is_limited) = match analyze(&source, options) {
        Ok(Outcome::Certified(certified)) => (Some(certified), false),
        Ok(_) => (None, false),
        Err(AnalysisError::Work | AnalysisError::Timeout) => (None, true),
        Err(AnalysisError::NotAccepted(error)) if matches!(error.reason, Reason::Limit(_)) => (None, true),
        Err(error) => return Err(error.to_string()),
    };
    let mut marks: Marks = shares.iter().map(|share| (*share, certified.is_some())).collect();
    marks.insert(Share::Limit, is_limited);
    let Some(certified) = certified else { return Ok(marks) };
    let query = options.query(&source).map_err(|error| error.to_string())?;
    for store in &program.stores {
        let held = hold(certified.theorem(), &source, &query, store);
        let held =
            held.map_err(|fault| format!("at {}, {fault}: {:?}", state(store), certified.certificate().claim))?;
        held.into_iter().for_each(|(share, is_met)| *marks.entry(share).or_default() |= is_met);
    }
    Ok(marks)
}

/// Holds the theorem's bounds against what the program, as it was given, does from one store.
fn hold(theorem: &Verified, source: &Source, query: &Query, store: &Valuation) -> Result<Marks, String> {
    let value = |bound: &Expr| bound.evaluate(store, &mut Budget(BASE_WORK));
    // A power of a power can be too large even here.
    let best = |side| theorem.best_at(query, store, side).map(|bound| value(&bound)).transpose();
    let (Ok(Some(upper)), Ok(lower)) = (best(Side::Upper), best(Side::Lower)) else {
        return Ok(Marks::new());
    };
    let mut marks = Marks::from_iter(lower.as_ref().map(|lower| (Share::PositiveLowerBound, lower.is_positive())));
    let lower = lower.unwrap_or_default();
    if lower > upper || (theorem.is_exact() && theorem.speaks_of(store) && lower != upper) {
        return Err(format!("the lower bound {lower} does not fit the upper bound {upper}"));
    }
    if matches!(query, Query::Tail(_)) && upper > BigRational::one() {
        return Err(format!("the bound {upper} on a probability is above 1"));
    }
    let floor = floor_within(source.program(), query, store, STEPS, FLOOR_WORK);
    if floor.value > upper {
        return Err(format!("the upper bound {upper} is below {floor:?}"));
    }
    let truth =
        if floor.is_complete { Some(Truth::Finite(floor.value)) } else { truth(source.program(), query, store) };
    marks.insert(Share::HeldAgainstExactValue, truth.is_some());
    match truth {
        Some(Truth::Finite(truth)) if lower <= truth && truth <= upper => Ok(marks),
        Some(truth) => Err(format!("{truth:?} is not between {lower} and {upper}")),
        None => Ok(marks),
    }
}

#[test]
fn the_bounds_of_another_program_are_caught() {
    let retry = |chance| Source::from_pw(&format!("while (x == 0) {{ tick(1); x := ber({chance}) }}")).unwrap();
    for (moment, bound) in [(None, 2), (Some(2), 6)] {
        let mut options = Options::default();
        (options.lower, options.moment) = (true, moment);
        let Ok(Outcome::Certified(certified)) = analyze(&retry("1/2"), &options) else { panic!("no bound") };
        let theorem = certified.theorem();
        let held = |chance| hold(theorem, &retry(chance), theorem.query(), &Valuation::new());
        assert!(held("1/2").is_ok());
        assert!(held("1/3").unwrap_err().contains(&format!("upper bound {bound} is below")));
        assert!(held("2/3").unwrap_err().contains(&format!("is not between {bound} and {bound}")));
    }
}
