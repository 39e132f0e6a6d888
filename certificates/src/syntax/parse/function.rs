//! Parsing functions, quotients and powers, and where each may stand.

use super::cursor::{Grammar, Parsed, Parser};
use super::draw::DRAWS;
use crate::limits::{DEGREE, Limit};
use crate::syntax::tree::Draw;
use crate::syntax::{Application, Expr, Problem};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

const FUNCTIONS: [&str; 6] = ["max", "min", "abs", "H", "bits", "isqrt"];

pub(super) fn is_built_in(name: &str) -> bool {
    FUNCTIONS.contains(&name) || DRAWS.contains(&name)
}

/// The problem with a function that people expect, but that has no exact values.
pub(super) fn irrational(name: &str) -> Option<Problem> {
    let instead = match name {
        "log" | "log2" | "lg" => "`bits(n)`, which is ⌊log₂ n⌋ + 1, or `bits(n - 1)` for ⌈log₂ n⌉",
        "ln" => "the harmonic number `H(n)`, which exceeds ln n by at most 1, or `bits(n)`",
        "sqrt" => "`isqrt(n)`, which is ⌊√n⌋",
        _ => return None,
    };
    Some(Problem::Irrational(name.into(), instead))
}

pub(super) fn unknown_function(name: &str) -> Problem {
    irrational(name).unwrap_or(Problem::UnknownFunction(name.into()))
}

impl Parser<'_> {
    /// Requires a position in which what was just read may be a fraction.
    pub fn fractional(&self, start: usize, what: &str) -> Parsed<()> {
        if self.grammar < Grammar::Rational { self.fail(start, Problem::Fractional(what.into())) } else { Ok(()) }
    }

    /// The application, whose arguments must be written as integers.
    pub fn of_integers(&mut self, start: usize, name: &'static str, application: Application) -> Parsed<Expr> {
        if !application.arguments().iter().all(|argument| argument.is_integer(&self.declared.rational)) {
            return self.fail(start, Problem::IntegerArgument(name));
        }
        Ok(application.into())
    }

    /// The arguments of `name`, which must number `N`.
    pub fn exactly<T, const N: usize>(&self, start: usize, name: &str, arguments: Vec<T>) -> Parsed<[T; N]> {
        let given = arguments.len();
        arguments.try_into().or_else(|_| self.fail(start, Problem::Arity { name: name.into(), expected: N, given }))
    }

    /// What follows `name(`.
    pub fn function(&mut self, start: usize, name: &str) -> Parsed<Expr> {
        if self.is_draw(name) {
            return self.draw(start, name);
        }
        if !FUNCTIONS.contains(&name) {
            return self.fail(start, unknown_function(name));
        }
        let arguments = self.measured(|parser| {
            let arguments = parser.list(Self::expression)?;
            // max(a, b, c) is max(a, max(b, c)), and as deep.
            (2..arguments.len()).try_for_each(|_| parser.deepen()).and(Ok(arguments))
        })?;
        self.applied(start, name, arguments)
    }

    fn applied(&mut self, start: usize, name: &str, mut arguments: Vec<Expr>) -> Parsed<Expr> {
        if matches!(name, "max" | "min") {
            let join = if name == "max" { Expr::Max } else { Expr::Min };
            let last = arguments.split_off(arguments.len().saturating_sub(2));
            let [a, b] = self.exactly(start, name, last)?.map(Box::new);
            return Ok(arguments.into_iter().rfold(join(a, b), |rest, first| join(first.into(), rest.into())));
        }
        let [argument] = self.exactly(start, name, arguments)?;
        match name {
            "abs" => Ok(Application::Absolute(argument).into()),
            "H" => {
                self.fractional(start, "`H(n)`")?;
                self.of_integers(start, "`H`", Application::Harmonic(argument))
            }
            "bits" => self.of_integers(start, "`bits`", Application::Bits(argument)),
            "isqrt" => self.of_integers(start, "`isqrt`", Application::Root(argument)),
            _ => self.fail(start, unknown_function(name)),
        }
    }

    /// Divides a product. A number that is divided by a constant becomes one number.
    pub fn divide(&mut self, start: usize, factors: &mut Vec<Expr>, divisor: Expr) -> Parsed<()> {
        let mut dividend = BigRational::one();
        if divisor.is_constant()
            && let Some(Expr::Number(number)) = factors.last()
        {
            dividend = number.clone();
            factors.pop();
        }
        factors.push(match self.as_constant(start, &divisor)? {
            Some(divisor) => self.fraction(start, dividend, divisor)?,
            None => self.reciprocal(start, divisor)?,
        });
        Ok(())
    }

    fn fraction(&mut self, start: usize, dividend: BigRational, divisor: BigRational) -> Parsed<Expr> {
        if divisor.is_zero() {
            return self.fail(start, Problem::ZeroDenominator);
        }
        let number = dividend / divisor;
        if self.grammar == Grammar::Integer && !number.is_integer() {
            return self.fail(start, Problem::Division);
        }
        self.computed(start, number).map(Expr::Number)
    }

    /// 1/`divisor`, factor by factor: a denominator keeps the factors in which it was written.
    fn reciprocal(&mut self, start: usize, divisor: Expr) -> Parsed<Expr> {
        // Nested divisors are read again at each level.
        self.budget.spend(divisor.size()).or_else(|limit| self.fail(start, limit))?;
        if let Some(divisor) = self.as_constant(start, &divisor)? {
            return self.fraction(start, BigRational::one(), divisor);
        }
        if self.grammar < Grammar::Rational {
            return self.fail(start, Problem::Division);
        }
        if let Expr::Product(factors) = divisor {
            let reciprocals = factors.into_iter().map(|factor| self.reciprocal(start, factor));
            return reciprocals.collect::<Parsed<_>>().map(Expr::Product);
        }
        if let Expr::Power(base, exponent @ 1..) = divisor {
            return Ok(Expr::Power(self.reciprocal(start, *base)?.into(), exponent));
        }
        Ok(Application::Reciprocal(divisor).into())
    }

    /// `base^exponent`, where the exponent's text begins at `start`.
    pub fn power(&mut self, start: usize, base: Expr, exponent: Expr) -> Parsed<Expr> {
        let Some(constant) = self.as_constant(start, &exponent)? else {
            return self.exponential(start, base, exponent);
        };
        if !constant.is_integer() {
            return self.fail(start, Problem::Expected("an integer exponent; `isqrt` gives a root".into()));
        }
        let Some(count @ ..=DEGREE) = constant.numer().abs().to_usize() else {
            // A high power of a variable is beyond the limit on degrees, unless a proof needs it as an atom.
            let wanted = self.grammar == Grammar::Term || (base.is_constant() && self.grammar >= Grammar::Rational);
            if !wanted {
                return self.fail(start, Limit::Degree);
            }
            return self.exponential(start, base, Expr::Number(constant));
        };
        if !constant.is_negative() {
            return Ok(Expr::Power(base.into(), count));
        }
        Ok(Expr::Power(self.reciprocal(start, base)?.into(), count))
    }

    fn exponential(&mut self, start: usize, base: Expr, exponent: Expr) -> Parsed<Expr> {
        if !exponent.is_integer(&self.declared.rational) {
            return self.fail(start, Problem::IntegerArgument("an exponent"));
        }
        if self.grammar == Grammar::Integer {
            return self.prepared(start, "a power whose exponent reads the store", Draw::Power(base, exponent));
        }
        Ok(Application::Power([base, exponent]).into())
    }
}
