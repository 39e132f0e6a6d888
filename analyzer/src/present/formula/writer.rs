//! From terms back to expressions: small parts in place, large ones by name.

use super::terms::{Atom, TermId, Terms, Threshold};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::collections::HashMap;
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

/// A factor with more symbols than this is named.
const LARGEST_FACTOR: usize = 30;
/// A term with more monomials than this is named.
const MOST_MONOMIALS: usize = 12;

/// Writes terms. In what it writes, `Expr::Reference(k)` is `definitions[k]`.
pub struct Writer {
    pub terms: Terms,
    pub definitions: Vec<Expr>,
    names: HashMap<TermId, usize>,
}

impl Writer {
    pub fn new() -> Self {
        Writer { terms: Terms::new(), definitions: Vec::new(), names: HashMap::new() }
    }

    pub fn expression(&mut self, term: TermId) -> Expr {
        match self.terms.polynomial(term).len() {
            ..=MOST_MONOMIALS => self.sum(term),
            _ => self.named(term, |writer| writer.sum(term)),
        }
    }

    fn named(&mut self, term: TermId, define: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if !self.names.contains_key(&term) {
            let definition = define(self);
            self.names.insert(term, self.definitions.len());
            self.definitions.push(definition);
        }
        Expr::Reference(self.names[&term])
    }

    /// High degrees come first, but a sum starts with a positive part if it has one: `n - x + 1`.
    fn sum(&mut self, term: TermId) -> Expr {
        let polynomial = self.terms.polynomial(term);
        let mut monomials: Vec<_> = polynomial.iter().collect();
        monomials.sort_by_key(|(atoms, _)| std::cmp::Reverse(atoms.len()));
        if let Some(positive) = monomials.iter().position(|(_, coefficient)| coefficient.is_positive()) {
            monomials[..=positive].rotate_right(1);
        }
        Expr::Sum(monomials.into_iter().map(|(atoms, coefficient)| self.product(coefficient, atoms)).collect())
    }

    fn product(&mut self, coefficient: &BigRational, atoms: &[Atom]) -> Expr {
        let powers = atoms.chunk_by(Atom::eq).map(|equal| match (self.factor(&equal[0]), equal.len()) {
            (factor, 1) => factor,
            (factor, exponent) => Expr::Power(factor.into(), exponent),
        });
        Expr::Product([Expr::Number(coefficient.clone())].into_iter().chain(powers).collect())
    }

    fn factor(&mut self, atom: &Atom) -> Expr {
        match *atom {
            Atom::Variable(ref variable) => Expr::Variable(variable.clone()),
            Atom::Group(inner) => self.expression(inner),
            Atom::When { test, body } => match self.terms.atom(atom.clone()) {
                term if self.terms.size(term) <= LARGEST_FACTOR => self.guarded(test, body),
                term => self.named(term, |writer| writer.guarded(test, body)),
            },
        }
    }

    /// Guards in a row become one bracket, as far as they are small; the last may become a norm.
    fn guarded(&mut self, mut test: TermId, mut body: TermId) -> Expr {
        let mut tests = Vec::new();
        let inner = loop {
            let opposite = self.terms.minus(Terms::ZERO, body);
            if self.is_norm(test, body) {
                break Expr::Max(Expr::integer(0).into(), self.expression(body).into());
            } else if self.is_norm(test, opposite) {
                let norm = Expr::Max(Expr::integer(0).into(), self.expression(opposite).into());
                break Expr::Product(vec![Expr::integer(-1), norm]);
            }
            tests.push(test);
            match self.as_guarded(body).filter(|_| self.terms.size(body) <= LARGEST_FACTOR) {
                Some(inner) => (test, body) = inner,
                None => break self.expression(body),
            }
        };
        if tests.is_empty() { inner } else { Expr::Product(vec![Expr::Bracket(self.all(&tests).into()), inner]) }
    }

    fn as_guarded(&self, term: TermId) -> Option<(TermId, TermId)> {
        let polynomial = self.terms.polynomial(term);
        match polynomial.first_key_value().map(|(atoms, coefficient)| (&atoms[..], coefficient.is_one())) {
            Some((&[Atom::When { test, body }], true)) if polynomial.len() == 1 => Some((test, body)),
            _ => None,
        }
    }

    /// Whether the test says `body ≥ 0` or `body > 0`.
    fn is_norm(&mut self, test: TermId, body: TermId) -> bool {
        let (given, lessened) = (self.terms.threshold(test), self.terms.minus(body, Terms::ONE));
        given == self.terms.threshold(body) || given == self.terms.threshold(lessened)
    }

    /// The condition that each fact is at least 0, without facts that others imply at sight.
    pub fn all(&mut self, facts: &[TermId]) -> Condition {
        let mut strongest: Vec<Threshold> = Vec::new();
        for threshold in facts.iter().map(|fact| self.terms.threshold(*fact)) {
            match strongest.iter_mut().find(|known| known.form == threshold.form) {
                Some(known) => known.bound = threshold.bound.max(known.bound.clone()),
                None => strongest.push(threshold),
            }
        }
        let mut parts = Vec::new();
        while !strongest.is_empty() {
            let Threshold { form, bound } = strongest.remove(0);
            let opposite = Threshold { form: self.terms.minus(Terms::ZERO, form), bound: -&bound };
            let pinned = strongest.iter().position(|other| *other == opposite).map(|index| strongest.remove(index));
            parts.push(self.comparison(form, bound, pinned.is_some()));
        }
        match parts.len() {
            0 => Condition::Constant(true),
            1 => parts.remove(0),
            _ => Condition::And(parts),
        }
    }

    /// `form ≥ bound` or `form = bound`, with no minus sign before a variable.
    fn comparison(&mut self, form: TermId, bound: BigInt, equal: bool) -> Condition {
        let polynomial = self.terms.polynomial(form);
        let positive = polynomial.iter().filter(|(_, coefficient)| coefficient.is_positive());
        let left = self.terms.collect(positive.map(|(atoms, coefficient)| (atoms.clone(), coefficient.clone())));
        let (negative, bound) = (self.terms.minus(left, form), self.terms.constant(bound.into()));
        let (left, comparison, right) = match left {
            Terms::ZERO => (negative, Comparison::AtMost, self.terms.minus(Terms::ZERO, bound)),
            _ => (left, Comparison::AtLeast, self.terms.sum(&[negative, bound])),
        };
        let comparison = if equal { Comparison::Equal } else { comparison };
        Condition::Compare(self.expression(left).into(), comparison, self.expression(right).into())
    }
}
