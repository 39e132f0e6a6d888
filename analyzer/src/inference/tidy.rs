//! Rewriting an expectation into an equal one that a person would write.

use crate::algebra::{Factor, Key, Monomial, Poly, Q, Test, Var, is_evident_term};
use crate::inequality::next_test;
use crate::linear::Region;
use crate::work;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::hash::Hash;

/// The work that rewriting one group of terms may take.
const WORK: u64 = 150_000;

/// Independent parts of the polynomial that can be written more simply on the region, each with
/// what it becomes.
pub fn simplifications(poly: &Poly, region: &Region) -> Vec<(Poly, Poly)> {
    let rewritten = parts(poly).into_iter().filter_map(|part| {
        let simple = work::attempt(WORK, || simplify_part(&part, region)).ok()?;
        (simple != part).then_some((part, simple))
    });
    rewritten.collect()
}

/// Groups of terms such that no two groups have a link in common. Terms with no link come last.
pub fn linked_groups<L: Hash + Eq>(poly: &Poly, links: impl Fn(&Monomial) -> Vec<L>) -> (Vec<Poly>, Poly) {
    let mut leaders: Vec<usize> = (0..poly.terms().len()).collect();
    let (mut first_with, mut linked) = (FxHashMap::default(), vec![false; leaders.len()]);
    let leader = |leaders: &[usize], mut index: usize| {
        while leaders[index] != index {
            index = leaders[index];
        }
        index
    };
    for (index, (monomial, _)) in poly.terms().iter().enumerate() {
        for link in links(monomial) {
            linked[index] = true;
            let (a, b) = (leader(&leaders, *first_with.entry(link).or_insert(index)), leader(&leaders, index));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let (mut groups, mut loose) = (vec![Vec::new(); leaders.len()], Vec::new());
    for (index, term) in poly.terms().iter().enumerate() {
        if linked[index] { &mut groups[leader(&leaders, index)] } else { &mut loose }.push(term.clone());
    }
    (groups.into_iter().filter(|group| !group.is_empty()).map(Poly::from_iter).collect(), Poly::from_iter(loose))
}

/// The polynomial as a sum of parts whose outer guards test different forms. Each plain term joins
/// a part that might absorb it.
fn parts(poly: &Poly) -> Vec<Poly> {
    let forms = |monomial: &Monomial| -> Vec<Key> {
        let guarded = monomial.iter().filter_map(Factor::guarded);
        guarded
            .flat_map(|g| {
                g.test.as_ref().map_or_else(
                    || g.margin.tests().iter().map(|test| test.key).chain([g.key]).collect(),
                    |test| vec![test.key],
                )
            })
            .collect()
    };
    let (mut parts, plain) = linked_groups(poly, forms);
    match parts.iter_mut().max_by_key(|part| (!is_neat(part), part.size())) {
        Some(part) => *part = &*part + &plain,
        None => parts.push(plain),
    }
    parts
}

/// Whether it is a sum of products of norms and brackets, with positive coefficients.
fn is_neat(poly: &Poly) -> bool {
    let simple = |factor: &Factor| {
        factor
            .guarded()
            .is_none_or(|g| g.test.is_some() && (g.is_norm || g.body.terms() == [(Monomial::new(), Q::ONE)]))
    };
    poly.is_evident() && poly.factors().all(simple)
}

/// Lower is better. Terms that are evidently non-negative can be framed and need no case splits.
fn clutter(poly: &Poly) -> usize {
    poly.size().saturating_add(4 * poly.terms().iter().filter(|(monomial, c)| !is_evident_term(monomial, c)).count())
}

fn simplify(poly: &Poly, region: &Region) -> Poly {
    parts(&region.resolve(poly)).iter().map(|part| simplify_part(part, region)).sum()
}

fn simplify_part(part: &Poly, region: &Region) -> Poly {
    if is_neat(part) && part.terms().len() == 1 && part.degree() > 0 || work::is_spent() {
        return part.clone();
    }
    let resolved = region.resolve(part);
    let Some(test) = next_test(&resolved, &|_| true) else { return resolved };
    let rebuilt = match (region.meet(&test), region.meet(&test.negated())) {
        (Some(inside), Some(outside)) => {
            let (then, otherwise) = (simplify(&resolved, &inside), simplify(&resolved, &outside));
            merge(&test, (&then, &inside), (&otherwise, &outside))
        }
        (Some(only), None) | (None, Some(only)) => simplify(&resolved, &only),
        (None, None) => Poly::zero(),
    };
    // A norm that the region resolves is kept: it is as short, and evidently non-negative.
    [part.clone(), rebuilt].into_iter().min_by_key(clutter).expect("there are candidates")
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
    let candidates = [
        otherwise + &guard(test, &gain, inside),
        then + &guard(&negated, &loss, outside),
        &guard(test, then, inside) + &guard(&negated, otherwise, outside),
    ];
    candidates.into_iter().min_by_key(clutter).expect("there are candidates")
}

/// An equal polynomial on the region, shortened by its tests and equalities where they help.
fn reduce(poly: &Poly, region: &Region) -> Poly {
    let resolved = region.resolve(poly);
    let solved = resolved.substitute_all(&region.about(&resolved.variables()).solved(&BTreeSet::new()));
    [solved, poly.clone(), resolved]
        .into_iter()
        .min_by_key(|poly| (!poly.is_zero(), clutter(poly)))
        .expect("there are candidates")
}

/// The simplest way to write `body` where the test holds, and 0 elsewhere.
fn guard(test: &Test, body: &Poly, inside: &Region) -> Poly {
    let bracketed = |body: &Poly| match body.terms().iter().all(|term| term.1.is_negative()) {
        true => -&(-body).given(test),
        false => body.given(test),
    };
    let mut candidates = Vec::new();
    let margin = test.margin();
    let pivots: Vec<Var> = margin.variables().into_iter().filter(|_| margin.is_linear()).collect();
    // Both of these are 0 or less where the test fails, and 0 or more where it holds.
    for distance in [margin.shift(1), margin.clone()] {
        for &pivot in &pivots {
            let (quotient, remainder) = inside.resolve(body).divide(&distance, pivot);
            if !quotient.is_zero() {
                let rest = bracketed(&remainder);
                candidates.push(&(&distance.norm() * &quotient) + &rest);
                candidates.push(&(&distance.norm() * &in_powers(&quotient, &distance, pivot)) + &rest);
            }
        }
    }
    // A linear function that is positive throughout is its own norm.
    let is_positive = body.is_linear() && Test::new(body).key == test.key && test.implies(&Test::new(body));
    candidates.push(bracketed(body));
    if is_positive && test.negated().implies(&Test::new(&-body)) {
        candidates.insert(0, body.norm());
    }
    candidates.into_iter().min_by_key(clutter).expect("there are candidates")
}

/// The polynomial in powers of ⟨distance⟩, which it equals where the distance is not negative.
fn in_powers(poly: &Poly, distance: &Poly, pivot: Var) -> Poly {
    let (quotient, remainder) = poly.divide(distance, pivot);
    if quotient.is_zero() || work::is_spent() {
        return remainder;
    }
    &(&distance.norm() * &in_powers(&quotient, distance, pivot)) + &remainder
}
