//! The numbers behind the plot of a tail: its bound at other thresholds, and the sampled distribution.

use crate::evidence::Evidence;
use num_traits::ToPrimitive;
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Query, Valuation};
use tickproof_engine::semantics::wilson_interval;

const INTERVALS: u32 = 16;

/// Whole thresholds from 0 to the certificate's own, or to the dearest run if that is further.
pub fn thresholds(evidence: &Evidence, store: &Valuation, dearest: f64) -> BTreeSet<i64> {
    let own = if let Query::Tail(threshold) = evidence.theorem().query() { approximate(threshold, store) } else { 0.0 };
    let last = own.max(dearest).max(1.0).ceil();
    (0..=INTERVALS).map(|k| (last * f64::from(k) / f64::from(INTERVALS)) as i64).collect()
}

/// What Markov's inequality makes of the certified moments, at any threshold.
pub fn markov(evidence: &Evidence, store: &Valuation, threshold: f64) -> f64 {
    let bounds = evidence.premises().iter().map(Evidence::theorem).filter_map(|moment| {
        let at_threshold = match moment.query() {
            Query::Moment(order) if threshold > 0.0 => threshold.powf(*order as f64),
            Query::Exponential { base, scale } => base.to_f64()?.powf(scale.to_f64()? * threshold),
            _ => return None,
        };
        Some(approximate(moment.upper()?, store) / at_threshold)
    });
    bounds.fold(1.0, f64::min)
}

/// The share of the sorted totals that reach the threshold, between the ends of Wilson's interval.
/// Where none does, the runs say too little to be drawn.
pub fn share(totals: &[f64], threshold: f64) -> Option<[f64; 3]> {
    let runs = totals.len() as f64;
    let share = 1.0 - totals.partition_point(|total| *total < threshold) as f64 / runs;
    let (low, high) = wilson_interval(share, runs);
    (share > 0.0).then_some([low, share, high])
}

#[cfg(test)]
mod tests {
    use super::share;

    #[test]
    fn a_share_counts_the_runs_at_the_threshold_too() {
        let totals: Vec<f64> = (1..=100).map(f64::from).collect();
        let [low, mean, high] = share(&totals, 51.0).unwrap();
        assert_eq!(mean, 0.5);
        assert!((low - 0.4038).abs() < 1e-4 && (high - 0.5962).abs() < 1e-4, "{low} {high}");
        assert_eq!(share(&totals, 101.0), None);
    }
}
