//! The applications that a recurrence's solution is likely to have, from how the size of its calls falls.

use super::measures::sizes;
use super::outline::{Outline, Run, State, known};
use crate::inference::solvers::growth::{first_values, least_root};
use crate::proof::Question;
use crate::support::Model;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::linear::{Sample, Spread};
use tickproof_algebra::terms::{Factor, Function, Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Mode, Side};

/// The highest exponent p of a divided size, in n^p, that is looked for.
const HIGHEST_EXPONENT: f64 = 6.0;
/// An exponent this near to an integer is one. Sizes that are rounded at a sample leave an error.
const TOLERANCE: f64 = 0.01;
/// A base 2^p is rounded to a multiple of one over this.
const BASE_GRID: i64 = 20;

/// What a summary's template needs besides a polynomial.
#[derive(Default)]
pub struct Extension {
    pub atoms: Vec<Poly>,
    pub splits: Vec<Test>,
    /// Whether a base stands for an irrational one.
    pub is_rounded: bool,
}

/// The extension for the question's summary. It has no atoms if a polynomial should do.
pub fn extension(model: &Model, question: &Question) -> Extension {
    let outline = Outline::of(model, question.place);
    let of_size = |size: Poly| {
        let inside = model.invariant(Point::before(question.place)).and(&Test::new(&size.shift(-1)));
        let sample = inside.samples(&[Spread::Large(0)], 1).pop()?;
        let recurrence = Recurrence { question, outline: &outline, size, sample };
        recurrence.by_steps().or_else(|| Some(Extension { atoms: recurrence.by_division()?, ..Extension::default() }))
    };
    let sizes = sizes(model, question.place, &outline);
    let mut fitting = sizes.iter().filter_map(|size| Some((size, of_size(size.clone())?)));
    let (size, mut extension) =
        fitting.next().map_or((None, Extension::default()), |(size, found)| (Some(size), found));
    // Nothing says which way round a difference such as hi − lo is the size, and both fall alike.
    if let Some(size) = size.filter(|size| size.variables().len() > 1) {
        let mirrored = fitting.find(|(other, _)| (size + *other).as_constant().is_some());
        extension.atoms.extend(mirrored.into_iter().flat_map(|(_, found)| found.atoms));
    }
    extension.atoms.extend(harmonic_atoms(&outline));
    extension
}

/// A size that is drawn from a range of n values gives H(n), and so does a cost of 1/n.
fn harmonic_atoms(outline: &Outline) -> Vec<Poly> {
    let is_drawn = |state: &&State| outline.tests.iter().any(|test| known(state, &test.form).is_none());
    let ranges = outline.ranges.iter().filter(|_| outline.calls().iter().any(is_drawn));
    let mut sizes: Vec<&Poly> = ranges.collect();
    sizes.dedup();
    let mut atoms: Vec<Poly> = sizes.into_iter().flat_map(|size| [size.harmonic(), size * &size.harmonic()]).collect();
    let divisors = outline.ticks.iter().chain(&outline.chances).flat_map(Poly::applications);
    let divisors = divisors.filter(|atom| atom.function == Function::Reciprocal);
    atoms.extend(
        divisors
            .map(|atom| atom.arguments[0].clone())
            .filter(|n| n.is_linear() && n.is_integer())
            .map(|n| n.harmonic()),
    );
    atoms
}

struct Recurrence<'a> {
    question: &'a Question,
    outline: &'a Outline,
    /// It is at least 1 where the body recurs.
    size: Poly,
    sample: Sample,
}

impl Recurrence<'_> {
    /// Sizes that fall by constants give r^n, for the r with Σ r^−step = 1. An argument that the calls
    /// scale has an r of its own.
    fn by_steps(&self) -> Option<Extension> {
        const LONGEST_STEP: i64 = 64;
        let step = |state: &State| {
            (&known(state, &self.size)? - &self.size).as_constant().filter(|step| step.abs() <= LONGEST_STEP.into())
        };
        self.outline.calls().into_iter().all(|state| step(state).is_some()).then_some(())?;
        let exponent = &self.size - &self.size.split_constant().0.into();
        let paid = self.outline.ticks.iter().flat_map(Poly::variables).filter(|&x| !self.size.mentions(x));
        let (mut atoms, mut is_rounded) = (Vec::new(), false);
        for scaled in [None].into_iter().chain(paid.map(Some)) {
            let factor = |state: &State| scaled.map_or(Q::ONE, |x: Var| state.of(&x.into()).slope(x).abs());
            let gain = |r: &Q| {
                let power = |state: &State| Function::Power.value(&[r.clone(), step(state)?]);
                self.total(&self.outline.run, &|state| &factor(state) * &power(state).unwrap_or(Q::ONE)).cmp(&Q::ONE)
            };
            let Some(root) = least_root(&gain) else { continue };
            if root.high < Q::ONE && self.question.mode == Mode::Cost {
                continue;
            }
            is_rounded |= root.low != root.high;
            for power in root.bases(self.question.side).into_iter().map(|base| Poly::from(base).raised_to(&exponent)) {
                atoms.extend(scaled.map(|x| &power * &x.into()));
                atoms.push(power);
            }
        }
        let splits = if is_rounded { first_values(&self.size) } else { Vec::new() };
        (!atoms.is_empty()).then(|| Extension { atoms, splits, is_rounded })
    }

    /// Sizes that fall to shares s of n give n^p, for the p with Σ s^p = 1, and a logarithm if p is whole.
    fn by_division(&self) -> Option<Vec<Poly>> {
        let share = |state: &State| {
            Some(self.sample.of(&known(state, &self.size)?).to_f64() / self.sample.of(&self.size).to_f64())
        };
        self.outline.calls().into_iter().filter_map(share).find(|share| *share < 1.0 - TOLERANCE)?;
        let gain = |p: f64| {
            let power =
                |state: &State| Q::ratio((share(state).unwrap_or(0.0).clamp(0.0, 1.0).powf(p) * 1e6) as i64, 1_000_000);
            self.total(&self.outline.run, &power)
        };
        let mut exponents = (0..=(HIGHEST_EXPONENT / TOLERANCE * 4.0) as u32).map(|k| f64::from(k) * TOLERANCE / 4.0);
        let p = exponents.find(|&p| gain(p) <= Q::ONE)?;
        let digits = if self.question.side == Side::Upper { self.size.bits() } else { self.size.shift(1).bits() };
        if (p - p.round()).abs() <= TOLERANCE {
            return Some((0..=p.round() as usize).map(|degree| &self.size.power(degree) * &digits).collect());
        }
        let scaled = p.exp2() * BASE_GRID as f64;
        let is_whole = (p.exp2() - p.exp2().round()).abs() <= 2.0 * TOLERANCE * p.exp2();
        let base = match self.question.side {
            _ if is_whole => Q::from(p.exp2().round() as i64),
            Side::Upper => Q::ratio(scaled.ceil() as i64, BASE_GRID),
            Side::Lower => Q::ratio(scaled.floor() as i64, BASE_GRID),
        };
        Some(vec![Poly::from(base).raised_to(&digits)])
    }

    /// The expected sum of the calls' weights, at the worst. Where a result is asked for, each call counts
    /// as often as its result does in the caller's.
    fn total(&self, run: &Run, weight: &dyn Fn(&State) -> Q) -> Q {
        self.total_after(run, weight, &[])
    }

    fn total_after(&self, run: &Run, weight: &dyn Fn(&State) -> Q, calls: &[(Q, &Factor)]) -> Q {
        let onward = |run: &Run| with_stack(|| self.total_after(run, weight, calls));
        let sum = |count: &dyn Fn(&Factor) -> Q| {
            calls.iter().fold(Q::ZERO, |sum, (own, result)| &sum + &(own * &count(result)))
        };
        match run {
            Run::End(state) if self.question.mode == Mode::Value => sum(&|result| self.uses(state, result)),
            Run::Halt if self.question.mode == Mode::Value => Q::ZERO,
            Run::End(_) | Run::Halt => sum(&|_| Q::ONE),
            Run::Call { state, result, then } => {
                with_stack(|| self.total_after(then, weight, &[calls, &[(weight(state), result)]].concat()))
            }
            Run::Average(branches) => branches.iter().fold(Q::ZERO, |sum, (share, run)| &sum + &(share * &onward(run))),
            Run::Either(left, right) => onward(left).max(onward(right)),
        }
    }

    /// How many times a call's result is in what is asked for at the end. A call that passes a global
    /// on to the next one counts once.
    fn uses(&self, end: &State, result: &Factor) -> Q {
        let values: Vec<_> = self.question.post.variables().into_iter().map(|x| end.of(&x.into())).collect();
        let terms =
            values.iter().flat_map(Poly::terms).filter(|(monomial, _)| monomial[..] == *std::slice::from_ref(result));
        terms.map(|(_, count)| count.abs()).max().unwrap_or(Q::ONE)
    }
}
