//! Parsing expressions and conditions, with the usual precedence.

use super::cursor::Cursor;
use super::lexer::Token;
use crate::error::{Cause, Read};
use crate::term::{Arithmetic, Function, Sign, Term};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use tickproof_certificate::limits::{DIGITS, Limit};
use tickproof_certificate::syntax::{Comparison, Problem};

const COMPARISONS: [(&str, Comparison); 8] = [
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    ("=", Comparison::Equal),
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<>", Comparison::Unequal),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];

/// A language's parser. It says what names and functions mean, and gets the operators.
pub trait Syntax<'t>: Sized {
    const ARITHMETIC: Arithmetic;

    const HAS_REMAINDER: bool = false;

    fn cursor(&mut self) -> &mut Cursor<'t>;

    /// Whether the program declares this name, which then is no truth value.
    fn is_declared(&self, name: &str) -> bool;

    /// What a name stands for.
    fn meaning(&self, name: &str) -> Term;

    /// What `name(arguments)` stands for.
    fn apply(name: &str, arguments: Vec<Term>) -> Result<Term, Cause>;

    /// Refuses a division that the language lacks.
    fn check_quotient(_dividend: &[Term]) -> Result<(), Cause> {
        Ok(())
    }

    fn eat_power_sign(&mut self) -> bool {
        self.cursor().eat("^")
    }

    /// What `base^exponent` stands for.
    fn power(base: Term, exponent: Term) -> Result<Term, Cause> {
        Ok(Term::Power(base.into(), exponent.exponent(Self::ARITHMETIC)?))
    }

    fn term(&mut self) -> Read<Term> {
        connected(self, "||", Term::Or, |parser| connected(parser, "&&", Term::And, comparison))
    }

    fn sum(&mut self) -> Read<Term> {
        let mut parts = vec![(Sign::Plus, self.product()?)];
        while let Token::Symbol(symbol @ ("+" | "-")) = self.cursor().peek() {
            self.cursor().advance();
            parts.push((if symbol == "+" { Sign::Plus } else { Sign::Minus }, self.product()?));
        }
        Ok(if parts.len() == 1 { parts.remove(0).1 } else { Term::Sum(parts) })
    }

    fn product(&mut self) -> Read<Term> {
        let (start, mut factors) = (self.cursor().start(), vec![factor(self)?]);
        let mut remainders = 0;
        loop {
            if self.cursor().eat("*") {
                factors.push(factor(self)?);
            } else if self.cursor().eat("/") {
                let divisor = Term::Reciprocal(factor(self)?.into());
                Self::check_quotient(&factors).or_else(|cause| self.cursor().fail(start, cause))?;
                factors.push(divisor);
            } else if Self::HAS_REMAINDER && self.cursor().eat("%") {
                // Each one nests the term a level deeper.
                self.cursor().descend()?;
                remainders += 1;
                factors = vec![Term::Apply(Function::Remainder, vec![Term::product(factors), factor(self)?])];
            } else if self.cursor().peek() == Token::Symbol("%") {
                return self.cursor().refuse(Cause::Unsupported("the remainder `%`"));
            } else {
                (0..remainders).for_each(|_| self.cursor().ascend());
                return Ok(joined(factors, Term::Product));
            }
        }
    }

    /// A list of terms in parentheses.
    fn arguments(&mut self) -> Read<Vec<Term>> {
        self.cursor().expect("(")?;
        let mut arguments = vec![self.term()?];
        while self.cursor().eat(",") {
            arguments.push(self.term()?);
        }
        self.cursor().expect(")")?;
        Ok(arguments)
    }

    /// A term and the symbol that closes it.
    fn term_until(&mut self, close: &'static str) -> Read<Term> {
        let term = self.term()?;
        self.cursor().expect(close)?;
        Ok(term)
    }
}

fn joined(mut parts: Vec<Term>, join: fn(Vec<Term>) -> Term) -> Term {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}

fn connected<'t, S: Syntax<'t>>(
    parser: &mut S,
    connective: &'static str,
    join: fn(Vec<Term>) -> Term,
    operand: fn(&mut S) -> Read<Term>,
) -> Read<Term> {
    let mut parts = vec![operand(parser)?];
    while parser.cursor().eat(connective) {
        parts.push(operand(parser)?);
    }
    Ok(joined(parts, join))
}

fn comparison<'t, S: Syntax<'t>>(parser: &mut S) -> Read<Term> {
    if parser.cursor().eat("!") {
        parser.cursor().descend()?;
        let inner = comparison(parser)?;
        parser.cursor().ascend();
        return Ok(Term::Not(inner.into()));
    }
    let left = parser.sum()?;
    match COMPARISONS.into_iter().find(|(symbol, _)| parser.cursor().eat(symbol)) {
        Some((_, comparison)) => Ok(left.compare(comparison, parser.sum()?)),
        None => Ok(left),
    }
}

fn factor<'t, S: Syntax<'t>>(parser: &mut S) -> Read<Term> {
    parser.cursor().descend()?;
    let mut term = primary(parser)?;
    if parser.eat_power_sign() {
        let (start, exponent) = (parser.cursor().start(), factor(parser)?);
        term = S::power(term, exponent).or_else(|cause| parser.cursor().fail(start, cause))?;
        if let Ok(power) = term.constant(S::ARITHMETIC) {
            parser.cursor().admit(start, Ok(power))?;
        }
    }
    parser.cursor().ascend();
    Ok(term)
}

fn primary<'t, S: Syntax<'t>>(parser: &mut S) -> Read<Term> {
    let (start, token) = (parser.cursor().start(), parser.cursor().peek());
    let opens_term = matches!(token, Token::Number(_) | Token::Name(_) | Token::Symbol("(" | "[" | "-"));
    if !opens_term {
        return parser.cursor().expected("an expression");
    }
    parser.cursor().advance();
    let term = match token {
        Token::Number(digits) => number(digits).map(Term::Number),
        Token::Name(word @ ("true" | "True")) if !parser.is_declared(word) => Ok(Term::Truth(true)),
        Token::Name(word @ ("false" | "False")) if !parser.is_declared(word) => Ok(Term::Truth(false)),
        Token::Name(name) if parser.cursor().peek() == Token::Symbol("(") => S::apply(name, parser.arguments()?),
        Token::Name(name) => Ok(parser.meaning(name)),
        Token::Symbol("(") => return parser.term_until(")"),
        Token::Symbol("[") => Ok(Term::Bracket(parser.term_until("]")?.into())),
        _ if S::ARITHMETIC == Arithmetic::Natural => Err(Cause::expected("a natural number, which has no sign")),
        _ => Ok(Term::Sum(vec![(Sign::Minus, factor(parser)?)])),
    };
    match term {
        Ok(Term::Number(number)) => parser.cursor().admit(start, Ok(number)).map(Term::Number),
        other => other.or_else(|cause| parser.cursor().fail(start, cause)),
    }
}

fn number(written: &str) -> Result<BigRational, Cause> {
    if let Some((numerator, denominator)) = written.trim_matches(['[', ']']).split_once('/') {
        let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
        return if denominator.is_zero() { Err(Problem::ZeroDenominator.into()) } else { Ok(numerator / denominator) };
    }
    decimal(written)
}

fn decimal(written: &str) -> Result<BigRational, Cause> {
    let (mantissa, exponent) = written.split_once(['e', 'E']).unwrap_or((written, "0"));
    let exponent = exponent.parse::<isize>().ok().filter(|exponent| exponent.unsigned_abs() <= DIGITS);
    let Some(exponent) = exponent.filter(|_| mantissa.len() <= DIGITS) else { return Err(Limit::Digits.into()) };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: BigInt = format!("{whole}{fraction}").parse().map_err(|_| Cause::expected("a number"))?;
    let shift = exponent - fraction.len() as isize;
    let scale = Pow::pow(BigInt::from(10), shift.unsigned_abs());
    Ok(if shift < 0 { BigRational::new(digits, scale) } else { BigRational::from_integer(digits * scale) })
}
