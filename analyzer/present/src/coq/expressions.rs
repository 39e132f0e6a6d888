//! Expressions and conditions in the notation of `formal/Notation.v`.

use super::error::{Exported, Unexportable};
use num_rational::BigRational;
use num_traits::Signed;
use tickproof_certificate::syntax::{Application, Condition, Expr, Variable};
use tickproof_readers::print::SOURCE;

/// How loosely a phrase binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Atom,
    Power,
    Sign,
    Product,
    Sum,
    Comparison,
    And,
    Or,
}

struct Phrase(Level, String);

impl Phrase {
    fn within(self, allowed: Level) -> String {
        if self.0 <= allowed { self.1 } else { format!("({})", self.1) }
    }

    fn negated(self) -> Phrase {
        Phrase(Level::Sign, format!("-{}", self.within(Level::Power)))
    }
}

fn number(value: &BigRational) -> Phrase {
    let size = Phrase(if value.is_integer() { Level::Atom } else { Level::Power }, value.abs().to_string());
    if value.is_negative() { size.negated() } else { size }
}

/// e, if the expression is −e.
fn negation_of(expression: &Expr) -> Option<Expr> {
    match expression {
        Expr::Number(value) if value.is_negative() => Some(Expr::Number(-value)),
        Expr::Product(factors) if factors.len() == 2 && factors[0] == Expr::integer(-1) => Some(factors[1].clone()),
        _ => None,
    }
}

/// What the variables and references of an expression are called where it is written.
pub trait Scope {
    fn variable(&mut self, variable: &Variable) -> String;

    fn reference(&mut self, _index: usize) -> Exported {
        Err(Unexportable::Reference)
    }
}

pub fn expression(scope: &mut dyn Scope, expression: &Expr) -> Exported {
    Writer(scope).expression(expression, Level::Sum)
}

/// The expression as a Coq term.
pub fn quoted(scope: &mut dyn Scope, value: &Expr) -> Exported {
    Ok(format!("<[ {} ]>", expression(scope, value)?))
}

pub fn condition(scope: &mut dyn Scope, condition: &Condition) -> Exported {
    Writer(scope).condition(condition, Level::Or)
}

struct Writer<'s>(&'s mut dyn Scope);

impl Writer<'_> {
    fn expression(&mut self, expression: &Expr, allowed: Level) -> Exported {
        Ok(self.phrase(expression)?.within(allowed))
    }

    fn phrase(&mut self, expression: &Expr) -> Exported<Phrase> {
        Ok(match expression {
            Expr::Number(value) => number(value),
            Expr::Variable(variable) => Phrase(Level::Atom, self.0.variable(variable)),
            Expr::Apply(application) => self.application(application)?,
            Expr::Reference(index) => Phrase(Level::Atom, self.0.reference(*index)?),
            Expr::Sum(parts) => self.sum(parts)?,
            Expr::Product(factors) => match negation_of(expression) {
                Some(inner) => self.phrase(&inner)?.negated(),
                None => self.product(factors)?,
            },
            Expr::Power(base, count) => {
                Phrase(Level::Power, format!("{}^{count}", self.expression(base, Level::Atom)?))
            }
            Expr::Max(a, b) => self.call("max", &[a, b])?,
            Expr::Min(a, b) => self.call("min", &[a, b])?,
            Expr::Bracket(test) => Phrase(Level::Atom, format!("[{}]", self.condition(test, Level::Or)?)),
        })
    }

    fn sum(&mut self, parts: &[Expr]) -> Exported<Phrase> {
        let Some((first, rest)) = parts.split_first() else { return self.phrase(&Expr::integer(0)) };
        let mut text = self.expression(first, Level::Sum)?;
        for part in rest {
            text += &match negation_of(part) {
                Some(inner) => format!(" - {}", self.expression(&inner, Level::Product)?),
                None => format!(" + {}", self.expression(part, Level::Product)?),
            };
        }
        Ok(Phrase(Level::Sum, text))
    }

    /// A bracket guards the factors to its right, and in Coq only the other operand of its own `*`.
    fn product(&mut self, factors: &[Expr]) -> Exported<Phrase> {
        let mut written = Vec::new();
        for (index, factor) in factors.iter().enumerate() {
            let rest = &factors[index + 1..];
            let phrase = self.phrase(factor)?;
            if matches!(factor, Expr::Bracket(_)) && !rest.is_empty() {
                let guarded = self.product(rest)?.within(Level::Sign);
                written.push(Phrase(Level::Product, format!("{} * {guarded}", phrase.1)));
                break;
            }
            written.push(phrase);
        }
        let times = |left: Phrase, right: Phrase| {
            Phrase(Level::Product, left.within(Level::Product) + " * " + &right.within(Level::Sign))
        };
        Ok(written.into_iter().reduce(times).unwrap_or(Phrase(Level::Atom, "1".into())))
    }

    fn call(&mut self, function: &str, arguments: &[&Expr]) -> Exported<Phrase> {
        let arguments = arguments.iter().map(|argument| self.expression(argument, Level::Sum));
        Ok(Phrase(Level::Atom, format!("{function}({})", arguments.collect::<Exported<Vec<_>>>()?.join(", "))))
    }

    fn application(&mut self, application: &Application) -> Exported<Phrase> {
        let mut infix = |[a, b]: &[Expr; 2], operator: &str, level| {
            let (a, b) = (self.expression(a, Level::Atom)?, self.expression(b, Level::Atom)?);
            Ok(Phrase(level, format!("{a} {operator} {b}")))
        };
        match application {
            Application::Quotient(operands) => infix(operands, "div", Level::Product),
            Application::Remainder(operands) => infix(operands, "mod", Level::Product),
            Application::Power(operands) => infix(operands, "**", Level::Power),
            Application::Absolute(a) => self.call("abs", &[a]),
            Application::Reciprocal(a) => self.call("recip", &[a]),
            Application::Harmonic(a) => self.call("H", &[a]),
            Application::Bits(a) => self.call("bits", &[a]),
            Application::Root(a) => self.call("isqrt", &[a]),
            Application::Denominator(a) => self.call("den", &[a]),
        }
    }

    fn condition(&mut self, condition: &Condition, allowed: Level) -> Exported {
        let phrase = match condition {
            Condition::Constant(value) => Phrase(Level::Atom, value.to_string()),
            Condition::Compare(left, comparison, right) => {
                let (left, right) = (self.expression(left, Level::Sum)?, self.expression(right, Level::Sum)?);
                Phrase(Level::Comparison, format!("{left} {} {right}", (SOURCE.comparison)(*comparison)))
            }
            Condition::Not(inner) => Phrase(Level::Sign, format!("!{}", self.condition(inner, Level::Atom)?)),
            Condition::And(parts) if parts.is_empty() => Phrase(Level::Atom, "true".into()),
            Condition::Or(parts) if parts.is_empty() => Phrase(Level::Atom, "false".into()),
            Condition::And(parts) => Phrase(Level::And, self.conditions(parts, Level::Comparison)?.join(" && ")),
            Condition::Or(parts) => Phrase(Level::Or, self.conditions(parts, Level::And)?.join(" || ")),
        };
        Ok(phrase.within(allowed))
    }

    fn conditions(&mut self, parts: &[Condition], allowed: Level) -> Exported<Vec<String>> {
        parts.iter().map(|part| self.condition(part, allowed)).collect()
    }
}
