//! The states of a run, and the values of expressions in them.

use super::value::Value;
use crate::algebra::{Id, Number, Terms};
use crate::error::Checked;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::convert::Infallible;
use tickproof_certificate::limits::{Budget, Limit};
use tickproof_certificate::syntax::{Application, Condition, Expr, Variable};

/// What a run has made of the store at which it began, in the order of the variables. One that is missing is as it was there.
#[derive(Clone, Default)]
pub struct State<'r>(SmallVec<[(&'r Variable, Value); 6]>);

/// Why an expression gives no number.
enum Unsettled {
    Symbolic,
    Limit(Limit),
}

impl From<Limit> for Unsettled {
    fn from(limit: Limit) -> Self {
        Unsettled::Limit(limit)
    }
}

impl<'r> State<'r> {
    pub fn new(variables: &'r [Variable], values: &[i64]) -> Self {
        let mut state = State(variables.iter().zip(values).map(|(x, &value)| (x, Value::integer(value))).collect());
        state.0.sort_unstable_by_key(|(variable, _)| *variable);
        state
    }

    /// About how many variables, and words of long numbers, a copy of it takes.
    pub fn size(&self) -> usize {
        self.0.iter().map(|(_, value)| value.size()).sum()
    }

    fn find(&self, variable: &Variable) -> Result<usize, usize> {
        self.0.binary_search_by_key(&variable, |(known, _)| known)
    }

    pub fn get(&self, variable: &Variable) -> Option<&Value> {
        self.find(variable).ok().map(|index| &self.0[index].1)
    }

    pub fn set(&mut self, variable: &'r Variable, value: Option<Value>) {
        match (self.find(variable), value) {
            (Ok(index), Some(value)) => self.0[index].1 = value,
            (Ok(index), None) => _ = self.0.remove(index),
            (Err(index), Some(value)) => self.0.insert(index, (variable, value)),
            (Err(_), None) => {}
        }
    }

    /// The variables' values, if a row could have them.
    pub fn key(&self, variables: &[Variable]) -> Option<SmallVec<[i64; 6]>> {
        let integer = |x| if let Value::Number(Number::Small(value, 1)) = self.get(x)? { Some(*value) } else { None };
        variables.iter().map(integer).collect()
    }

    /// `term[ρ]`.
    pub fn put_into(&self, terms: &mut Terms, term: &Value) -> Checked<Value> {
        let Value::Term(term) = *term else { return Ok(term.clone()) };
        let pairs = self.0.iter().map(|(variable, value)| Ok((terms.variable(variable)?, value.term(terms)?)));
        let pairs: Vec<(Id, Id)> = pairs.collect::<Checked<_>>()?;
        let term = terms.replace(term, pairs)?;
        Ok(Value::of(terms, term))
    }

    /// `expression[ρ]`.
    pub fn value(&self, terms: &mut Terms, expression: &Expr) -> Checked<Value> {
        let number = self.number(terms.budget(), expression);
        self.or_term(terms, number, |terms| terms.translate(expression, &[]))
    }

    /// `[condition has this value][ρ]`.
    pub fn bracket(&self, terms: &mut Terms, condition: &Condition, value: bool) -> Checked<Value> {
        let number = self.truth(terms.budget(), condition).map(|truth| Number::Small((truth == value).into(), 1));
        self.or_term(terms, number, |terms| terms.guard(condition, value, terms.one, &[]))
    }

    fn or_term(
        &self,
        terms: &mut Terms,
        number: Result<Number, Unsettled>,
        term: impl FnOnce(&mut Terms) -> Checked<Id>,
    ) -> Checked<Value> {
        match number {
            Ok(number) => Ok(Value::Number(number)),
            Err(Unsettled::Limit(limit)) => Err(limit.into()),
            Err(Unsettled::Symbolic) => {
                let term = term(terms)?;
                self.put_into(terms, &Value::of(terms, term))
            }
        }
    }

    /// The quick way to a value, where each of its variables has a number.
    fn number(&self, budget: &mut Budget, expression: &Expr) -> Result<Number, Unsettled> {
        let mut folded = |parts: &[Expr], start, join: fn(&Number, &Number) -> Number| {
            parts
                .iter()
                .try_fold(start, |all, part| Ok::<_, Unsettled>(join(&self.number(budget, part)?, &all).paid(budget)?))
        };
        let number = match expression {
            Expr::Number(number) => number.into(),
            Expr::Variable(variable) => {
                let Some(Value::Number(number)) = self.get(variable) else { return Err(Unsettled::Symbolic) };
                number.clone()
            }
            Expr::Reference(_) => return Err(Unsettled::Symbolic),
            Expr::Sum(parts) => folded(parts, Number::ZERO, Number::plus)?,
            Expr::Product(parts) => folded(parts, Number::ONE, Number::times)?,
            Expr::Power(base, exponent) => {
                let base = self.number(budget, base)?;
                (0..*exponent).try_fold(Number::ONE, |power, _| power.times(&base).paid(budget))?
            }
            Expr::Max(a, b) => std::cmp::max_by(self.number(budget, a)?, self.number(budget, b)?, Number::order),
            Expr::Min(a, b) => std::cmp::min_by(self.number(budget, a)?, self.number(budget, b)?, Number::order),
            Expr::Bracket(condition) => Number::Small(self.truth(budget, condition)?.into(), 1),
            Expr::Apply(application) => applied(&application.try_map(|part| self.number(budget, part))?, budget)?,
        };
        Ok(number.paid(budget)?)
    }

    fn truth(&self, budget: &mut Budget, condition: &Condition) -> Result<bool, Unsettled> {
        budget.spend(1)?;
        Ok(match condition {
            Condition::Constant(truth) => *truth,
            Condition::Compare(left, comparison, right) => {
                comparison.holds(&self.number(budget, left)?.order(&self.number(budget, right)?), &Ordering::Equal)
            }
            Condition::Not(inner) => !self.truth(budget, inner)?,
            Condition::And(parts) => {
                parts.iter().try_fold(true, |all, part| self.truth(budget, part).map(|it| all && it))?
            }
            Condition::Or(parts) => {
                parts.iter().try_fold(false, |any, part| self.truth(budget, part).map(|it| any || it))?
            }
        })
    }
}

/// Division is common in a run, so it stays off the heap.
fn applied(application: &Application<Number>, budget: &mut Budget) -> Result<Number, Limit> {
    if let Application::Quotient([a, b]) | Application::Remainder([a, b]) = application
        && *b != Number::ZERO
    {
        let quotient = a.over(b).floor();
        return Ok(if let Application::Quotient(_) = application { quotient } else { a.minus(&b.times(&quotient)) });
    }
    let Ok(exact) = application.try_map(|argument| Ok::<_, Infallible>(argument.exact()));
    Ok(exact.value(budget)?.into())
}
