//! Scales: a distance that a round divides, multiplies or moves by a stride. Each gives a measure of the rounds that
//! are left, and for a recursion the master theorem, in Akra and Bazzi's form, gives its exponent.

use super::{Basis, Generator, Proposal};
use crate::inference::cycle::{Cycle, Images};
use crate::inference::templates::NEGLIGIBLE;
use tickproof_algebra::linear::{Sample, Spread};
use tickproof_algebra::terms::{Function, Poly, Q, Test};
use tickproof_certificate::Side;

/// The highest exponent p of a divided size, in n^p, that is looked for.
const HIGHEST_EXPONENT: f64 = 6.0;
/// A base 2^p is rounded to a multiple of one over this.
const BASE_GRID: f64 = 20.0;

pub const SCALES: Generator = Generator { name: "scales", propose };

/// A term that is at least 0 while the cycle goes on, and what a round makes of it.
struct Motion<'c> {
    cycle: &'c Cycle<'c>,
    margin: Poly,
    images: Images,
    sample: &'c Sample,
}

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let motion = |margin: Poly, sample| Motion { cycle, images: cycle.images(&margin), margin, sample };
    let margins = margins(cycle);
    let sample = cycle.inside.samples(&[Spread::Large(0)], 1).pop();
    let linear = margins.iter().filter(|margin| margin.is_linear());
    let motions: Vec<_> = linear.filter_map(|margin| Some(motion(margin.clone(), sample.as_ref()?))).collect();
    // The k-th choice of each distance goes into one template.
    let together = |choices: &dyn Fn(&Motion) -> Vec<Vec<Poly>>| {
        let all: Vec<_> = motions.iter().map(choices).filter(|own| !own.is_empty()).collect();
        let kth = |k: usize| all.iter().flat_map(|own| own.get(k).unwrap_or(&own[0]).clone()).collect::<Vec<_>>();
        (0..all.iter().map(Vec::len).max().unwrap_or(0)).map(kth).collect::<Vec<_>>()
    };
    let mut families = together(&|motion| motion.halvings());
    let remainders = tested_remainders(cycle, !families.is_empty());
    families
        .extend(families.first().filter(|_| !remainders.is_empty()).map(|first| [&first[..], &remainders].concat()));
    families.extend(together(&|motion| motion.doublings()));
    families.extend(together(&|motion| motion.thinning().into_iter().collect()));
    families.push(margins.iter().filter_map(|margin| root(cycle, margin)).collect());
    families.extend(together(&|motion| motion.strides().into_iter().map(|atom| vec![atom]).collect()));
    families.retain(|atoms| !atoms.is_empty());
    families.dedup();
    families.into_iter().map(|atoms| Proposal::Template(Basis::matching(added).with_atoms(atoms))).collect()
}

/// The margins of the exits that the cycle works on.
pub(super) fn margins(cycle: &Cycle) -> Vec<Poly> {
    let curved = cycle.exits.iter().filter(|test| !test.form.is_linear()).map(|test| undivided(test.margin()));
    let linear = cycle.distances().into_iter().map(|distance| distance.shift(-1));
    linear.chain(curved).filter(|margin| margin.is_plain() && margin.is_discrete() && cycle.changes(margin)).collect()
}

/// a + c·e for the margin (a div c) + e and a constant c > 0: the two have the same sign.
fn undivided(margin: Poly) -> Poly {
    let [applied] = &margin.applications()[..] else { return margin };
    let (Function::Quotient, [dividend, divisor]) = (applied.function, &applied.arguments[..]) else { return margin };
    let rest = &margin - &applied.clone().into();
    let is_positive = divisor.as_constant().is_some_and(|divisor| divisor.is_positive());
    if is_positive && rest.is_plain() { dividend + &(divisor * &rest) } else { margin }
}

/// The dividend and the divisor of each quotient in the terms.
fn quotients(terms: impl Iterator<Item = Poly>) -> impl Iterator<Item = (Poly, Poly)> {
    let quotients = terms.flat_map(|term| term.applications()).filter(|atom| atom.function == Function::Quotient);
    quotients.map(|atom| (atom.arguments[0].clone(), atom.arguments[1].clone()))
}

/// The remainders by a constant that a round tests. A step that is no halving may prepare the next one.
fn tested_remainders(cycle: &Cycle, is_wanted: bool) -> Vec<Poly> {
    let tests = if is_wanted { cycle.tests() } else { &[] };
    let by_constant = quotients(tests.iter().map(Test::margin)).filter(|(_, divisor)| divisor.as_constant().is_some());
    let mut remainders: Vec<_> = by_constant.map(|(dividend, divisor)| dividend.remainder(&divisor)).collect();
    remainders.dedup();
    remainders
}

/// `isqrt(n)`, if the margin is n less the square of something that changes.
fn root(cycle: &Cycle, margin: &Poly) -> Option<Poly> {
    let (changing, limit) = margin.partition(|monomial, _| cycle.effects.touches(monomial));
    let (square, weight) =
        changing.terms().iter().find(|(factors, _)| factors.len() == 2 && factors[0] == factors[1])?;
    let slope = changing.slope(*square[0].variables().first()?);
    let completed = &limit - &(&(&slope * &slope) / &(weight * &Q::from(4))).floor().into();
    let limit = completed.quotient(&(-weight).into());
    (weight.is_negative() && limit.as_constant().is_none()).then(|| limit.root())
}

impl Motion<'_> {
    /// The share of the margin that this value is.
    fn share(&self, image: &Poly) -> f64 {
        self.sample.of(image).to_f64() / self.sample.of(&self.margin).to_f64()
    }

    fn is_divided(&self) -> bool {
        let divides = |image: &Poly| quotients([image.clone()].into_iter()).any(|(part, _)| self.cycle.changes(&part));
        self.images.values().any(|image| divides(&image) && self.share(&image) < 1.0 - NEGLIGIBLE)
    }

    /// The terms that differ from the margin by a constant and may be what a round scales, the likeliest first.
    fn sizes(&self, seen: impl Iterator<Item = Poly>) -> Vec<Poly> {
        let (constant, rest) = self.margin.split_constant();
        let bare = if constant.is_negative() { rest.iter().cloned().collect() } else { self.margin.shift(1) };
        let mut sizes: Vec<Poly> = Vec::new();
        for size in seen.chain([bare, self.margin.shift(1)]) {
            if (&size - &self.margin).as_constant().is_some() && !sizes.contains(&size) {
                sizes.push(size);
            }
        }
        sizes
    }

    /// Sizes that fall to shares s give n^p, for the p with Σ s^p = 1, and a logarithm if p is whole.
    fn halvings(&self) -> Vec<Vec<Poly>> {
        let Some(p) = self.is_divided().then(|| self.exponent()).flatten() else { return Vec::new() };
        // In Euclid's algorithm what is reduced halves too.
        let reduced = quotients(self.images.values()).filter(|(_, divisor)| self.cycle.changes(divisor));
        let reduced: Vec<_> = reduced.map(|(dividend, _)| dividend.bits()).collect();
        let atoms = |size: Poly| match (p - p.round()).abs() <= NEGLIGIBLE {
            true => (0..=p.round() as usize).map(|k| &size.power(k) * &size.bits()).chain(reduced.clone()).collect(),
            false => vec![Poly::from(self.base(p.exp2())).raised_to(&size.bits())],
        };
        self.sizes(quotients(self.images.values()).map(|(dividend, _)| dividend)).into_iter().map(atoms).collect()
    }

    fn exponent(&self) -> Option<f64> {
        let is_enough = |p: f64| {
            let weight = |image: &Poly| Q::ratio((self.share(image).clamp(0.0, 1.0).powf(p) * 1e6) as i64, 1_000_000);
            self.images.expectation(self.sample, weight) <= Q::ONE
        };
        let (mut low, mut high) = (0.0, if is_enough(0.0) { 0.0 } else { HIGHEST_EXPONENT });
        while high - low > NEGLIGIBLE / 8.0 {
            let middle = (low + high) / 2.0;
            (low, high) = if is_enough(middle) { (low, middle) } else { (middle, high) };
        }
        (high < HIGHEST_EXPONENT).then_some(high)
    }

    /// A short number for 2^p, on the safe side unless it is whole.
    fn base(&self, power: f64) -> Q {
        let steps = match self.cycle.question.side {
            _ if (power - power.round()).abs() <= 2.0 * NEGLIGIBLE * power => power.round() * BASE_GRID,
            Side::Upper => (power * BASE_GRID).ceil(),
            Side::Lower => (power * BASE_GRID).floor(),
        };
        Q::ratio(steps as i64, BASE_GRID as i64)
    }

    /// A size that is multiplied up to a limit has `bits(limit div size)` rounds left.
    fn doublings(&self) -> Vec<Vec<Poly>> {
        let (cycle, mut choices) = (self.cycle, Vec::new());
        for x in self.margin.variables().intersection(&cycle.effects.assigned).copied() {
            let size = Poly::from(x).scale(&-&self.margin.slope(x));
            let limit = &self.margin + &size;
            let mut steps = self.images.values().map(|image| &self.margin - &image);
            let grows = |step: &Poly| step.mentions(x) && self.sample.of(step).is_positive() && step.is_plain();
            let Some(step) = steps.find(grows).filter(|_| limit.as_constant().is_none()) else { continue };
            // The size is counted from the fixed point of its map.
            let rate = &step.slope(x) / &size.slope(x);
            let offset = rate.is_positive().then(|| (&step - &size.scale(&rate)).scale(&rate.recip()));
            let offset = offset.filter(|offset| offset.is_integer() && !cycle.changes(offset)).unwrap_or_default();
            let (size, limit) = (&size + &offset, &limit + &offset);
            if self.sample.of(&size).is_positive() {
                // A quotient by a variable makes every fact about that variable a product, which is dear.
                choices.extend((!cycle.changes(&cycle.post)).then(|| vec![limit.quotient(&size).bits()]));
                choices.push(vec![&limit.bits() - &size.bits()]);
            }
        }
        choices
    }

    /// A size that keeps a share of itself on average gives H, which falls by a constant along its tangent.
    fn thinning(&self) -> Option<Vec<Poly>> {
        if !self.is_divided() && !self.images.are_incomplete() {
            return None;
        }
        let (cycle, distance) = (self.cycle, self.margin.shift(1));
        let rounds = cycle.mean(&Poly::one()).unwrap_or_else(Poly::one);
        let loss = &(&rounds * &distance) - &cycle.solved_mean(&distance, &distance.norm())?;
        let loss = self.sample.case_of(&loss);
        // A size that is drawn from n values makes n a divisor.
        let atoms = cycle.mean(&cycle.running).unwrap_or_default().applications();
        let divisors = atoms.iter().filter(|atom| atom.function == Function::Reciprocal);
        let size = self.sizes(divisors.map(|atom| atom.arguments[0].clone())).remove(0);
        let degree = usize::from(self.sample.of(&rounds) > Q::ONE);
        let is_thinned = cycle.changes(&loss) && self.share(&loss) > NEGLIGIBLE;
        is_thinned.then(|| (0..=degree).map(|k| &size.power(k) * &size.harmonic()).collect())
    }

    /// The distance divided by a stride that reads the store, rounded up.
    fn strides(&self) -> Option<Poly> {
        let is_stride = |step: &Poly| step.is_linear() && step.as_constant().is_none() && !self.cycle.changes(step);
        let stride = self.images.values().map(|image| &self.margin - &image).find(is_stride)?;
        Some((&self.margin + &stride).quotient(&stride))
    }
}
