//! Guarded terms, from which norms, brackets, maxima and conditionals are all built.

use super::nesting::variables_and_depth;
use super::{Factor, Guarded, Key, Monomial, Poly, Q, Sense, Test};
use crate::budget::work;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// `body ≥ 0`, unless it is plain to see that this tests another form than `given`, whose margin is at hand.
fn sign_test(body: &Poly, margin: &Poly, given: &Test) -> Option<Test> {
    if body == margin {
        return Some(given.clone());
    }
    let (own, tested) = (body.split_constant().1, given.form.terms());
    let is_alike = own.len() == tested.len() && own.iter().zip(tested).all(|(a, b)| a.0 == b.0);
    is_alike.then(|| Test::new(body))
}

fn guarded(margin: Poly, test: Option<Test>, body: &Poly) -> Poly {
    let (scale, body) = body.primitive();
    let factors = || margin.factors().chain(body.factors());
    let (variables, depth) = variables_and_depth(factors());
    let has_unknowns = factors().any(Factor::has_unknowns);
    let needed = test.as_ref().filter(|_| !has_unknowns).and_then(|given| sign_test(&body, &margin, given));
    let tests = test.as_ref().zip(needed);
    let is_norm = tests.as_ref().is_some_and(|(given, needed)| *given == needed);
    let node = Guarded {
        size: body.size().saturating_add(if is_norm { 0 } else { margin.size().saturating_add(1) }),
        key: Key::of((&margin, &body)),
        variables,
        has_unknowns,
        has_applications: margin.has_applications() || body.has_applications(),
        is_integer: body.is_discrete(),
        degree: body.degree(),
        evident: tests.as_ref().is_some_and(|(given, needed)| given.implies(needed)) || body.is_evident(),
        is_norm,
        depth,
        test: test.filter(|_| !margin.has_guards()),
        margin,
        body,
    };
    Poly::term(Monomial::from(Factor::Guarded(node.into())), scale)
}

impl Poly {
    /// This where `margin ≥ 0`, and 0 elsewhere.
    pub fn when(&self, margin: &Poly) -> Poly {
        match margin.as_constant() {
            Some(value) if value.is_negative() => Poly::zero(),
            Some(_) => self.clone(),
            None if self.is_zero() => Poly::zero(),
            // Unknowns need not be integers, so this margin cannot be rounded yet.
            None if margin.has_unknowns() => guarded(margin.primitive().1, None, self),
            None => {
                let test = Test::new(margin);
                let margin = if test.has_margin(margin) { margin.clone() } else { test.margin() };
                guarded(margin, Some(test), self)
            }
        }
    }

    /// This where the test holds, and 0 elsewhere.
    pub fn given(&self, test: &Test) -> Poly {
        match test.form.is_zero() || self.is_zero() {
            true => self.when(&test.margin()),
            false => guarded(test.margin(), Some(test.clone()), self),
        }
    }

    /// This under the guard of another term.
    pub(super) fn under_guard_of(&self, other: &Guarded) -> Poly {
        match &other.test {
            Some(test) if !self.is_zero() => guarded(other.margin.clone(), Some(test.clone()), self),
            _ => self.when(&other.margin),
        }
    }

    /// This where the test fails, and 0 elsewhere.
    pub fn unless(&self, test: &Test) -> Poly {
        if test.is_discrete() { self.given(&test.negated()) } else { self - &self.given(test) }
    }

    /// This where the test holds, and `otherwise` elsewhere.
    pub fn or_else(&self, test: &Test, otherwise: &Poly) -> Poly {
        otherwise + &(self - otherwise).given(test)
    }

    /// max(0, this).
    pub fn norm(&self) -> Poly {
        self.when(self)
    }

    /// The greater of the two, as this + ⟨other − this⟩.
    pub fn max(&self, other: &Poly) -> Poly {
        self + &(other - self).norm()
    }

    /// The lesser of the two, as this − ⟨this − other⟩.
    pub fn min(&self, other: &Poly) -> Poly {
        self - &(self - other).norm()
    }

    /// It as max(a, b), which is at least both, or as min(a, b), if that is the simpler way to write it.
    pub fn as_extremum(&self) -> Option<(Sense, Poly, Poly)> {
        self.terms().iter().find_map(|(monomial, coefficient)| {
            let [Factor::Guarded(norm)] = &monomial[..] else { return None };
            let size = |poly: &Poly| poly.split_constant().1.len();
            (norm.is_norm && size(self) <= size(&norm.body) * 2).then_some(())?;
            let base = self - &Poly::term(monomial.clone(), coefficient.clone());
            let other = &base + &norm.body.scale(coefficient);
            let sense = if coefficient.is_positive() { Sense::AtLeast } else { Sense::AtMost };
            (base.is_plain() && (1..size(&norm.body)).contains(&size(&other))).then_some((sense, base, other))
        })
    }

    /// Whether the checker sees from its shape that it is never negative.
    pub fn is_evident(&self) -> bool {
        self.terms().iter().all(|(monomial, coefficient)| is_evident_term(monomial, coefficient))
    }

    /// Roughly the number of symbols that it takes to write.
    pub fn size(&self) -> usize {
        self.factors().map(Factor::size).fold(self.terms().len(), usize::saturating_add)
    }

    /// Its guarded terms, each once, outer ones before those inside them.
    pub fn guarded_terms(&self) -> Vec<Rc<Guarded>> {
        self.guarded_terms_outside(|_| false)
    }

    /// Likewise, leaving out the `closed` ones and what is inside them.
    pub fn guarded_terms_outside(&self, closed: impl Fn(&Guarded) -> bool) -> Vec<Rc<Guarded>> {
        if !self.has_guards() {
            return Vec::new();
        }
        let mut seen = FxHashSet::default();
        let mut fresh = |poly: &Poly| -> Vec<Rc<Guarded>> {
            let mut found = Vec::new();
            outermost_guarded(poly, &mut seen, &mut found);
            found.retain(|guarded| !closed(guarded));
            found
        };
        let (mut found, mut next) = (fresh(self), 0);
        while let Some(outer) = found.get(next).cloned() {
            found.extend(fresh(&outer.margin));
            found.extend(fresh(&outer.body));
            next += 1;
        }
        found
    }

    /// The tests of its guarded terms, outer ones first.
    pub fn tests(&self) -> Vec<Test> {
        self.guarded_terms().iter().filter_map(|guarded| guarded.test.clone()).collect()
    }
}

/// Adds the guarded terms that are not yet `seen` and lie inside no other, looking into applications.
fn outermost_guarded(poly: &Poly, seen: &mut FxHashSet<Key>, found: &mut Vec<Rc<Guarded>>) {
    work::spend(poly.terms().len());
    for factor in poly.factors() {
        match factor {
            Factor::Guarded(guarded) if seen.insert(guarded.key) => found.push(guarded.clone()),
            Factor::Applied(applied) if applied.has_guards && seen.insert(applied.key) => {
                applied.arguments.iter().for_each(|argument| outermost_guarded(argument, seen, found));
            }
            _ => {}
        }
    }
}

/// Whether the checker sees from its shape that one term is never negative.
pub fn is_evident_term(monomial: &Monomial, coefficient: &Q) -> bool {
    !coefficient.is_negative()
        && monomial.chunk_by(Factor::eq).all(|power| match &power[0] {
            Factor::Unknown(_) => false,
            Factor::Guarded(guarded) if guarded.evident => true,
            Factor::Applied(applied) if applied.evident => true,
            _ => power.len() % 2 == 0,
        })
}
