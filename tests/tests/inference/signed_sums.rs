//! Sums of terms of either sign that feed a later loop. Only their upper bounds are tight.

use crate::certified;
use num_rational::BigRational;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_engine::Options;

/// The bound must hold at each store, and be within 5% of the cost there.
fn check(text: &str, costs: &[(&str, i64)]) {
    let result = certified(text, &Options::default());
    for &(store, cost) in costs {
        let bound =
            result.theorem().upper().unwrap().value(&parse_valuation(store).expect("a store")).expect("a value");
        let [least, most] = [100, 105].map(|percent| BigRational::new((cost * percent).into(), 100.into()));
        assert!(least <= bound && bound <= most, "{bound} for {cost} at {store}");
    }
}

#[test]
fn products_of_either_sign() {
    let text = "while (lo < hi) { pile := pile + lo*hi; lo := lo + 1; hi := hi - 1 };
                while (pile > 0) { tick(1); pile := pile - 1 }";
    check(text, &[("lo=20,hi=70", 45_100), ("lo=-70,hi=-20", 45_100), ("lo=5,hi=5,pile=3", 3)]);
}
