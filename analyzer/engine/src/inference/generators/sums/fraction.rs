//! Rational functions with their denominators in factors. They only suggest bounds, so they may cancel.

use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Sample;
use tickproof_algebra::terms::{Factor, Function, Poly, Var};

/// A linear factor is sought among forms with a constant of at most this size.
const LARGEST_SHIFT: i64 = 2;

#[derive(Clone)]
pub struct Fraction {
    pub numerator: Poly,
    /// None is constant or divides the numerator, and each is positive at the sample store.
    pub factors: Vec<Poly>,
}

impl Fraction {
    /// `above/below`, for terms that may have reciprocals themselves. There is none if `below` is 0.
    pub fn new(above: &Poly, below: &Poly, sample: &Sample) -> Option<Fraction> {
        let (mut numerator, mut divisors) = over_common_denominator(above);
        let (divisor, multipliers) = over_common_denominator(below);
        numerator = multipliers.iter().fold(numerator, |product, multiplier| &product * multiplier);
        divisors.push(divisor);
        let mut factors = Vec::new();
        for factor in divisors.iter().flat_map(factorise) {
            (!factor.is_zero()).then_some(())?;
            let primitive = factor.primitive().1;
            let positive = if sample.of(&factor).is_negative() { -&primitive } else { primitive };
            match numerator.exactly_divided_by(&factor) {
                Some(quotient) => numerator = quotient,
                None => {
                    numerator = &numerator * &positive.divided_by(&factor).0;
                    factors.push(positive);
                }
            }
        }
        Some(Fraction { numerator, factors })
    }

    pub fn term(&self) -> Poly {
        &self.numerator * &reciprocal_of_all(&self.factors)
    }
}

pub fn reciprocal_of_all(factors: &[Poly]) -> Poly {
    factors.iter().fold(Poly::one(), |product, factor| &product * &factor.reciprocal())
}

/// A numerator without reciprocals, and the divisors whose product is its denominator.
fn over_common_denominator(term: &Poly) -> (Poly, Vec<Poly>) {
    let (mut numerator, mut divisors) = (term.clone(), Vec::new());
    loop {
        work::checkpoint();
        let reciprocals =
            numerator.factors().filter_map(Factor::applied).filter(|a| a.function == Function::Reciprocal);
        let Some(atom) = reciprocals.max_by_key(|atom| atom.size).cloned() else { return (numerator, divisors) };
        let divisor = &atom.arguments[0];
        let powers = numerator.group_by(|factor| factor.applied() == Some(&atom));
        let highest = powers.keys().map(|power| power.len()).max().unwrap_or(0);
        numerator = powers.iter().map(|(power, rest)| rest * &divisor.power(highest - power.len())).sum();
        divisors.extend(vec![divisor.clone(); highest]);
    }
}

/// Polynomials whose product this is: small sums and differences of variables, and what is left.
pub fn factorise(poly: &Poly) -> Vec<Poly> {
    if poly.degree() <= 1 {
        return vec![poly.clone()];
    }
    let variables: Vec<Var> = poly.variables().into_iter().collect();
    let mut forms: Vec<Poly> = variables.iter().map(|&x| x.into()).collect();
    for (index, &x) in variables.iter().enumerate() {
        let x = Poly::from(x);
        forms.extend(variables[..index].iter().flat_map(|&y| [&x - &y.into(), &x + &y.into()]));
    }
    let mut candidates = forms.iter().flat_map(|form| (-LARGEST_SHIFT..=LARGEST_SHIFT).map(|by| form.shift(by)));
    match candidates.find_map(|factor| Some((poly.exactly_divided_by(&factor)?, factor))) {
        Some((rest, factor)) => [vec![factor], factorise(&rest)].concat(),
        None => vec![poly.clone()],
    }
}
