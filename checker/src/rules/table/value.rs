//! What a run computes with. Numbers are kept out of the e-graph, as computing with them there is far dearer.

use crate::algebra::{Id, Number, Terms};
use crate::error::Checked;

/// A term, which is a `Number` exactly if it is a constant.
#[derive(Clone, PartialEq)]
pub enum Value {
    Number(Number),
    Term(Id),
}

impl Value {
    pub const ZERO: Value = Value::Number(Number::ZERO);
    pub const ONE: Value = Value::Number(Number::ONE);

    pub fn of(terms: &Terms, term: Id) -> Self {
        terms.as_constant(term).map_or(Value::Term(term), Value::Number)
    }

    pub fn integer(value: i64) -> Self {
        Value::Number(Number::Small(value, 1))
    }

    /// About how many words a copy of it takes.
    pub fn size(&self) -> usize {
        match self {
            Value::Number(number) => 1 + number.long_bits() as usize / 512,
            Value::Term(_) => 1,
        }
    }

    pub fn term(&self, terms: &mut Terms) -> Checked<Id> {
        match self {
            Value::Number(number) => Ok(terms.number(number.clone())?),
            Value::Term(term) => Ok(*term),
        }
    }

    pub fn max(self, terms: &mut Terms, other: Value) -> Checked<Value> {
        if let (Value::Number(a), Value::Number(b)) = (&self, &other) {
            return Ok(if a.order(b).is_lt() { other } else { self });
        }
        let (a, b) = (self.term(terms)?, other.term(terms)?);
        let larger = terms.max(a, b)?;
        Ok(Value::of(terms, larger))
    }
}

/// A sum of products in the making.
pub struct Sum {
    constant: Number,
    products: Vec<(Number, [Id; 2])>,
}

impl Sum {
    pub const EMPTY: Sum = Sum { constant: Number::ZERO, products: Vec::new() };

    pub fn add(&mut self, terms: &mut Terms, weight: &Value, value: &Value) -> Checked {
        match (weight, value) {
            (Value::Number(a), Value::Number(b)) => {
                self.constant = b.times(a).plus(&self.constant).paid(terms.budget())?
            }
            _ => self.products.push((Number::ONE, [weight.term(terms)?, value.term(terms)?])),
        }
        Ok(())
    }

    pub fn total(mut self, terms: &mut Terms) -> Checked<Value> {
        if self.products.is_empty() {
            return Ok(Value::Number(self.constant));
        }
        self.products.push((self.constant, [terms.one, terms.one]));
        let total = terms.sum(self.products)?;
        Ok(Value::of(terms, total))
    }

    /// weight·value + rest.
    pub fn of(terms: &mut Terms, weight: &Value, value: &Value, rest: &Value) -> Checked<Value> {
        let mut sum = Sum::EMPTY;
        sum.add(terms, weight, value)?;
        sum.add(terms, &Value::ONE, rest)?;
        sum.total(terms)
    }
}
