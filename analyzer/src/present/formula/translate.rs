//! From parsed expressions and conditions to terms.

use super::terms::{Atom, TermId, Terms};
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

impl Terms {
    /// The terms of a list in which `$k` is the k-th entry, and always an earlier one.
    pub fn table<'e>(&mut self, entries: impl IntoIterator<Item = &'e Expr>) -> Vec<TermId> {
        let mut table = Vec::new();
        for entry in entries {
            table.push(self.translate(entry, &table));
        }
        table
    }

    /// The expression's term. The checker has made sure that `table` has every `$k`.
    pub fn translate(&mut self, expression: &Expr, table: &[TermId]) -> TermId {
        match expression {
            Expr::Number(number) => self.constant(number.clone()),
            Expr::Variable(variable) => self.atom(Atom::Variable(variable.clone())),
            Expr::Reference(index) => table[*index],
            Expr::Sum(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.translate(part, table)).collect();
                self.sum(&parts)
            }
            // A bracket guards the factors to its right.
            Expr::Product(parts) => parts.iter().rev().fold(Self::ONE, |rest, part| match part {
                Expr::Bracket(condition) => self.guard(condition, true, rest, table),
                _ => {
                    let factor = self.translate(part, table);
                    self.times(factor, rest)
                }
            }),
            Expr::Power(base, exponent) => {
                let base = self.translate(base, table);
                (0..*exponent).fold(Self::ONE, |power, _| self.times(power, base))
            }
            Expr::Max(a, b) => {
                let (a, b) = (self.translate(a, table), self.translate(b, table));
                let excess = self.norm_of_difference(b, a);
                self.sum(&[a, excess])
            }
            Expr::Min(a, b) => {
                let (a, b) = (self.translate(a, table), self.translate(b, table));
                let excess = self.norm_of_difference(a, b);
                self.minus(a, excess)
            }
            Expr::Bracket(condition) => self.guard(condition, true, Self::ONE, table),
        }
    }

    fn norm_of_difference(&mut self, a: TermId, b: TermId) -> TermId {
        let difference = self.minus(a, b);
        self.when(difference, difference)
    }

    /// `body` where the condition has the given value, otherwise 0.
    pub fn guard(&mut self, condition: &Condition, value: bool, body: TermId, table: &[TermId]) -> TermId {
        match (condition, value) {
            (Condition::Constant(truth), _) if *truth == value => body,
            (Condition::Constant(_), _) => Self::ZERO,
            (Condition::Not(inner), _) => self.guard(inner, !value, body, table),
            (Condition::And(parts), true) | (Condition::Or(parts), false) => {
                parts.iter().rev().fold(body, |body, part| self.guard(part, value, body, table))
            }
            (Condition::And(_) | Condition::Or(_), _) => {
                let elsewhere = self.guard(condition, !value, body, table);
                self.minus(body, elsewhere)
            }
            (Condition::Compare(left, comparison, right), _) => {
                match self.facts(left, if value { *comparison } else { comparison.negated() }, right, table) {
                    Some(facts) => facts.into_iter().fold(body, |body, fact| self.when(fact, body)),
                    None => {
                        let equal = self.guard(condition, !value, body, table);
                        self.minus(body, equal)
                    }
                }
            }
        }
    }

    /// The terms that are all at least 0 exactly where a comparison holds. `≠` has none.
    pub fn facts(
        &mut self,
        left: &Expr,
        comparison: Comparison,
        right: &Expr,
        table: &[TermId],
    ) -> Option<Vec<TermId>> {
        let (left, right) = (self.translate(left, table), self.translate(right, table));
        let (surplus, shortfall) = (self.minus(left, right), self.minus(right, left));
        match comparison {
            Comparison::AtLeast => Some(vec![surplus]),
            Comparison::AtMost => Some(vec![shortfall]),
            Comparison::Less => Some(vec![self.complement(surplus)]),
            Comparison::Greater => Some(vec![self.complement(shortfall)]),
            Comparison::Equal => Some(vec![shortfall, surplus]),
            Comparison::Unequal => None,
        }
    }
}
