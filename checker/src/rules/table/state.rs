//! The states of a run, and the values of expressions in them.

use crate::algebra::{Id, Terms};
use crate::error::Checked;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;
use tickproof_certificate::limits::bits;
use tickproof_certificate::syntax::{Condition, Expr, Valuation, Variable};

/// What a state gives a variable. Numbers are kept apart from terms, as computing with them is much cheaper.
#[derive(Clone)]
pub enum Value {
    Number(BigRational),
    Term(Id),
}

fn number_size(number: &BigRational) -> usize {
    1 + bits(number) as usize / 512
}

impl Value {
    pub fn size(&self) -> usize {
        match self {
            Value::Number(number) => number_size(number),
            Value::Term(_) => 1,
        }
    }

    pub fn integer(value: i64) -> Self {
        Value::Number(BigInt::from(value).into())
    }

    pub fn into_term(self, terms: &mut Terms) -> Checked<Id> {
        match self {
            Value::Number(number) => Ok(terms.number(number)?),
            Value::Term(term) => Ok(term),
        }
    }
}

/// What a run has made of the store at which it began. A variable that is missing is as it was there.
#[derive(Clone, Default)]
pub struct State {
    numbers: Valuation,
    terms: BTreeMap<Variable, Id>,
}

impl State {
    pub fn new(variables: &[Variable], values: &[i64]) -> Self {
        let mut state = State::default();
        for (variable, &value) in variables.iter().zip(values) {
            state.set(variable, Some(Value::integer(value)));
        }
        state
    }

    /// About how many variables, and words of long numbers, a copy of it takes.
    pub fn size(&self) -> usize {
        self.numbers.values().map(number_size).sum::<usize>() + self.terms.len()
    }

    pub fn get(&self, variable: &Variable) -> Option<Value> {
        let number = self.numbers.get(variable).cloned().map(Value::Number);
        number.or(self.terms.get(variable).copied().map(Value::Term))
    }

    pub fn set(&mut self, variable: &Variable, value: Option<Value>) {
        self.numbers.remove(variable);
        self.terms.remove(variable);
        match value {
            Some(Value::Number(number)) => self.numbers.extend([(variable.clone(), number)]),
            Some(Value::Term(term)) => self.terms.extend([(variable.clone(), term)]),
            None => {}
        }
    }

    /// The variables' values, if a row could have them.
    pub fn key(&self, variables: &[Variable]) -> Option<Vec<i64>> {
        let integer = |variable| self.numbers.get(variable).filter(|value| value.is_integer())?.numer().to_i64();
        variables.iter().map(integer).collect()
    }

    /// `term[ρ]`.
    pub fn put_into(&self, terms: &mut Terms, term: Id) -> Checked<Id> {
        if terms.as_constant(term).is_some() {
            return Ok(term);
        }
        let mut pairs = Vec::new();
        for (variable, number) in &self.numbers {
            pairs.push((terms.variable(variable)?, terms.number(number.clone())?));
        }
        for (variable, &value) in &self.terms {
            pairs.push((terms.variable(variable)?, value));
        }
        Ok(terms.replace(term, pairs)?)
    }

    /// Whether it gives a number to each variable of the expression.
    fn settles(&self, terms: &mut Terms, expression: &Expr) -> Checked<bool> {
        let mut settled = true;
        let mut size = 0;
        expression.walk(&mut |part| {
            size += 1;
            if let Expr::Variable(variable) = part {
                settled &= self.numbers.contains_key(variable);
            }
        });
        terms.budget().spend(size)?;
        Ok(settled)
    }

    /// `expression[ρ]`.
    pub fn value(&self, terms: &mut Terms, expression: &Expr) -> Checked<Value> {
        if self.settles(terms, expression)? {
            return Ok(Value::Number(expression.evaluate(&self.numbers, terms.budget())?));
        }
        let term = terms.translate(expression, &[])?;
        let term = self.put_into(terms, term)?;
        Ok(terms.as_constant(term).map_or(Value::Term(term), |constant| Value::Number(constant.exact())))
    }

    pub fn term(&self, terms: &mut Terms, expression: &Expr) -> Checked<Id> {
        self.value(terms, expression)?.into_term(terms)
    }

    /// `[condition has this value][ρ]`.
    pub fn bracket(&self, terms: &mut Terms, condition: &Condition, value: bool) -> Checked<Id> {
        for operand in condition.operands() {
            if !self.settles(terms, operand)? {
                let bracket = terms.guard(condition, value, terms.one, &[])?;
                return self.put_into(terms, bracket);
            }
        }
        let holds = condition.evaluate(&self.numbers, terms.budget())? == value;
        Ok(if holds { terms.one } else { terms.zero })
    }
}
