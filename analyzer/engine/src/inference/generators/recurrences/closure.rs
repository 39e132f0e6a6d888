//! The moments that a term turns into over many rounds, and the matrix of one round.

use super::coordinates::{Combination, Coordinates};
use tickproof_algebra::terms::{Poly, Var};

const MOST_MOMENTS: usize = 24;
/// A closure with a higher degree than this is taken to have no end.
const HIGHEST_DEGREE: usize = 8;

/// A variable that a round moves one step towards an exit, or leaves where it is.
pub(super) struct Counter {
    pub variable: Var,
    /// 1 in the last round.
    pub distance: Poly,
    pub may_rest: bool,
}

/// `weight` times the moment `to` is part of what the moment `from` is worth a round earlier.
pub(super) struct Entry {
    pub from: usize,
    pub to: usize,
    pub weight: Poly,
}

/// The recurrence c = added + resting·c + stepping·c′ for the coefficients c of an invariant, where c′ are those
/// one step of the counter later.
#[derive(Default)]
pub(super) struct Recurrence {
    pub moments: Vec<Poly>,
    pub added: Vec<Poly>,
    pub resting: Vec<Entry>,
    pub stepping: Vec<Entry>,
}

impl Counter {
    /// The first distance to an exit that only such a variable changes.
    pub fn of(coordinates: &Coordinates) -> Option<Counter> {
        let cycle = coordinates.cycle;
        cycle.distances().into_iter().find_map(|distance| {
            let [variable] = Vec::from_iter(&distance.variables() & &cycle.effects.assigned)[..] else { return None };
            if coordinates.is_finite(variable) || !distance.is_integer() || !distance.slope(variable).abs().is_one() {
                return None;
            }
            let images = cycle.images(&distance);
            let steps: Vec<Poly> = images.values().map(|image| &distance - &image).collect();
            let is_counter =
                !images.are_incomplete() && steps.iter().all(|step| step.is_zero() || *step == Poly::one());
            is_counter.then(|| Counter { variable, may_rest: steps.iter().any(Poly::is_zero), distance })
        })
    }

    /// The term one step later.
    pub fn next(&self, term: &Poly) -> Poly {
        let step = Poly::from(self.distance.slope(self.variable));
        term.substitute(self.variable, &(&Poly::from(self.variable) - &step))
    }

    /// The term at this distance from the exit.
    pub fn at(&self, distance: usize, term: &Poly) -> Poly {
        let excess = self.distance.shift(-(distance as i64)).scale(&self.distance.slope(self.variable));
        term.substitute(self.variable, &(&Poly::from(self.variable) - &excess))
    }
}

impl Recurrence {
    pub fn new(coordinates: &Coordinates, counter: Option<&Counter>, added: &Poly) -> Option<Recurrence> {
        let (cycle, mut recurrence) = (coordinates.cycle, Recurrence::default());
        for (moment, coefficient) in coordinates.of(added)? {
            let index = recurrence.index(moment)?;
            recurrence.added[index] = &recurrence.added[index] + &coefficient;
        }
        let mut from = 0;
        while let Some(moment) = recurrence.moments.get(from) {
            let later = &cycle.running * moment;
            let mean = |term: &Poly| cycle.solved_mean(term, &term.norm());
            let whole = mean(&later)?;
            let stepping = match counter {
                None => Poly::zero(),
                Some(Counter { may_rest: false, .. }) => whole.clone(),
                Some(Counter { distance, .. }) => &(distance * &whole) - &mean(&(distance * &later))?,
            };
            let resting = recurrence.entries(from, coordinates.of(&(&whole - &stepping))?)?;
            let stepping = recurrence.entries(from, coordinates.of(&stepping)?)?;
            recurrence.resting.extend(resting);
            recurrence.stepping.extend(stepping);
            from += 1;
        }
        Some(recurrence)
    }

    fn entries(&mut self, from: usize, combination: Combination) -> Option<Vec<Entry>> {
        combination.into_iter().map(|(moment, weight)| Some(Entry { from, to: self.index(moment)?, weight })).collect()
    }

    fn index(&mut self, moment: Poly) -> Option<usize> {
        let index = self.moments.iter().position(|known| *known == moment).unwrap_or(self.moments.len());
        if index >= MOST_MOMENTS || moment.degree() > HIGHEST_DEGREE {
            return None;
        }
        if index == self.moments.len() {
            self.moments.push(moment);
            self.added.push(Poly::zero());
        }
        Some(index)
    }

    /// The sum of the moments with these coefficients.
    pub fn term(&self, coefficients: &[Poly]) -> Poly {
        self.moments.iter().zip(coefficients).map(|(moment, coefficient)| moment * coefficient).sum()
    }
}

/// The weight of one moment in what another is worth a round earlier.
pub(super) fn weight(entries: &[Entry], from: usize, to: usize) -> Poly {
    entries.iter().filter(|entry| (entry.from, entry.to) == (from, to)).map(|entry| entry.weight.clone()).sum()
}
