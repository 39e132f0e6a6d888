//! What happens when work or time runs out, from one operation up to a whole analysis.

use crate::AnalysisError;
use crate::Options;
use crate::Outcome;
use crate::analyze;
use crate::support::testing::{poly, source};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use tickproof_algebra::budget::progress::{Monitor, monitored};

/// A clock that goes on by a millisecond whenever it is read.
struct Ticking {
    start: Instant,
    readings: AtomicU64,
}

impl Monitor for Ticking {
    fn now(&self) -> Instant {
        self.start + Duration::from_millis(self.readings.fetch_add(1, Ordering::Relaxed))
    }
}

fn bound(text: &str, options: &Options) -> Result<String, AnalysisError> {
    let clock = Arc::new(Ticking { start: Instant::now(), readings: 0.into() });
    match monitored(clock, || analyze(&source(text), options))? {
        Outcome::Certified(certified) => Ok(certified.certificate().claim.bound.clone().unwrap()),
        other => panic!("{other:?}"),
    }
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
