//! The shortest text for a polynomial that a greedy multivariate Horner scheme finds.

use super::print::is_product;
use super::{Factor, Function, Guarded, Key, Monomial, Names, Naming, Poly, Q, Sense};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::rc::Rc;

/// No factoring makes a longer sum readable.
const MOST_TERMS: usize = 16;
/// How many of the most frequent factors are tried.
const MOST_PIVOTS: usize = 3;
/// A bracket may go if it excludes no more natural numbers than this.
const MOST_EXCLUDED: i64 = 3;
/// The length of a coefficient such as `2*`, twice.
const SCALING: usize = 4;

/// The characters that a person sees of a text, in which `max(0, e)` is `⟨e⟩`.
pub fn length(text: &str) -> usize {
    text.chars().count() - text.matches("max(0, ").count() * "ax(0, ".len()
}

/// Writes texts of the same value on every store, though perhaps of another normal form.
pub struct Factored<'n> {
    names: &'n Names,
    written: FxHashMap<Key, String>,
}

impl<'n> Factored<'n> {
    /// A writer of terms in these variables.
    pub fn new(names: &'n Names) -> Self {
        Factored { names, written: FxHashMap::default() }
    }

    /// Texts for the polynomial, the plainest first.
    fn forms(&mut self, poly: &Poly) -> Vec<String> {
        if let Some((sense, a, b)) = poly.as_extremum() {
            let name = if sense == Sense::AtLeast { "max" } else { "min" };
            return vec![format!("{name}({}, {})", self.inner(&a), self.inner(&b))];
        }
        let mut forms = vec![self.with_scale_inside(poly).unwrap_or_else(|| self.sum(poly))];
        if poly.terms().len() <= MOST_TERMS {
            forms.extend(pivots(poly).into_iter().map(|pivot| self.collected(poly, pivot)));
            forms.extend((poly.terms().len() > 1 && !poly.primitive().0.is_one()).then(|| self.factored(poly)));
            forms.extend(unbracketed(poly).map(|other| self.inner(&other)));
        }
        forms
    }

    /// [φ]·(2·a + 2·b) is one case of a formula, and so reads better than 2·[φ]·(a + b).
    fn with_scale_inside(&mut self, poly: &Poly) -> Option<String> {
        let [(monomial, scale)] = poly.terms() else { return None };
        let [Factor::Guarded(guarded)] = &monomial[..] else { return None };
        (!guarded.is_norm && scale.is_positive() && !is_product(&self.inner(&guarded.body.scale(scale))))
            .then_some(())?;
        Some(self.guarded(guarded, scale)).filter(|text| length(text) <= length(&self.sum(poly)) + SCALING)
    }

    /// The terms that have this factor as one product, and then the others.
    fn collected(&mut self, poly: &Poly, pivot: &Factor) -> String {
        let (with, rest) = poly.partition(|monomial, _| monomial.contains(pivot));
        let product = self.factored(&with);
        if rest.is_zero() {
            return product;
        }
        let rest = self.inner(&rest);
        let [first, second] = if product.starts_with('-') { [rest, product] } else { [product, rest] };
        match second.strip_prefix('-').or(second.strip_prefix("0 - ")) {
            Some(subtracted) => format!("{first} - {subtracted}"),
            None => format!("{first} + {second}"),
        }
    }

    /// The sum as a multiple of all that its terms have in common.
    fn factored(&mut self, sum: &Poly) -> String {
        let mut common = Monomial::new();
        let mut rest = sum.clone();
        for factor in sum.terms()[0].0.iter().filter(|factor| !is_bracket(factor)) {
            let divided =
                |(monomial, q): &(Monomial, Q)| Some((monomial.divided_by(std::slice::from_ref(factor))?, q.clone()));
            if let Some(quotient) = rest.terms().iter().map(divided).collect::<Option<Poly>>() {
                common.push(factor.clone());
                rest = quotient;
            }
        }
        // Where ⟨a⟩ is not a, it is 0, and so is the product.
        let rest = common.iter().filter_map(Factor::guarded).fold(rest, |rest, norm| rest.suppose(norm.key, true));
        if rest.terms().len() < 2 {
            return self.sum(&(&Poly::from(common) * &rest));
        }
        let (content, rest) = rest.primitive();
        let is_negative = rest.terms().iter().all(|(_, q)| (q * &content).is_negative());
        let rest = if is_negative == content.is_negative() { rest } else { -&rest };
        let group = format!("({})", self.inner(&rest));
        format!("{}{}", if is_negative { "-" } else { "" }, self.multiple(&common, &content.abs(), Some(group)))
    }
}

impl Naming for Factored<'_> {
    fn may_reword(&self) -> bool {
        true
    }

    fn names(&self) -> &Names {
        self.names
    }

    fn reference(&mut self, _: &Rc<Guarded>) -> Option<String> {
        None
    }

    fn inner(&mut self, poly: &Poly) -> String {
        if !self.written.contains_key(&poly.key()) {
            let shortest = self.forms(poly).into_iter().min_by_key(|text| length(text));
            self.written.insert(poly.key(), shortest.expect("the sum is one form"));
        }
        self.written[&poly.key()].clone()
    }
}

fn is_bracket(factor: &Factor) -> bool {
    factor.guarded().is_some_and(|guarded| !guarded.is_norm)
}

/// The factors that several terms share, the largest savings first.
fn pivots(poly: &Poly) -> Vec<&Factor> {
    let count = |factor: &Factor| poly.terms().iter().filter(|(monomial, _)| monomial.contains(factor)).count();
    let mut shared: Vec<_> = poly.factors().filter(|factor| !is_bracket(factor) && count(factor) > 1).collect();
    shared.sort_by_cached_key(|factor| (Reverse(count(factor) * factor.size()), *factor));
    shared.dedup();
    shared.truncate(MOST_PIVOTS);
    shared
}

/// The polynomial with P(⟨x⟩) in the place of some [x ≥ k]·P(x), where P is 0 from 0 to below k.
fn unbracketed(poly: &Poly) -> Option<Poly> {
    poly.terms().iter().find_map(|(monomial, scale)| {
        let [Factor::Guarded(guarded)] = &monomial[..] else { return None };
        let test = guarded.test.as_ref().filter(|test| !guarded.is_norm && test.sense == Sense::AtLeast)?;
        let x = test.form.variables().pop_first().filter(|&x| test.is_discrete() && test.form == x.into())?;
        let least = test.bound.to_i64().filter(|least| (1..=MOST_EXCLUDED).contains(least))?;
        guarded.body.guarded_terms().iter().all(|inner| !inner.variables.contains(&x)).then_some(())?;
        (0..least).all(|value| guarded.body.substitute(x, &Q::from(value).into()).is_zero()).then_some(())?;
        let vanishes_below_zero = |factor: &Factor| {
            factor.applied().is_some_and(|applied| {
                matches!(applied.function, Function::Harmonic | Function::Bits | Function::Root)
                    && applied.arguments[0] == test.form
            })
        };
        let (vanishing, others) = guarded.body.partition(|monomial, _| monomial.iter().any(vanishes_below_zero));
        let clamped = &vanishing + &others.substitute(x, &test.form.norm());
        Some(poly + &(&clamped - &monomial.clone().into()).scale(scale))
    })
}
