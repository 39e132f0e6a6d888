//! Polynomials over variables and guarded terms, each stored once.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use tickproof_certificate::syntax::Variable;

/// Products with more pairs of monomials than this stay in brackets.
const LARGEST_EXPANSION: usize = 4_096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(usize);

/// A factor of a monomial. It takes integer values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Variable(Variable),
    /// The body where the test is at least 0, and 0 elsewhere.
    When {
        test: TermId,
        body: TermId,
    },
    /// A factor that is too large to multiply out.
    Group(TermId),
}

/// Sorted lists of atoms, with coefficients that are not 0.
pub type Polynomial = BTreeMap<Vec<Atom>, BigRational>;

/// `term ≥ 0` restated as `form ≥ bound`, where the form has coprime integer coefficients.
#[derive(Clone, PartialEq)]
pub struct Threshold {
    pub form: TermId,
    pub bound: BigInt,
}

pub struct Terms {
    polynomials: Vec<Rc<Polynomial>>,
    /// The number of symbols in each term, were it written out.
    sizes: Vec<usize>,
    numbers: HashMap<Rc<Polynomial>, TermId>,
}

impl Terms {
    pub const ZERO: TermId = TermId(0);
    pub const ONE: TermId = TermId(1);

    pub fn new() -> Self {
        let mut terms = Terms { polynomials: Vec::new(), sizes: Vec::new(), numbers: HashMap::new() };
        terms.constant(BigRational::zero());
        terms.constant(BigRational::one());
        terms
    }

    pub fn polynomial(&self, term: TermId) -> Rc<Polynomial> {
        self.polynomials[term.0].clone()
    }

    pub fn size(&self, term: TermId) -> usize {
        self.sizes[term.0]
    }

    fn atom_size(&self, atom: &Atom) -> usize {
        match *atom {
            Atom::Variable(_) => 1,
            Atom::When { test, body } if test == body => self.size(body),
            Atom::When { test, body } => self.size(test).saturating_add(self.size(body)),
            Atom::Group(inner) => self.size(inner),
        }
    }

    /// The sum of these monomials.
    pub fn collect(&mut self, monomials: impl IntoIterator<Item = (Vec<Atom>, BigRational)>) -> TermId {
        let mut polynomial = Polynomial::new();
        for (atoms, coefficient) in monomials {
            *polynomial.entry(atoms).or_insert_with(BigRational::zero) += coefficient;
        }
        polynomial.retain(|_, coefficient| !coefficient.is_zero());
        if let Some(&known) = self.numbers.get(&polynomial) {
            return known;
        }
        let atoms = polynomial.keys().flatten().map(|atom| self.atom_size(atom));
        self.sizes.push(atoms.fold(polynomial.len(), usize::saturating_add));
        let (polynomial, term) = (Rc::new(polynomial), TermId(self.polynomials.len()));
        self.polynomials.push(polynomial.clone());
        self.numbers.insert(polynomial, term);
        term
    }

    pub fn constant(&mut self, value: BigRational) -> TermId {
        self.collect([(Vec::new(), value)])
    }

    pub fn as_constant(&self, term: TermId) -> Option<BigRational> {
        let polynomial = &self.polynomials[term.0];
        polynomial.keys().all(Vec::is_empty).then(|| polynomial.values().sum())
    }

    pub fn atom(&mut self, atom: Atom) -> TermId {
        self.collect([(vec![atom], BigRational::one())])
    }

    pub fn sum(&mut self, parts: &[TermId]) -> TermId {
        let monomials: Vec<_> = parts.iter().flat_map(|part| (*self.polynomial(*part)).clone()).collect();
        self.collect(monomials)
    }

    pub fn scaled(&mut self, term: TermId, factor: &BigRational) -> TermId {
        self.collect(self.polynomial(term).iter().map(|(atoms, coefficient)| (atoms.clone(), coefficient * factor)))
    }

    pub fn minus(&mut self, a: TermId, b: TermId) -> TermId {
        let negated = self.scaled(b, &-BigRational::one());
        self.sum(&[a, negated])
    }

    pub fn times(&mut self, a: TermId, b: TermId) -> TermId {
        let (left, right) = (self.polynomial(a), self.polynomial(b));
        if left.len().min(right.len()) > 1 && left.len() * right.len() > LARGEST_EXPANSION {
            let [(j, a), (k, b)] = [a, b].map(|factor| self.primitive(factor));
            return self.collect([(vec![Atom::Group(a.min(b)), Atom::Group(a.max(b))], j * k)]);
        }
        let pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
        self.collect(pairs.map(|((left, j), (right, k))| {
            let mut atoms = [&left[..], right].concat();
            atoms.sort();
            (atoms, j * k)
        }))
    }

    /// The k > 0 and the term with coprime integer coefficients whose product is `term`.
    fn primitive(&mut self, term: TermId) -> (BigRational, TermId) {
        let common =
            |a: BigRational, b: BigRational| BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()));
        let scale = self.polynomial(term).values().map(Signed::abs).reduce(common).unwrap_or_else(BigRational::one);
        (scale.clone(), self.scaled(term, &scale.recip()))
    }

    pub fn threshold(&mut self, term: TermId) -> Threshold {
        let mut rest = (*self.polynomial(term)).clone();
        let constant = rest.remove(&Vec::new()).unwrap_or_default();
        let rest = self.collect(rest);
        let (scale, form) = self.primitive(rest);
        Threshold { form, bound: (-constant / scale).ceil().to_integer() }
    }

    /// The term `form − bound`.
    pub fn excess(&mut self, Threshold { form, bound }: Threshold) -> TermId {
        let bound = self.constant(bound.into());
        self.minus(form, bound)
    }

    /// A term that is at least 0 exactly where `term` is negative.
    pub fn complement(&mut self, term: TermId) -> TermId {
        let Threshold { form, bound } = self.threshold(term);
        let below = self.constant((bound - 1u8).into());
        self.minus(below, form)
    }

    /// `body` where `test ≥ 0`, otherwise 0.
    pub fn when(&mut self, test: TermId, body: TermId) -> TermId {
        match self.as_constant(test) {
            Some(value) if value.is_negative() => Self::ZERO,
            None if body != Self::ZERO => {
                let threshold = self.threshold(test);
                let (test, (scale, body)) = (self.excess(threshold), self.primitive(body));
                self.collect([(vec![Atom::When { test, body }], scale)])
            }
            _ => body,
        }
    }
}
