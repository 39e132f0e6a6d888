//! Rewriting an expectation into an equal one that a person would write.

use super::idle::without_idle_guards;
use std::cell::LazyCell;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Prover, next_test};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Function, Guarded, Monomial, Poly, Q, Sort, Test, Var, is_evident_term};

/// The work that rewriting one group of terms may take.
const WORK: u64 = 100_000;
/// No rewriting makes a larger group readable.
const LARGEST: usize = 2_000;
/// The most variables whose signs are tried for a norm. Each doubles the cases.
const MOST_SIGNS: usize = 3;

/// Those `wanted` among the independent parts of the polynomial that can be written more simply on
/// the region, each with what it becomes.
pub fn simplifications(poly: &Poly, region: &Region, wanted: impl Fn(&Poly) -> bool) -> Vec<(Poly, Poly)> {
    let parts = poly.independent_parts().into_iter().filter(|part| part.size() <= LARGEST && wanted(part));
    let rewritten = parts.filter_map(|part| {
        let simple = work::attempt(WORK, || with_norms(simplify_part(&part, region), region)).ok()?;
        let simple = if simple.has_applications() { without_idle_guards(simple, region) } else { simple };
        (simple != part).then_some((part, simple))
    });
    rewritten.collect()
}

/// An equal polynomial on the region that is as simple as can be found.
pub fn simplified(poly: &Poly, region: &Region) -> Poly {
    applied(poly, &simplifications(poly, region, |_| true))
}

/// The polynomial with each part replaced by what it becomes.
pub fn applied(poly: &Poly, simplifications: &[(Poly, Poly)]) -> Poly {
    simplifications.iter().map(|(old, new)| new - old).chain([poly.clone()]).sum()
}

/// The polynomial with its bare variables written as norms, if that makes it evidently
/// non-negative. It then stays so where the region's facts are no longer known.
fn with_norms(poly: Poly, region: &Region) -> Poly {
    let wrapped = |factor: &Factor| match (factor, Poly::from(factor.clone())) {
        (Factor::Var(_), bare) if region.entails(&Test::new(&bare)) => bare.norm(),
        (Factor::Var(_), bare) => &bare.norm() - &(-&bare).norm(),
        (_, other) => other,
    };
    let term = |(monomial, c): &(Monomial, Q)| {
        monomial.iter().fold(Poly::from(c.clone()), |product, f| &product * &wrapped(f))
    };
    (!poly.is_evident()).then(|| poly.terms().iter().map(term).sum()).filter(Poly::is_evident).unwrap_or(poly)
}

/// Lower is better. Norms read more easily than brackets around sums, and terms that are evidently
/// non-negative can be framed and need no case splits.
fn reading_cost(poly: &Poly) -> usize {
    /// Larger terms are not worth a closer look.
    const SMALL: usize = 60;
    /// A sum under a bracket needs a pair of parentheses.
    const PARENTHESES: usize = 2;
    /// A term that may be negative counts as this many symbols, since later proofs must split cases on it.
    const UNKNOWN_SIGN: usize = 5;
    let inner = |body: &Poly| match body.as_extremum() {
        Some((_, a, b)) if body.size() < SMALL => a.size() + b.size(),
        _ => body.size().saturating_add(if body.terms().len() > 1 { PARENTHESES } else { 0 }),
    };
    let factor = |power: &[Factor]| match power[0].guarded() {
        None => 1,
        Some(guarded) if guarded.is_norm => guarded.size - 1,
        Some(guarded) => (guarded.size - guarded.body.size()).saturating_add(inner(&guarded.body)),
    };
    let term = |(monomial, coefficient): &(Monomial, Q)| {
        let sign = if is_evident_term(monomial, coefficient) { 1 } else { UNKNOWN_SIGN };
        monomial.chunk_by(Factor::eq).map(factor).fold(sign, usize::saturating_add)
    };
    match poly.as_extremum() {
        Some(_) if poly.size() < SMALL => inner(poly),
        _ => poly.terms().iter().map(term).fold(0, usize::saturating_add),
    }
}

fn simplify(poly: &Poly, region: &Region) -> Poly {
    region.resolve(poly).independent_parts().iter().map(|part| simplify_part(part, region)).sum()
}

fn simplify_part(part: &Poly, region: &Region) -> Poly {
    let is_linear_norm = |factor: &Factor| factor.guarded().is_some_and(|g| g.is_norm && g.body.is_linear());
    work::checkpoint();
    if part.terms().len() == 1 && part.factors().all(is_linear_norm) {
        let mut norms = part.factors().filter_map(Factor::guarded);
        let is_zero = norms.any(|norm| region.decide(&Test::new(&-&norm.body)) == Some(true));
        return if is_zero { Poly::zero() } else { part.clone() };
    }
    if let Some((key, opened)) = part.guarded_terms().iter().find_map(|norm| Some((norm.key, by_signs(norm, region)?)))
    {
        return simplify(&part.replace_guarded(key, &opened), region);
    }
    let resolved = region.resolve(part);
    let Some(test) = next_test(&resolved, &|_| true) else { return without_common_factors(resolved, region) };
    let rebuilt = match (region.meet(&test), region.meet(&test.negated())) {
        (Some(inside), Some(outside)) => {
            let (then, otherwise) = (simplify(&resolved, &inside), simplify(&resolved, &outside));
            merge(&test, (&then, &inside), (&otherwise, &outside))
        }
        (Some(only), None) | (None, Some(only)) => simplify(&resolved, &only),
        (None, None) => Poly::zero(),
    };
    // A norm that the region resolves is kept: it is as short, and evidently non-negative.
    [part.clone(), rebuilt].into_iter().min_by_key(reading_cost).expect("there are candidates")
}

/// The term with b·(1/b) cancelled, if no b can be 0 and that removes a reciprocal.
fn without_common_factors(term: Poly, region: &Region) -> Poly {
    let has_sign = |b: &Poly| region.entails(&Test::positive(b)) || region.entails(&Test::positive(&-b));
    let atoms = term.applications();
    let is_safe = atoms.iter().all(|atom| atom.function != Function::Reciprocal || has_sign(&atom.arguments[0]));
    let cancelled = (is_safe && !atoms.is_empty()).then(|| term.cancelled());
    cancelled.filter(|cancelled| cancelled.applications().len() < atoms.len()).unwrap_or(term)
}

/// The norm of a polynomial that is not linear, without a test on that polynomial: this is possible
/// if its sign follows from the region and the signs of a few variables.
fn by_signs(norm: &Guarded, region: &Region) -> Option<Poly> {
    fn cases(body: &Poly, variables: &[Var], region: &Region) -> Option<Poly> {
        let holds = |goal: &Poly| Prover::default().prove(goal, region).is_some();
        if holds(body) {
            return Some(body.clone());
        }
        if holds(&-body) {
            return Some(Poly::zero());
        }
        let (&first, rest) = variables.split_first()?;
        let sign = Test::new(&first.into());
        match (region.meet(&sign), region.meet(&sign.negated())) {
            (Some(then), Some(otherwise)) => {
                Some(cases(body, rest, &then)?.or_else(&sign, &cases(body, rest, &otherwise)?))
            }
            _ => cases(body, rest, region),
        }
    }
    if norm.is_norm && norm.body.is_evident() {
        return Some(norm.body.clone());
    }
    let variables: Vec<Var> = norm.body.variables().into_iter().take(MOST_SIGNS).collect();
    let is_curved = norm.is_norm && norm.body.is_plain() && norm.degree > 1;
    is_curved.then(|| cases(&norm.body, &variables, region)).flatten()
}

/// The simplest way to write `then` where the test holds and `otherwise` elsewhere.
fn merge(test: &Test, (then, inside): (&Poly, &Region), (otherwise, outside): (&Poly, &Region)) -> Poly {
    let change = then - otherwise;
    let (gain, loss) = (reduce(&change, inside), reduce(&-&change, outside));
    if gain.is_zero() {
        return otherwise.clone();
    }
    if loss.is_zero() {
        return then.clone();
    }
    let negated = test.negated();
    let candidates = [otherwise + &guard(test, &gain, inside), then + &guard(&negated, &loss, outside)];
    // Where one side is 0, writing the sides apart mostly repeats one of those.
    let is_repeat = otherwise.is_zero() && gain == *then || then.is_zero() && loss == *otherwise;
    let apart = (!is_repeat).then(|| &guard(test, then, inside) + &guard(&negated, otherwise, outside));
    candidates.into_iter().chain(apart).min_by_key(reading_cost).expect("there are candidates")
}

/// An equal polynomial on the region, shortened by its tests and equalities where they help.
fn reduce(poly: &Poly, region: &Region) -> Poly {
    let resolved = region.resolve_entailed(poly);
    let mut values = region.about(&resolved.variables()).solved(&BTreeSet::new());
    // No certificate can write `div`, `H` and the like of a term with fractions.
    let is_argument = |variable| resolved.applications().iter().any(|atom| atom.variables.contains(&variable));
    values.retain(|(variable, value)| value.is_integer() || variable.1 != Sort::Integer || !is_argument(*variable));
    let solved = resolved.substitute_all(&values);
    [solved, poly.clone(), resolved]
        .into_iter()
        .min_by_key(|poly| (!poly.is_zero(), reading_cost(poly)))
        .expect("there are candidates")
}

/// The simplest way to write `body` where the test holds, and 0 elsewhere.
fn guard(test: &Test, body: &Poly, inside: &Region) -> Poly {
    let bracketed = |body: &Poly| match body.terms().iter().all(|term| term.1.is_negative()) {
        _ if body.cofactor(&test.negated()).is_zero() => body.clone(),
        true => -&(-body).given(test),
        false => body.given(test),
    };
    let mut candidates = Vec::new();
    let margin = test.margin();
    let pivots: Vec<Var> = margin.variables().into_iter().filter(|_| margin.is_linear()).collect();
    let resolved = inside.resolve(body);
    // Both of these are 0 or less where the test fails, and 0 or more where it holds.
    for distance in test.is_discrete().then(|| margin.shift(1)).into_iter().chain([margin.clone()]) {
        let (norm, mut quotients) = (LazyCell::new(|| distance.norm()), Vec::new());
        for &pivot in &pivots {
            let (quotient, remainder) = resolved.divide(&distance, pivot);
            if quotient.is_zero() {
                continue;
            }
            if remainder.is_zero() && body.is_linear() {
                // Nothing is shorter than one norm.
                return &*norm * &quotient;
            }
            let mut factors = vec![in_powers(&quotient, &distance, pivot), quotient];
            factors.dedup();
            factors.retain(|factor| !quotients.contains(factor));
            if !factors.is_empty() {
                let rest = bracketed(&remainder);
                candidates.extend(factors.iter().map(|factor| &(&*norm * factor) + &rest));
                quotients.extend(factors);
            }
        }
    }
    // A linear function that is positive throughout is its own norm.
    let is_positive = body.is_linear() && test.implies(&Test::new(body));
    candidates.push(bracketed(body));
    if is_positive && test.negated().implies(&Test::new(&-body)) {
        candidates.insert(0, body.norm());
    }
    candidates.into_iter().min_by_key(reading_cost).expect("there are candidates")
}

/// The polynomial in powers of ⟨distance⟩, which it equals where the distance is not negative.
fn in_powers(poly: &Poly, distance: &Poly, pivot: Var) -> Poly {
    let (quotient, remainder) = poly.divide(distance, pivot);
    work::checkpoint();
    if quotient.is_zero() {
        return remainder;
    }
    &(&distance.norm() * &in_powers(&quotient, distance, pivot)) + &remainder
}
