//! Choosing the rate and the factor, and proving the invariant.

use super::floating::{just_above, value};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::Scope;
use crate::inference::cycle::Cycle;
use crate::inference::rules::{Loop, by_invariant};
use crate::inference::trace::{show_question, show_term};
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Poly, Q, Test};
use tracing::{debug, debug_span};

/// The rates that are tried are b to the power of √2ᵏ, for these k.
const RUNGS: std::ops::RangeInclusive<i32> = -6..=18;
/// How often the gap below the first rate that works is halved.
const HALVINGS: usize = 3;
/// The distances from a test's edge at which an invariant is tried.
const DEPTHS: [i64; 4] = [0, 1, 2, 30];
const MOST_TESTS: usize = 12;
/// The relative error of a value in floating point.
const TOLERANCE: f64 = 1e-11;

struct Family<'a> {
    cycle: &'a Cycle<'a>,
    the_loop: &'a Loop<'a>,
    /// b^c.
    paid: &'a Poly,
    distance: Poly,
}

/// An upper bound on the loop's cost, where the meter reads `paid`, a power of `base`.
pub fn exponential_moment(cycle: &Cycle, (base, paid): &(Q, Poly)) -> Answer {
    let (cx, the_loop) = (cycle.cx, &Loop::new(cycle.model(), &cycle.question));
    let _span = debug_span!("question", "{}", show_question(cx, &the_loop.question)).entered();
    for distance in distances(cycle) {
        let Some(invariant) = Family { cycle, the_loop, paid, distance }.least(base)? else { continue };
        debug!("at sample stores this is an invariant: {}", show_term(cx, &invariant));
        match by_invariant(cx, &mut Scope::Closed, the_loop, invariant) {
            Err(Stop::Defeated(_)) => debug!("it could not be proved"),
            answer => return answer,
        }
    }
    Err(Stop::Defeated(the_loop.question.place))
}

/// None at all, for a loop that may stop at any time; that to each test of the guard; and their sum.
fn distances(cycle: &Cycle) -> Vec<Poly> {
    let margins = cycle.exits.iter().map(Test::margin).filter(|margin| margin.is_integer() && cycle.changes(margin));
    let mut distances: Vec<_> = margins.map(|margin| cycle.inside.resolve(&margin.shift(1).norm())).collect();
    if distances.len() > 1 {
        distances.push(distances.iter().cloned().sum());
    }
    distances.insert(0, Poly::zero());
    distances
}

impl Family<'_> {
    fn invariant(&self, rate: &Q, factor: &Q) -> Poly {
        let Cycle { running, finished, post, .. } = self.cycle;
        let whole = post + self.paid;
        let grown = (&Poly::from(rate.clone()).raised_to(&self.distance) * &whole).scale(factor);
        finished + &(running * &(&(&grown - self.paid) - finished))
    }

    /// The invariant with about the least rate that works.
    fn least(&self, base: &Q) -> Result<Option<Poly>, Stop> {
        if self.distance.is_zero() {
            return self.with_rate(&Q::from(1));
        }
        let rate =
            |rung: f64| if rung == 0.0 { base.clone() } else { just_above(base.to_f64().powf((rung / 2.0).exp2())) };
        for mut rung in RUNGS.map(f64::from) {
            let Some(mut best) = self.with_rate(&rate(rung))? else { continue };
            let mut step = 1.0;
            for _ in 0..HALVINGS {
                step /= 2.0;
                if let Some(better) = self.with_rate(&rate(rung - step))? {
                    (best, rung) = (better, rung - step);
                }
            }
            return Ok(Some(best));
        }
        Ok(None)
    }

    /// The invariant with this rate and the least factor that works at the samples, if any does.
    fn with_rate(&self, rate: &Q) -> Result<Option<Poly>, Stop> {
        let [once, twice] = [1, 2].map(|factor| self.invariant(rate, &factor.into()));
        let (before_once, before_twice) = (self.before(&once)?, self.before(&twice)?);
        // The slack is linear in the factor: at each sample, its value at 1 and its slope.
        let mut lines = Vec::new();
        for sample in self.samples(&before_once) {
            let [once, twice, before_once, before_twice] =
                [&once, &twice, &before_once, &before_twice].map(|poly| value(poly, &sample) / value(&twice, &sample));
            let slack = once - before_once;
            lines.extend(slack.is_finite().then_some((slack, twice - before_twice - slack)));
        }
        let wanting = lines.iter().filter(|(slack, slope)| *slack < -TOLERANCE && *slope > TOLERANCE);
        let least = wanting.map(|(slack, slope)| 1.0 - slack / slope).reduce(f64::max);
        let factor = least.map_or(Q::from(1), just_above);
        let excess = factor.to_f64() - 1.0;
        let holds = lines.iter().all(|(slack, slope)| slack + excess * slope >= -TOLERANCE);
        Ok(holds.then(|| self.invariant(rate, &factor)))
    }

    /// What the invariant is worth one iteration earlier. If an inner loop has no bound, a higher rate would not help.
    fn before(&self, invariant: &Poly) -> Result<Poly, Stop> {
        Ok(self.cycle.cx.answer(&self.the_loop.iteration(invariant))?.pre.clone())
    }

    /// Small stores at which the loop runs: at the edge of each test, beside it, and well away from it.
    fn samples(&self, before: &Poly) -> Vec<Sample> {
        let inside = &self.cycle.inside;
        let mut tests = [self.cycle.exits.clone(), before.tests()].concat();
        tests.retain(|test| test.form.is_linear());
        let sides = tests.iter().take(MOST_TESTS).flat_map(|test| [test.margin(), test.negated().margin()]);
        let deeper = |margin: Poly| DEPTHS.map(|depth| inside.meet(&Test::new(&margin.shift(-depth))));
        let regions: Vec<Region> = sides.flat_map(deeper).flatten().chain([inside.clone()]).collect();
        let mut samples: Vec<_> = regions.iter().flat_map(|region| region.samples(&[Spread::Corner], 1)).collect();
        samples.retain(|sample| sample.of(&self.cycle.running).is_one());
        samples
    }
}
