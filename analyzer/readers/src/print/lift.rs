//! From the trusted parser's expressions back to terms, which can be printed.

use crate::term::{Function, Sign, Term};
use num_rational::BigRational;
use num_traits::{One, Signed};
use tickproof_certificate::syntax::{Application, Condition, Distribution, Expr, Variable};

/// Lifts expressions. What differs from one use to another is what their leaves become.
pub trait Lift {
    /// A name.
    fn variable(&self, variable: &Variable) -> Term;

    /// What stands for a shared term.
    fn reference(&self, _index: usize) -> Term {
        unreachable!("only a certificate's terms have references")
    }

    /// An expression as it is written.
    fn value(&self, value: &Expr) -> Term {
        match value {
            Expr::Number(number) => Term::Number(number.clone()),
            Expr::Variable(variable) => self.variable(variable),
            Expr::Apply(application) => self.application(application),
            Expr::Reference(index) => self.reference(*index),
            Expr::Sum(parts) => Term::Sum(parts.iter().map(|part| self.summand(part)).collect()),
            Expr::Product(parts) => Term::Product(parts.iter().map(|part| self.value(part)).collect()),
            Expr::Power(base, exponent) => Term::Power(self.value(base).into(), *exponent),
            Expr::Max(a, b) => Term::Apply(Function::Max, vec![self.value(a), self.value(b)]),
            Expr::Min(a, b) => Term::Apply(Function::Min, vec![self.value(a), self.value(b)]),
            Expr::Bracket(condition) => Term::Bracket(self.condition(condition).into()),
        }
    }

    /// An application as it is written.
    fn application(&self, application: &Application) -> Term {
        let function = match application {
            Application::Reciprocal(divisor) => return Term::Reciprocal(self.value(divisor).into()),
            Application::Quotient(_) => Function::Quotient,
            Application::Remainder(_) => Function::Remainder,
            Application::Power(_) => Function::Exponential,
            Application::Absolute(_) => Function::Absolute,
            Application::Harmonic(_) => Function::Harmonic,
            Application::Bits(_) => Function::Bits,
            Application::Root(_) => Function::Root,
            Application::Denominator(_) => Function::Denominator,
        };
        self.applied(function, application.arguments())
    }

    /// A function of these arguments.
    fn applied<'e>(&self, function: Function, arguments: impl IntoIterator<Item = &'e Expr>) -> Term {
        Term::Apply(function, arguments.into_iter().map(|argument| self.value(argument)).collect())
    }

    /// Undoes the parser's reduction of subtraction to a product with −1.
    fn summand(&self, summand: &Expr) -> (Sign, Term) {
        match summand {
            Expr::Number(number) if number.is_negative() => (Sign::Minus, Term::Number(-number)),
            Expr::Product(factors) => match &factors[..] {
                [Expr::Number(sign), rest] if (-sign).is_one() => (Sign::Minus, self.value(rest)),
                _ => (Sign::Plus, self.value(summand)),
            },
            _ => (Sign::Plus, self.value(summand)),
        }
    }

    /// A condition as it is written.
    fn condition(&self, condition: &Condition) -> Term {
        match condition {
            Condition::Constant(value) => Term::Truth(*value),
            Condition::Compare(left, comparison, right) => self.value(left).compare(*comparison, self.value(right)),
            Condition::Not(inner) => Term::Not(self.condition(inner).into()),
            Condition::And(parts) => Term::And(parts.iter().map(|part| self.condition(part)).collect()),
            Condition::Or(parts) => Term::Or(parts.iter().map(|part| self.condition(part)).collect()),
        }
    }

    /// A draw as it is written.
    fn draw(&self, distribution: &Distribution) -> Term {
        let natural = |count: usize| Term::Number(BigRational::from_integer(count.into()));
        match distribution {
            Distribution::Uniform(low, high) => Term::Apply(Function::Uniform, vec![self.value(low), self.value(high)]),
            Distribution::Continuous(low, high) => {
                Term::Apply(Function::Continuous, vec![self.value(low), self.value(high)])
            }
            Distribution::Binomial { trials: 1, chance } => {
                Term::Apply(Function::Bernoulli, vec![Term::Number(chance.clone())])
            }
            Distribution::Binomial { trials, chance } => {
                Term::Apply(Function::Binomial, vec![natural(*trials), Term::Number(chance.clone())])
            }
            Distribution::Hypergeometric { population, successes, draws } => {
                let [population, successes] = [population, successes].map(|count| Term::Number(count.clone().into()));
                Term::Apply(Function::Hypergeometric, vec![population, successes, natural(*draws)])
            }
        }
    }
}
