//! What happens when work runs out inside an operation.

use super::progress::{Monitor, monitored};
use super::work::{self, Exhausted};
use crate::terms::Q;
use crate::terms::testing::poly;
use std::cell::Cell;
use std::sync::Arc;

fn squared(times: usize) -> Q {
    (0..times).fold(Q::from(3), |value, _| &value * &value)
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
    let outer = work::attempt(u64::MAX, || (work::attempt(u64::MAX, || squared(40)), squared(2)));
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
fn a_nested_attempt_is_charged_to_its_parent() {
    let parent = |nested| work::attempt(100, || _ = work::attempt(1_000, || work::spend(nested)));
    assert_eq!((parent(100), parent(101)), (Ok(()), Err(Exhausted)));
}

#[test]
fn cancelling_ends_an_operation_and_only_in_its_own_call() {
    struct Cancelled;
    impl Monitor for Cancelled {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let base = poly("x + y + n");
    let expand = || work::phase(u64::MAX, None, || base.power(4).is_zero());
    assert_eq!(monitored(Arc::new(Cancelled), expand), Err(Exhausted));
    assert_eq!(expand(), Ok(false));
}
