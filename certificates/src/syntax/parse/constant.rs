//! Numbers, and the positions whose constants the parser computes.

use super::cursor::{Grammar, Parsed, Parser};
use crate::limits::{DIGITS, Limit};
use crate::syntax::{Expr, Problem, Valuation};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

fn decimal(digits: &str) -> Option<BigRational> {
    let Some((whole, fraction)) = digits.split_once('.') else {
        return Some(BigRational::from_integer(digits.parse().ok()?));
    };
    let numerator = format!("{whole}{fraction}").parse().ok()?;
    Some(BigRational::new(numerator, num_traits::pow(BigInt::from(10), fraction.len())))
}

impl Parser<'_> {
    /// Reads the number that is the next token.
    pub fn numeral(&mut self, digits: &str) -> Parsed<Expr> {
        let start = self.start();
        let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
        let Some(mut number) = decimal(mantissa) else { return self.expected("a number") };
        self.advance();
        match exponent.parse::<i32>() {
            Ok(0) => {}
            Ok(exponent) if exponent.unsigned_abs() as usize <= DIGITS => {
                number *= BigRational::from_integer(10.into()).pow(exponent)
            }
            Ok(_) | Err(_) => return self.fail(start, Limit::Digits),
        }
        if self.grammar == Grammar::Integer && !number.is_integer() {
            return self.fail(
                start,
                Problem::Expected("an integer: only a variable declared with `real` holds a fraction".into()),
            );
        }
        self.computed(start, number).map(Expr::Number)
    }

    /// Pays for a number that the text from `start` on gave rise to.
    pub fn computed(&mut self, start: usize, number: BigRational) -> Parsed<BigRational> {
        self.budget.computed(number).or_else(|limit| self.fail(start, limit))
    }

    /// The expression's value, if it is a constant.
    pub fn as_constant(&mut self, start: usize, expression: &Expr) -> Parsed<Option<BigRational>> {
        if !expression.is_constant() {
            return Ok(None);
        }
        let value = expression.evaluate(&Valuation::new(), &mut self.budget);
        value.map(Some).or_else(|limit| self.fail(start, limit))
    }

    pub fn constant(&mut self) -> Parsed<BigRational> {
        let start = self.start();
        let expression = self.expression()?;
        match self.as_constant(start, &expression)? {
            Some(value) => Ok(value),
            None => self.fail(start, Problem::Expected("a constant".into())),
        }
    }

    pub fn natural(&mut self) -> Parsed<BigInt> {
        let start = self.start();
        let number = self.under(Grammar::Integer, Self::constant)?;
        if number.is_negative() {
            return self.fail(start, Problem::Expected("a natural number".into()));
        }
        Ok(number.to_integer())
    }

    /// A probability, as a number if it is a constant. It holds no draw.
    pub fn probability(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let draws = self.draws.take();
        let chance = self.under(Grammar::Rational, Self::expression)?;
        self.draws = draws;
        let Some(number) = self.as_constant(start, &chance)? else {
            return Ok(chance);
        };
        if number.is_negative() || number > BigRational::one() {
            return self.fail(start, Problem::Probability(number.into()));
        }
        Ok(Expr::Number(number))
    }

    /// The operand of `tick`.
    pub fn cost(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let cost = self.expression()?;
        if self.as_constant(start, &cost)?.is_some_and(|amount| amount.is_negative()) {
            return self.fail(start, Problem::NegativeTick);
        }
        Ok(cost)
    }
}
