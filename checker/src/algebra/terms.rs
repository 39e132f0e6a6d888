//! Building terms, and the questions that rules ask about them.

use super::graph::{Graph, Node};
use super::polynomial::{Monomial, Polynomial};
use super::threshold::Threshold;
use super::{Atom, Few, Id, Ids, Number};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;
use tickproof_certificate::limits::{Budget, Limit};
use tickproof_certificate::syntax::{Application, Variable};

pub type Built<T = Id> = Result<T, Limit>;

/// All the terms of one check.
pub struct Terms {
    pub(super) graph: Graph,
    pub zero: Id,
    pub one: Id,
    pub(super) thresholds: FxHashMap<Id, Threshold>,
    pub(super) complements: FxHashMap<Id, Id>,
    evident: FxHashMap<Id, bool>,
}

impl Terms {
    /// No variable but the `rational` ones ever holds a fraction.
    pub fn new(rational: BTreeSet<Variable>) -> Built<Self> {
        let mut graph = Graph::new(rational);
        let zero = graph.add(Node::Sum([].into(), Ids::new()))?;
        let one = graph.add(Node::Sum([(Number::ONE, 0)].into(), Ids::new()))?;
        Ok(Terms {
            graph,
            zero,
            one,
            thresholds: FxHashMap::default(),
            complements: FxHashMap::default(),
            evident: FxHashMap::default(),
        })
    }

    pub fn budget(&mut self) -> &mut Budget {
        self.graph.budget()
    }

    pub fn polynomial(&self, term: Id) -> Rc<Polynomial> {
        self.graph.class(term).polynomial.clone()
    }

    pub fn atom(&self, term: Id) -> Option<&Atom> {
        self.graph.class(term).atom.as_ref()
    }

    /// Whether all its atoms take integer values, so that a test on it may be rounded.
    pub fn is_discrete(&self, term: Id) -> bool {
        self.graph.class(term).discrete
    }

    /// Whether its very shape shows that its values are integers.
    pub fn is_integer(&self, term: Id) -> bool {
        self.graph.class(term).integer
    }

    pub fn as_constant(&self, term: Id) -> Option<Number> {
        match self.graph.class(term).polynomial.monomials() {
            [] => Some(Number::ZERO),
            [(atoms, value)] if atoms.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    /// Σ coefficient · Π factors.
    pub fn sum<F: AsRef<[Id]>>(&mut self, products: impl IntoIterator<Item = (Number, F)>) -> Built {
        let mut shape = Few::new();
        let mut all = Ids::new();
        for (coefficient, factors) in products {
            shape.push((coefficient.paid(self.budget())?, factors.as_ref().len()));
            all.extend(factors.as_ref().iter().copied());
        }
        match (&shape[..], &all[..]) {
            ([(Number::ONE, 1)], &[only]) => Ok(only),
            _ => self.graph.add(Node::Sum(shape[..].into(), all)),
        }
    }

    pub fn number(&mut self, value: impl Into<Number>) -> Built {
        self.sum([(value.into(), [self.one])])
    }

    pub fn variable(&mut self, variable: &Variable) -> Built {
        self.graph.add(Node::Atom(Atom::Variable(variable.clone())))
    }

    pub fn plus(&mut self, a: Id, b: Id) -> Built {
        self.sum([(Number::ONE, [a]), (Number::ONE, [b])])
    }

    pub fn minus(&mut self, a: Id, b: Id) -> Built {
        self.sum([(Number::ONE, [a]), (Number::MINUS_ONE, [b])])
    }

    pub fn times(&mut self, a: Id, b: Id) -> Built {
        self.sum([(Number::ONE, [a, b])])
    }

    pub fn negative(&mut self, a: Id) -> Built {
        self.minus(self.zero, a)
    }

    /// max(0, a) is when(a, a).
    pub fn positive_part(&mut self, a: Id) -> Built {
        self.when(a, a)
    }

    /// max(a, b) is a + when(b − a, b − a).
    pub fn max(&mut self, a: Id, b: Id) -> Built {
        let gap = self.minus(b, a)?;
        let excess = self.positive_part(gap)?;
        self.plus(a, excess)
    }

    /// min(a, b) is a − when(a − b, a − b).
    pub fn min(&mut self, a: Id, b: Id) -> Built {
        let gap = self.minus(a, b)?;
        let excess = self.positive_part(gap)?;
        self.minus(a, excess)
    }

    /// `body` where `test ≥ 0`, otherwise 0. These are all the rewrite rules:
    ///
    /// | when(t, 0)       | 0                                                |
    /// | when(c, b)       | b or 0, for a constant c                         |
    /// | when(t, b)       | when(form − bound, b), by t's threshold          |
    /// | when(t, k·b)     | k·when(t, b), for the k > 0 that makes b integer |
    pub fn when(&mut self, test: Id, body: Id) -> Built {
        if body == self.zero {
            return Ok(body);
        }
        if let Some(value) = self.as_constant(test) {
            return Ok(if value.is_negative() { self.zero } else { body });
        }
        let Threshold { form, bound } = self.threshold(test)?;
        let test = self.sum([(Number::ONE, &[form][..]), (Number::ZERO.minus(&bound), &[])])?;
        let (scale, body) = self.primitive(self.polynomial(body).monomials())?;
        let atom = self.graph.add(Node::Atom(Atom::When([test, body])))?;
        self.sum([(scale, [atom])])
    }

    /// The k > 0 and the term with coprime integer coefficients whose product is these monomials.
    pub(super) fn primitive(&mut self, monomials: &[Monomial]) -> Built<(Number, Id)> {
        let mut scale = if monomials.is_empty() { Number::ONE } else { Number::ZERO };
        for (_, coefficient) in monomials {
            scale = scale.common_factor(coefficient).paid(self.budget())?;
        }
        let term = self.sum(monomials.iter().map(|(atoms, c)| (c.over(&scale), atoms)))?;
        Ok((scale, term))
    }

    /// Whether the term's very shape shows that it is never negative.
    pub fn evidently_non_negative(&mut self, term: Id) -> Built<bool> {
        if let Some(&known) = self.evident.get(&term) {
            return Ok(known);
        }
        let evident = match self.atom(term) {
            Some(Atom::Variable(_)) => false,
            Some(&Atom::When([test, body])) => {
                let given = self.threshold(test)?;
                let needed = self.threshold(body)?;
                let implied = given.form == needed.form && !given.bound.minus(&needed.bound).is_negative();
                implied || self.evidently_non_negative(body)?
            }
            Some(&Atom::Apply(Application::Reciprocal(base) | Application::Power([base, _]))) => {
                self.evidently_non_negative(base)?
            }
            Some(Atom::Apply(application)) => matches!(
                application,
                Application::Harmonic(_) | Application::Bits(_) | Application::Root(_) | Application::Denominator(_)
            ),
            None => {
                let mut all = true;
                for (atoms, coefficient) in self.polynomial(term).monomials() {
                    all &= !coefficient.is_negative();
                    for power in atoms.chunk_by(Id::eq) {
                        all &= power.len() % 2 == 0 || self.evidently_non_negative(power[0])?;
                    }
                }
                all
            }
        };
        self.evident.insert(term, evident);
        Ok(evident)
    }

    /// Whether the term has a variable for which `wanted` holds.
    pub fn mentions(&mut self, term: Id, wanted: impl Fn(&Variable) -> bool) -> Built<bool> {
        let mut pending = vec![term];
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            self.budget().spend(1)?;
            if !seen.insert(term) {
                continue;
            }
            match self.atom(term) {
                Some(Atom::Variable(variable)) if wanted(variable) => return Ok(true),
                Some(atom) => pending.extend(atom.arguments()),
                None => pending.extend(self.polynomial(term).monomials().iter().flat_map(|(atoms, _)| atoms)),
            }
        }
        Ok(false)
    }
}
