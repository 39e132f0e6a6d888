//! The mean of a polynomial after `geo` or `bin`. Newton's series f(x + k) = Σ Δʲf(x)·C(k, j) turns it into the
//! binomial moments of the draw.

use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Function, Poly, Q, Var};

/// The polynomial's mean once a geometric number of trials is added to `x`.
pub fn after_geometric(polynomial: &Poly, x: Var, chance: &Poly) -> Poly {
    let trials = inverse(chance);
    newton_series(polynomial, x, |j| if j == 0 { Poly::one() } else { &trials * &trials.shift(-1).power(j - 1) })
}

/// The same for the successes among so many trials.
pub fn after_binomial(polynomial: &Poly, x: Var, trials: &Poly, chance: &Poly) -> Poly {
    newton_series(polynomial, x, |j| &choose(trials, j) * &chance.power(j))
}

/// The term as a polynomial in `x`, if it is one throughout the region.
pub fn polynomial_in(x: Var, term: &Poly, region: &Region) -> Option<Poly> {
    let resolved = term.resolve(|test| match test {
        _ if !test.form.mentions(x) => None,
        _ if region.entails(test) => Some(true),
        _ => region.entails(&test.negated()).then_some(false),
    });
    let is_tested = resolved.guarded_terms().iter().any(|guarded| guarded.margin.mentions(x));
    let is_argument = resolved.applications().iter().any(|applied| applied.variables.contains(&x));
    (!is_tested && !is_argument).then_some(resolved)
}

/// Σ Δʲf·moment(j), for the differences of the polynomial f in `x`.
pub fn newton_series(polynomial: &Poly, x: Var, moment: impl Fn(usize) -> Poly) -> Poly {
    let next = Poly::from(x).shift(1);
    let (mut sum, mut difference) = (Poly::zero(), polynomial.clone());
    // Differences under a guard cancel only in value, so the degree says when to stop.
    for j in 0..=polynomial.degree() {
        sum = &sum + &(&difference * &moment(j));
        difference = opened(&(&difference.substitute(x, &next) - &difference), x);
    }
    sum
}

/// The term with `x` moved out of the bodies of guards, so that like powers of it cancel.
fn opened(term: &Poly, x: Var) -> Poly {
    let products = term.terms().iter().map(|(monomial, coefficient)| {
        monomial.iter().fold(Poly::from(coefficient.clone()), |product, factor| match factor.guarded() {
            Some(guarded) if guarded.variables.contains(&x) => {
                let powers = opened(&guarded.body, x).group_by(|factor| factor.variables().contains(&x));
                let guard = |(power, rest): (_, Poly)| &Poly::from(power) * &rest.when(&guarded.margin);
                &product * &powers.into_iter().map(guard).sum()
            }
            _ => &product * &factor.clone().into(),
        })
    });
    products.sum()
}

/// The binomial coefficient, as a polynomial in `top`.
fn choose(top: &Poly, count: usize) -> Poly {
    (0..count as i64).fold(Poly::one(), |product, k| (&product * &top.shift(-k)).scale(&Q::ratio(1, k + 1)))
}

/// A term that equals 1/chance where the chance is positive: b/a rather than 1/(a/b).
pub fn inverse(chance: &Poly) -> Poly {
    let [(monomial, coefficient)] = chance.terms() else { return chance.reciprocal() };
    monomial.iter().fold(coefficient.recip().into(), |product, factor| match factor.applied() {
        Some(applied) if applied.function == Function::Reciprocal => &product * &applied.arguments[0],
        _ => &product * &Poly::from(factor.clone()).reciprocal(),
    })
}
