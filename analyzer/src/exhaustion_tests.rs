//! What happens when work or time runs out, from one operation up to a whole analysis.

use crate::algebra::Q;
use crate::testing::{poly, source};
use crate::work::{self, Exhausted};
use crate::{AnalysisError, Options, Outcome, analyze};
use std::cell::Cell;
use std::time::Duration;

fn squared(times: usize) -> Q {
    (0..times).fold(Q::from(3), |value, _| &value * &value)
}

fn bound(text: &str, options: &Options) -> Result<String, AnalysisError> {
    match analyze(&source(text), options)? {
        Outcome::Certified(certified) => Ok(certified.certificate().claim.bound.clone()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_product_is_true_or_is_never_seen() {
    let (base, truth) = (poly("x + y + n"), poly("(x + y + n)^4"));
    let seen = |allowance| {
        let seen = Cell::new(None);
        _ = work::attempt(allowance, || seen.set(Some(base.power(4))));
        seen.take()
    };
    assert_eq!((seen(0), seen(1000)), (None, Some(truth.clone())));
    assert!((0..1000).filter_map(seen).all(|product| product == truth));
}

#[test]
fn an_oversized_number_ends_only_its_own_attempt() {
    let outer = work::attempt(100, || (work::attempt(u64::MAX, || squared(40)), squared(2)));
    assert_eq!(outer, Ok((Err(Exhausted), Q::from(81))));
}

#[test]
fn a_phase_pays_for_its_attempts_and_leaves_the_outer_meter_alone() {
    let before = work::spent();
    let attempts = work::phase(100, None, || [(); 3].map(|()| work::attempt(60, || work::spend(40)).is_ok()));
    assert_eq!((attempts, work::spent()), (Ok([true, true, false]), before));
}

#[test]
#[should_panic(expected = "a real fault")]
fn a_panic_is_not_taken_for_exhaustion() {
    _ = work::attempt(100, || panic!("a real fault"));
}

#[test]
fn without_unwinding_values_are_true_and_the_attempt_still_fails() {
    let job = || {
        let is_true = Cell::new(false);
        let (base, truth) = (poly("x + y + n"), poly("(x + y + n)^4"));
        (work::attempt(0, || is_true.set(base.power(4) == truth)), is_true.get())
    };
    assert_eq!(work::on_own_thread(job), Ok((Err(Exhausted), true)));
}

#[test]
fn without_unwinding_an_endless_operation_is_an_error() {
    assert_eq!(work::on_own_thread(|| work::phase(100, None, || squared(60).is_zero())), Err(Exhausted));
}

#[test]
fn a_number_that_outgrows_the_limit_is_an_error_of_the_analysis() {
    let squarings = format!("x := 3; {} tick(x)", "x := x * x; ".repeat(40));
    assert!(matches!(bound(&squarings, &Options::default()), Err(AnalysisError::Work)));
}

#[test]
fn a_timeout_falls_back_on_the_first_bound_found() {
    let phases = "while (x > 0) { if (x > 100) { tick(9) } else { tick(1) }; x := x - 1 }";
    let within = |readings| Options { timeout: Some(Duration::from_millis(readings)), ..Options::default() };
    let mut outcomes: Vec<_> = (0..50).map(|step| bound(phases, &within(1.25_f64.powi(step) as u64))).collect();
    outcomes.dedup_by_key(|outcome| format!("{outcome:?}"));
    let [Err(AnalysisError::Timeout), Ok(first), Ok(refined)] = &outcomes[..] else { panic!("{outcomes:?}") };
    assert_eq!(*refined, bound(phases, &Options::default()).unwrap());
    let at_200 = |bound: &str| poly(bound).evaluate(|_| 200.into()).as_constant().unwrap();
    assert_eq!(at_200(refined), 1000.into());
    assert!(at_200(first) > at_200(refined), "{first}");
}
