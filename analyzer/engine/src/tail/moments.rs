//! Which moments to ask for.

use crate::outcome::Certified;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Names, Poly, Q};
use tickproof_certificate::syntax::{Command, Expr, Program, Query};

/// Certifies a bound for this query, if a short search finds one.
pub type Prove<'a> = &'a dyn Fn(&Query) -> Option<Certified>;

const ORDERS: [usize; 3] = [2, 3, 4];
/// These make up for an exponential moment that has no bound.
const HIGH_ORDERS: [usize; 2] = [6, 8];
/// By how many thousandths b may exceed 1 where a tick costs 1, from the most down.
const EXCESSES: [i64; 15] = [3000, 1000, 800, 500, 400, 250, 200, 150, 100, 80, 50, 30, 20, 10, 2];
/// The largest base wins far out. One so many places below it wins nearer the mean.
const GENTLER: usize = 3;
const READING_WORK: u64 = 1_000_000;

/// The moments after the first that get a bound.
pub fn further_moments(program: &Program, threshold: &Expr, prove: Prove) -> Vec<Certified> {
    let of_order = |order| prove(&Query::Moment(order));
    let mut moments: Vec<_> = ORDERS.into_iter().map_while(of_order).collect();
    let exponential = exponential_moments(program, threshold, prove).unwrap_or_default();
    if exponential.is_empty() && moments.len() == ORDERS.len() {
        moments.extend(HIGH_ORDERS.into_iter().map_while(of_order));
    }
    moments.extend(exponential);
    moments
}

/// Bounds on E[b^cost], for the largest b that gets one and for a smaller b.
fn exponential_moments(program: &Program, threshold: &Expr, prove: Prove) -> Option<Vec<Certified>> {
    let (scale, unit) = work::phase(READING_WORK, None, || scale_and_unit(program, threshold)).ok()??;
    let at = |index: usize| {
        let base = &Q::from(1) + &Q::ratio(EXCESSES[index], 1000 * unit);
        prove(&Query::Exponential { base: base.to_big_rational(), scale: scale.into() })
    };
    let (mut highest, mut proved) = (0, EXCESSES.len() - 1);
    let mut best = at(proved)?;
    while highest < proved {
        let middle = (highest + proved) / 2;
        match at(middle) {
            Some(better) => (best, proved) = (better, middle),
            None => highest = middle + 1,
        }
    }
    let gentler = Some(proved + GENTLER).filter(|index| *index < EXCESSES.len()).and_then(at);
    Some(gentler.into_iter().chain([best]).collect())
}

/// The least D that clears the fractions of the threshold and the constant ticks, and a power of ten
/// that is about the size of those ticks times D.
fn scale_and_unit(program: &Program, threshold: &Expr) -> Option<(i64, i64)> {
    let names = Names::new(program, [threshold]);
    let amount =
        |place| if let Command::Tick(amount) = &program[place] { names.poly(amount).as_constant() } else { None };
    let amounts: Vec<Q> = program.places().filter_map(amount).collect();
    let threshold: Poly = names.poly(threshold);
    let numbers = amounts.iter().chain(threshold.terms().iter().map(|(_, coefficient)| coefficient));
    let scale =
        numbers.filter(|number| !number.is_zero()).fold(Q::from(1), |all, number| all.common_factor(number)).recip();
    let largest = amounts.iter().map(|amount| amount * &scale).fold(Q::from(1), Q::max).to_i64()?;
    let unit = Some(10_i64.pow(largest.ilog10())).filter(|unit| unit.checked_mul(1000).is_some())?;
    Some((scale.to_i64()?, unit))
}
