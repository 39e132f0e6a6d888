//! Estimating how much of a solution's bound is slack, which tells whether to search on.

use super::quality::{Share, Typical};
use super::system::System;
use tickproof_algebra::linear::{Interval, Region, Sample, Spread};
use tickproof_algebra::terms::{Poly, Q, Sense, Var};

/// A range of fewer values than this is narrow.
const FEW_VALUES: i64 = 10;

/// The largest slack of a case, times the iterations that may be spent in it, over the bound.
pub fn looseness(
    system: &System,
    slacks: &[(Poly, Region, &Region)],
    values: &[Q],
    typical: &Typical,
    bound: f64,
    is_carried: impl Fn(Var) -> bool,
) -> Share {
    let distances = system.target.as_ref().map_or(&[][..], |target| &target.distances);
    let least = if system.hidden_slack { 1.0 } else { 0.0 };
    let mut share = Share { usual: least, overall: least };
    for (slack, case, region) in slacks {
        let slack = slack.instantiate(values);
        let Some(sample) = slackest(&slack, case, typical.unit) else { continue };
        let steps = distances.iter().map(|distance| sample.of(distance).to_f64().abs()).reduce(f64::min);
        // A run soon leaves a case that is narrow in a quantity that can roam, unless each iteration resets it.
        let roams = |interval: &&Interval| {
            interval.variables().any(&is_carried) && matches!(region.range(&interval.form), (None, _) | (_, None))
        };
        let widths = case.intervals().iter().filter(|interval| interval.count().is_some()).filter(roams);
        let width =
            widths.filter_map(Interval::count).min().map_or(f64::INFINITY, |width| width as f64 / typical.unit as f64);
        let visits = (1.0 + steps.unwrap_or(0.0) / typical.unit as f64).min(width.max(1.0));
        let loss = sample.of(&slack).to_f64() * visits / bound.abs();
        share.overall = share.overall.max(loss);
        share.usual = share.usual.max(if typical.is_usual(&sample) { loss } else { 0.0 });
    }
    share
}

/// A typical store of the case at which the slack shows. In a narrow range a sample may hit the one
/// value without slack, so the range's top is tried too.
fn slackest(slack: &Poly, case: &Region, unit: i64) -> Option<Sample> {
    (!slack.is_zero()).then_some(())?;
    let sample = |region: &Region| region.samples(&[Spread::Medium(0)], unit).pop();
    let first = sample(case)?;
    if !first.of(slack).is_zero() {
        return Some(first);
    }
    let narrow = case.intervals().iter().filter(|interval| interval.count().is_some_and(|count| count < FEW_VALUES));
    let tops = narrow.flat_map(Interval::tests).map(|test| test.with(Sense::AtLeast, test.bound.clone()));
    sample(&case.tests().chain(tops).collect())
}
