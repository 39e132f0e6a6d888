//! Building terms, and the questions that rules ask about them.

use super::graph::{Graph, Node};
use super::polynomial::{Monomial, Polynomial};
use super::{Atom, Few, Id, Ids, Number};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use tickproof_certificate::limits::{Budget, Limit};
use tickproof_certificate::syntax::Variable;

pub type Built<T = Id> = Result<T, Limit>;

/// `term ≥ 0` restated as `form ≥ bound`. The form has coprime integer coefficients and no
/// constant, so its values are integers and the bound can be rounded up.
#[derive(Clone)]
pub struct Threshold {
    pub form: Id,
    pub bound: Number,
}

/// All the terms of one check.
pub struct Terms {
    graph: Graph,
    pub zero: Id,
    pub one: Id,
    thresholds: FxHashMap<Id, Threshold>,
    complements: FxHashMap<Id, Id>,
    evident: FxHashMap<Id, bool>,
}

impl Terms {
    pub fn new() -> Built<Self> {
        let mut graph = Graph::new();
        let zero = graph.add(Node::Sum([].into(), Ids::new()))?;
        let one = graph.add(Node::Sum([(Number::ONE, 0)].into(), Ids::new()))?;
        let (thresholds, complements, evident) = Default::default();
        Ok(Terms { graph, zero, one, thresholds, complements, evident })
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

    pub fn as_constant(&self, term: Id) -> Option<Number> {
        match self.graph.class(term).polynomial.monomials() {
            [] => Some(Number::ZERO),
            [(atoms, value)] if atoms.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    /// Σ coefficient · Π factors.
    pub fn sum<F: AsRef<[Id]>>(&mut self, products: impl IntoIterator<Item = (Number, F)>) -> Built {
        let (mut shape, mut all) = (Few::new(), Ids::new());
        for (coefficient, factors) in products {
            shape.push((coefficient.paid(self.budget())?, factors.as_ref().len()));
            all.extend(factors.as_ref().iter().copied());
        }
        match (&shape[..], &all[..]) {
            ([(Number::ONE, 1)], &[only]) => Ok(only),
            _ => self.graph.add(Node::Sum(shape[..].into(), all)),
        }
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

    /// max(a, b) is a + when(b − a, b − a).
    pub fn max(&mut self, a: Id, b: Id) -> Built {
        let gap = self.minus(b, a)?;
        self.when(gap, gap).and_then(|excess| self.plus(a, excess))
    }

    /// min(a, b) is a − when(a − b, a − b).
    pub fn min(&mut self, a: Id, b: Id) -> Built {
        let gap = self.minus(a, b)?;
        self.when(gap, gap).and_then(|excess| self.minus(a, excess))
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
    fn primitive(&mut self, monomials: &[Monomial]) -> Built<(Number, Id)> {
        let mut scale = if monomials.is_empty() { Number::ONE } else { Number::ZERO };
        for (_, coefficient) in monomials {
            scale = scale.common_factor(coefficient).paid(self.budget())?;
        }
        let term = self.sum(monomials.iter().map(|(atoms, c)| (c.over(&scale), atoms)))?;
        Ok((scale, term))
    }

    pub fn threshold(&mut self, term: Id) -> Built<Threshold> {
        if let Some(threshold) = self.thresholds.get(&term) {
            return Ok(threshold.clone());
        }
        let polynomial = self.polynomial(term);
        let (constant, rest) = match polynomial.monomials() {
            [(atoms, constant), rest @ ..] if atoms.is_empty() => (constant, rest),
            all => (&Number::ZERO, all),
        };
        let (scale, form) = self.primitive(rest)?;
        let bound = Number::ZERO.minus(constant).ceiling_over(&scale);
        let threshold = Threshold { form, bound };
        self.thresholds.insert(term, threshold.clone());
        Ok(threshold)
    }

    /// A term that is at least 0 exactly where `term` is negative.
    pub fn complement(&mut self, term: Id) -> Built {
        if !self.complements.contains_key(&term) {
            let Threshold { form, bound } = self.threshold(term)?;
            let complement = self.sum([(Number::MINUS_ONE, &[form][..]), (bound.minus(&Number::ONE), &[])])?;
            self.complements.insert(term, complement);
        }
        Ok(self.complements[&term])
    }

    /// Whether the term's very shape shows that it is never negative.
    pub fn evidently_non_negative(&mut self, term: Id) -> Built<bool> {
        if let Some(&known) = self.evident.get(&term) {
            return Ok(known);
        }
        let evident = match self.atom(term) {
            Some(Atom::Variable(_)) => false,
            Some(&Atom::When([test, body])) => {
                let (given, needed) = (self.threshold(test)?, self.threshold(body)?);
                let implied = given.form == needed.form && !given.bound.minus(&needed.bound).is_negative();
                implied || self.evidently_non_negative(body)?
            }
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
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            self.budget().spend(1)?;
            match self.atom(term) {
                _ if !seen.insert(term) => {}
                Some(Atom::Variable(variable)) if wanted(variable) => return Ok(true),
                Some(Atom::Variable(_)) => {}
                Some(Atom::When(arguments)) => pending.extend(arguments),
                None => pending.extend(self.polynomial(term).monomials().iter().flat_map(|m| &m.0)),
            }
        }
        Ok(false)
    }
}
