//! From parsed expressions and conditions to terms.

use super::{Id, Number, Terms};
use crate::error::{Checked, Reason};
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

impl Terms {
    /// The expression's term, with `table[k]` for each `$k`.
    pub fn translate(&mut self, expression: &Expr, table: &[Id]) -> Checked<Id> {
        self.budget().spend(1)?;
        Ok(match expression {
            Expr::Variable(variable) => self.variable(variable)?,
            Expr::Apply(application) => {
                let application = application.try_map(|argument| self.translate(argument, table))?;
                self.apply(application)?
            }
            Expr::Reference(index) => *table.get(*index).ok_or(Reason::UnknownTerm(*index))?,
            Expr::Sum(parts) => {
                let products = parts.iter().map(|part| self.product(part, table)).collect::<Checked<Vec<_>>>()?;
                self.sum(products)?
            }
            Expr::Number(_) | Expr::Product(_) => {
                let product = self.product(expression, table)?;
                self.sum([product])?
            }
            Expr::Power(base, exponent) => {
                let base = self.translate(base, table)?;
                self.sum([(Number::ONE, vec![base; *exponent])])?
            }
            Expr::Max(a, b) | Expr::Min(a, b) => {
                let a = self.translate(a, table)?;
                let b = self.translate(b, table)?;
                if matches!(expression, Expr::Max(..)) { self.max(a, b)? } else { self.min(a, b)? }
            }
            Expr::Bracket(condition) => self.guard(condition, true, self.one, table)?,
        })
    }

    /// An expression as a coefficient and factors. A bracket guards the factors to its right.
    fn product(&mut self, expression: &Expr, table: &[Id]) -> Checked<(Number, Vec<Id>)> {
        if let Expr::Number(number) = expression {
            return Ok((number.clone().into(), Vec::new()));
        }
        let Expr::Product(parts) = expression else {
            return Ok((Number::ONE, vec![self.translate(expression, table)?]));
        };
        let mut coefficient = Number::ONE;
        let mut factors = Vec::new();
        for part in parts.iter().rev() {
            if let Expr::Bracket(condition) = part {
                let guarded = self.sum([(coefficient, factors)])?;
                coefficient = Number::ONE;
                factors = vec![self.guard(condition, true, guarded, table)?];
            } else {
                let (scale, more) = self.product(part, table)?;
                coefficient = coefficient.times(&scale).paid(self.budget())?;
                factors.extend(more);
            }
        }
        Ok((coefficient, factors))
    }

    /// `body` where the condition has the given value, otherwise 0.
    pub fn guard(&mut self, condition: &Condition, value: bool, body: Id, table: &[Id]) -> Checked<Id> {
        self.budget().spend(1)?;
        match (condition, value) {
            (Condition::Constant(truth), _) => Ok(if *truth == value { body } else { self.zero }),
            (Condition::Not(inner), _) => self.guard(inner, !value, body, table),
            (Condition::And(parts), true) | (Condition::Or(parts), false) => {
                parts.iter().rev().try_fold(body, |body, part| self.guard(part, value, body, table))
            }
            (Condition::And(_) | Condition::Or(_), _) => {
                let elsewhere = self.guard(condition, !value, body, table)?;
                Ok(self.minus(body, elsewhere)?)
            }
            (Condition::Compare(left, comparison, right), _) => {
                let left = self.translate(left, table)?;
                let right = self.translate(right, table)?;
                let comparison = if value { *comparison } else { comparison.negated() };
                self.compare(left, comparison, right, body)
            }
        }
    }

    fn compare(&mut self, left: Id, comparison: Comparison, right: Id, body: Id) -> Checked<Id> {
        Ok(match comparison {
            Comparison::AtLeast => {
                let test = self.minus(left, right)?;
                self.when(test, body)?
            }
            Comparison::Less => {
                let at_least = self.minus(left, right)?;
                if self.is_discrete(at_least) {
                    let test = self.complement(at_least)?;
                    self.when(test, body)?
                } else {
                    let elsewhere = self.when(at_least, body)?;
                    self.minus(body, elsewhere)?
                }
            }
            Comparison::AtMost => self.compare(right, Comparison::AtLeast, left, body)?,
            Comparison::Greater => self.compare(right, Comparison::Less, left, body)?,
            Comparison::Equal => {
                let at_most = self.compare(left, Comparison::AtMost, right, body)?;
                self.compare(left, Comparison::AtLeast, right, at_most)?
            }
            Comparison::Unequal => {
                let equal = self.compare(left, Comparison::Equal, right, body)?;
                self.minus(body, equal)?
            }
        })
    }
}
