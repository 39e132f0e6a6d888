//! Draws of `bin` and `hyper` with hundreds of values, whose result is compared with something.
//!
//! Value by value, ⟨r + y⟩ would turn into hundreds of tests on r. But ⟨r + y⟩ ≤ ⟨r + t⟩ + ⟨y − t⟩ for any t, which
//! keeps the two apart, and loses little if t lies between y and −r.

use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Monomial, Poly, Q, Test, Var};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Distribution;

/// The weights in a bound are rounded to multiples of one over this.
const RESOLUTION: i64 = 1_000_000_000;

/// Whether each test on the variable is on it alone, so that a value settles it.
pub(super) fn is_separate(post: &Poly, drawn: Var) -> bool {
    post.guarded_terms().iter().all(|guarded| !guarded.margin.mentions(drawn) || guarded.margin.variables().len() == 1)
}

/// The mean and the standard deviation, roughly.
fn spread(source: &Distribution) -> Option<(f64, f64)> {
    let (count, chance) = match source {
        Distribution::Uniform(..) | Distribution::Continuous(..) => return None,
        Distribution::Binomial { trials, chance } => (*trials as f64, Q::from(chance).to_f64()),
        Distribution::Hypergeometric { population, successes, draws } => {
            (*draws as f64, Q::from(&num_rational::BigRational::new(successes.clone(), population.clone())).to_f64())
        }
    };
    Some((count * chance, (count * chance * (1.0 - chance)).sqrt()))
}

/// An upper bound on `post` in which the drawn variable is compared with numbers only, as far as its norms allow.
pub(super) fn separated(post: &Poly, drawn: Var, source: &Distribution, region: &Region) -> Option<Poly> {
    let (mean, deviation) = spread(source)?;
    let bound = |(monomial, weight): &(Monomial, Q)| {
        let term = Poly::term(monomial.clone(), weight.clone());
        let (tested, factors): (Monomial, Monomial) =
            monomial.iter().cloned().partition(|factor| factor.variables().contains(&drawn));
        match &tested[..] {
            _ if is_separate(&term, drawn) => Some(term),
            [Factor::Guarded(norm)] if norm.is_norm && norm.body.is_linear() && weight.is_positive() => {
                let slope = norm.body.slope(drawn);
                let rest = &norm.body - &Poly::from(drawn).scale(&slope);
                // Cases on an input would stay in the bound, and make it hard to read.
                region.range(&rest).0.zip(region.range(&rest).1)?;
                let cut = |deviations: f64| {
                    Q::from((slope.to_f64() * mean + slope.abs().to_f64() * deviations * deviation) as i64)
                };
                let own = Poly::from(drawn).scale(&slope);
                let apart = |cut: Q| &(&rest + &cut.clone().into()).norm() + &(&own - &cut.into()).norm();
                let reaches = |cut: Q| Test::new(&(&rest + &cut.into()));
                let (surely, perhaps) = (reaches(cut(-1.0)), reaches(cut(1.0)));
                let brackets = [
                    Poly::one().given(&surely),
                    Poly::one().given(&surely.negated()).given(&perhaps),
                    Poly::one().given(&perhaps.negated()),
                ];
                let cases = brackets.iter().zip([-2.0, 0.0, 2.0]).map(|(bracket, at)| bracket * &apart(cut(at)));
                Some(&cases.sum::<Poly>() * &Poly::term(factors, weight.clone()))
            }
            _ => None,
        }
    };
    post.terms().iter().map(bound).sum()
}

/// The bound with its long weights rounded outwards, where that plainly keeps it a bound.
pub(super) fn with_short_weights(bound: &Poly, side: Side, region: &Region) -> Poly {
    let resolution = Q::from(RESOLUTION);
    let is_never_negative = |factor: &Factor| {
        let factor = Poly::from(factor.clone());
        factor.is_evident() || region.entails(&Test::new(&factor))
    };
    let rounded = |(monomial, weight): &(Monomial, Q)| {
        let units = weight * &resolution;
        let short = &if side == Side::Upper { units.ceil() } else { units.floor() } / &resolution;
        let is_long = matches!(weight, Q::Big(_)) && weight.is_positive() && monomial.iter().all(is_never_negative);
        (monomial.clone(), if is_long { short } else { weight.clone() })
    };
    bound.terms().iter().map(rounded).collect()
}
