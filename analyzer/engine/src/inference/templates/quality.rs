//! Judging bounds by their values at typical stores. This steers the search and proves nothing.

use crate::proof::{Question, Step};
use crate::support::Model;
use tickproof_algebra::linear::{Sample, Sampler, Spread};
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::Side;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;

/// A smaller share of a bound than this is not worth a further search, nor a longer formula.
pub const NEGLIGIBLE: f64 = 0.01;
/// A bound with more slack than this share is tried at the next degree too.
pub const VERY_LOOSE: f64 = 0.1;

/// The weight of a store with a negative value. It dwarfs the weight 1 of the stores that only break ties.
const UNUSUAL_WEIGHT: i64 = 1 << 20;
/// People mostly ask about stores without negative values, so those decide where the two kinds disagree.
const USUAL_WEIGHT: i64 = 64 * UNUSUAL_WEIGHT;
/// Two bounds are compared on both sides of at most this many of their tests, the outermost first.
const MOST_COMPARED_TESTS: usize = 8;

/// Typical initial stores of each piece of a bound.
pub struct Typical {
    pub unit: i64,
    medium: Vec<Sample>,
    large: Vec<Sample>,
    /// The variables whose negative values are nothing unusual.
    negatives: Vec<Var>,
}

/// A share of a bound, over the stores that people usually ask about and over all of them.
#[derive(Clone, Copy, Default)]
pub struct Share {
    /// Where no variable is negative, if there are such stores.
    pub usual: f64,
    pub overall: f64,
}

fn total<'a>(poly: &Poly, samples: impl Iterator<Item = &'a Sample>) -> f64 {
    samples.map(|sample| sample.of(poly).to_f64()).sum()
}

impl Typical {
    /// No stores yet, for a bound before this command.
    pub fn new(model: &Model, place: Place) -> Self {
        Typical {
            unit: model.effects(place).unit(),
            medium: Vec::new(),
            large: Vec::new(),
            negatives: model.usually_negative().iter().copied().collect(),
        }
    }

    pub fn add(&mut self, sampler: &Sampler) {
        self.medium.extend(sampler.samples(&[Spread::Medium(0), Spread::Medium(1)], self.unit));
        self.large.extend(sampler.samples(&[Spread::Large(0), Spread::Large(1)], self.unit));
    }

    pub fn without_large(self) -> Self {
        Typical { large: Vec::new(), ..self }
    }

    /// Whether the polynomial is about the same at large stores as at medium ones, and not 0.
    pub fn is_level(&self, poly: &Poly) -> bool {
        let [medium, large] = [&self.medium, &self.large].map(|samples| total(poly, samples.iter()));
        medium > 0.0 && large < 2.0 * medium
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.medium.iter().chain(&self.large)
    }

    pub fn is_usual(&self, sample: &Sample) -> bool {
        self.has_usual_signs(sample) || !self.medium.iter().any(|other| self.has_usual_signs(other))
    }

    fn has_usual_signs(&self, sample: &Sample) -> bool {
        sample.negative_variables().all(|variable| self.negatives.contains(&variable))
    }

    /// A sample's weight in an objective.
    pub fn weight(&self, sample: &Sample) -> Q {
        Q::from(if self.has_usual_signs(sample) { USUAL_WEIGHT } else { UNUSUAL_WEIGHT })
    }

    /// The mean value at the usual stores of medium size.
    pub fn mean(&self, poly: &Poly) -> f64 {
        let usual = || self.medium.iter().filter(|sample| self.is_usual(sample));
        total(poly, usual()) / usual().count().max(1) as f64
    }

    /// The share by which `new` is a better bound than `old`, at the size where it gains most.
    pub fn gain(&self, side: Side, new: &Poly, old: &Poly) -> Share {
        let over = |wanted: &dyn Fn(&&Sample) -> bool| {
            let gains = [&self.medium, &self.large].map(|samples| {
                let (new, old) = (total(new, samples.iter().filter(wanted)), total(old, samples.iter().filter(wanted)));
                let gain = if side == Side::Upper { old - new } else { new - old };
                if gain == 0.0 { 0.0 } else { gain / old.max(new) }
            });
            // A gain at one size does not count if it is paid for at the other.
            if gains[0] + gains[1] > -NEGLIGIBLE { gains[0].max(gains[1]).max(0.0) } else { gains[0].min(gains[1]) }
        };
        Share { usual: over(&|sample| self.is_usual(sample)), overall: over(&|_| true) }
    }
}

/// The share by which the first step's bound is better than the second's at the usual stores.
pub fn gain(model: &Model, side: Side, new: &Step, old: &Step) -> f64 {
    typical_for(model, &new.question, &[&new.pre, &old.pre]).gain(side, &new.pre, &old.pre).usual
}

/// Typical stores before the question's command, on both sides of the bounds' tests.
pub fn typical_for(model: &Model, question: &Question, bounds: &[&Poly]) -> Typical {
    let region = model.invariant(Point::before(question.place));
    // A bound may vanish at one of a flag's two values.
    let is_set = |x: Var| match region.range(&x.into()) {
        (Some(low), Some(high)) if (&high - &low).is_one() => Some(Test::new(&(&Poly::from(x) - &high.into()))),
        _ => None,
    };
    let flags = bounds[0].variables().into_iter().filter_map(is_set);
    let tests = bounds.iter().flat_map(|bound| bound.tests()).chain(flags);
    let halves = tests.take(MOST_COMPARED_TESTS).flat_map(|test| [region.and(&test), region.and(&test.negated())]);
    let mut typical = Typical::new(model, question.place);
    halves.chain([region.clone()]).for_each(|half| typical.add(&Sampler::new(&half)));
    // Where all variables are of one size, a quotient of two of them looks like a small constant.
    if bounds.iter().any(|bound| bound.has_applications()) {
        let spreads: Vec<_> = (0..Spread::PERIOD).map(Spread::Lone).collect();
        let sides = bounds[0].tests().into_iter().flat_map(|test| [test.negated(), test]);
        let needed = sides.filter(|side| bounds[0].cofactor(&side.negated()).is_zero());
        let active = needed.fold(region.clone(), |all, side| all.and(&side));
        typical.large.extend(active.samples(&spreads, typical.unit));
    }
    typical
}
