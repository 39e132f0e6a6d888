//! Parsing expressions and conditions.

use super::lexer::Token;
use super::parser::{Grammar, Parsed, Parser};
use super::{Comparison, Condition, Distribution, Expr, Problem, Store, SyntaxError, Variable};
use crate::limits::{BITS, DEGREE, Limit, OUTCOMES, bits};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// What stands in parentheses: only its end tells which of the two it is.
enum Phrase {
    Value(Expr),
    Test(Condition),
}

type Read<P> = fn(&mut P) -> Parsed<Phrase>;
type Join = fn(Vec<Condition>) -> Condition;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];

impl Expr {
    /// Parses a cost expression, such as a bound.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        Parser::new(text, Grammar::Cost)?.whole_expression()
    }

    /// Parses a certificate's term: a cost expression with `$k`, `f.a` and `@k`.
    pub fn parse_term(text: &str) -> Result<Self, SyntaxError> {
        Parser::new(text, Grammar::Term)?.whole_expression()
    }

    fn negated(self) -> Self {
        match self {
            Expr::Number(number) => Expr::Number(-number),
            other => Expr::Product(vec![Expr::integer(-1), other]),
        }
    }
}

fn decimal(digits: &str) -> Option<BigRational> {
    let Some((whole, fraction)) = digits.split_once('.') else {
        return Some(BigRational::from_integer(digits.parse().ok()?));
    };
    let numerator = format!("{whole}{fraction}").parse().ok()?;
    Some(BigRational::new(numerator, num_traits::pow(BigInt::from(10), fraction.len())))
}

impl Parser<'_> {
    fn whole_expression(&mut self) -> Parsed<Expr> {
        let expression = self.expression()?;
        if self.peek() == Token::End { Ok(expression) } else { self.expected("an operator") }
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.value_from(Self::sum)
    }

    pub fn condition(&mut self) -> Parsed<Condition> {
        let (start, phrase) = (self.start(), self.disjunction()?);
        self.as_test(start, phrase)
    }

    fn value_from(&mut self, read: Read<Self>) -> Parsed<Expr> {
        let (start, phrase) = (self.start(), read(self)?);
        self.as_value(start, phrase)
    }

    fn as_value(&self, start: usize, phrase: Phrase) -> Parsed<Expr> {
        match phrase {
            Phrase::Value(value) => Ok(value),
            Phrase::Test(_) => self.fail(start, Problem::Misplaced("a condition")),
        }
    }

    fn as_test(&self, start: usize, phrase: Phrase) -> Parsed<Condition> {
        match phrase {
            Phrase::Test(test) => Ok(test),
            Phrase::Value(_) => self.fail(start, Problem::Expected("a condition, such as `x > 0`".into())),
        }
    }

    fn connective(&mut self, symbol: &'static str, read: Read<Self>, join: Join) -> Parsed<Phrase> {
        let (start, first) = (self.start(), read(self)?);
        if self.peek() != Token::Symbol(symbol) {
            return Ok(first);
        }
        let mut parts = vec![self.as_test(start, first)?];
        while self.eat(symbol) {
            let (start, next) = (self.start(), read(self)?);
            parts.push(self.as_test(start, next)?);
        }
        Ok(Phrase::Test(join(parts)))
    }

    fn disjunction(&mut self) -> Parsed<Phrase> {
        self.connective("||", |p| p.connective("&&", Self::comparison, Condition::And), Condition::Or)
    }

    fn comparison(&mut self) -> Parsed<Phrase> {
        let start = self.start();
        if self.eat("!") {
            self.descend()?;
            let inner = self.comparison()?;
            self.ascend();
            return Ok(Phrase::Test(Condition::Not(self.as_test(start, inner)?.into())));
        }
        let left = self.sum()?;
        let Some((_, comparison)) = COMPARISONS.into_iter().find(|pair| self.eat(pair.0)) else {
            return Ok(left);
        };
        let (left, right) = (self.as_value(start, left)?, self.expression()?);
        Ok(Phrase::Test(Condition::Compare(left.into(), comparison, right.into())))
    }

    fn sum(&mut self) -> Parsed<Phrase> {
        let (start, first) = (self.start(), self.product()?);
        if !matches!(self.peek(), Token::Symbol("+" | "-")) {
            return Ok(first);
        }
        let mut parts = vec![self.as_value(start, first)?];
        while let Token::Symbol(sign @ ("+" | "-")) = self.peek() {
            self.advance();
            let part = self.value_from(Self::product)?;
            parts.push(if sign == "-" { part.negated() } else { part });
        }
        Ok(Phrase::Value(Expr::Sum(parts)))
    }

    fn product(&mut self) -> Parsed<Phrase> {
        let (start, first) = (self.start(), self.factor()?);
        if !matches!(self.peek(), Token::Symbol("*" | "/")) {
            return Ok(first);
        }
        let mut parts = vec![self.as_value(start, first)?];
        while let Token::Symbol(operator @ ("*" | "/")) = self.peek() {
            self.advance();
            let (part_start, part) = (self.start(), self.value_from(Self::factor)?);
            if operator == "*" {
                parts.push(part);
                continue;
            }
            let divisor = self.constant_value(part_start, &part)?;
            if divisor.is_zero() {
                return self.fail(start, Problem::ZeroDenominator);
            }
            let dividend = match parts.pop_if(|last| matches!(last, Expr::Number(_))) {
                Some(Expr::Number(number)) => number,
                _ => BigRational::one(),
            };
            parts.push(self.number(start, dividend / divisor)?);
        }
        Ok(Phrase::Value(if parts.len() == 1 { parts.remove(0) } else { Expr::Product(parts) }))
    }

    fn factor(&mut self) -> Parsed<Phrase> {
        self.descend()?;
        let start = self.start();
        let mut factor = match self.eat("-") {
            true => Phrase::Value(self.value_from(Self::factor)?.negated()),
            false => self.primary()?,
        };
        if self.eat("^") {
            let base = self.as_value(start, factor)?;
            let (start, exponent) = (self.start(), self.value_from(Self::factor)?);
            factor = match self.as_natural(start, &exponent)?.to_usize() {
                Some(exponent @ ..=DEGREE) => Phrase::Value(Expr::Power(base.into(), exponent)),
                _ => return self.fail(start, Limit::Degree),
            };
        }
        self.ascend();
        Ok(factor)
    }

    fn primary(&mut self) -> Parsed<Phrase> {
        let (start, token) = (self.start(), self.peek());
        Ok(Phrase::Value(match token {
            Token::Number(digits) => {
                let Some(number) = decimal(digits) else { return self.expected("a number") };
                self.advance();
                self.number(start, number)?
            }
            Token::Name(_) => {
                let name = self.name()?;
                if self.eat("(") { self.function(start, name)? } else { Expr::Variable(self.variable(name)) }
            }
            _ if self.eat("(") => return self.until(Self::disjunction, ")"),
            _ if self.eat("true") => return Ok(Phrase::Test(Condition::Constant(true))),
            _ if self.eat("false") => return Ok(Phrase::Test(Condition::Constant(false))),
            _ if self.grammar >= Grammar::Cost && self.eat("[") => {
                Expr::Bracket(self.until(Self::condition, "]")?.into())
            }
            _ if self.grammar >= Grammar::Cost && self.eat("⟨") => {
                Expr::Max(Expr::integer(0).into(), self.until(Self::expression, "⟩")?.into())
            }
            _ if self.grammar == Grammar::Term && self.eat("$") => self.reference()?,
            _ => return self.expected("an expression"),
        }))
    }

    fn reference(&mut self) -> Parsed<Expr> {
        let index = if let Token::Number(digits) = self.peek() { digits.parse().ok() } else { None };
        let Some(index) = index else { return self.expected("a term's number") };
        self.advance();
        Ok(Expr::Reference(index))
    }

    fn number(&mut self, start: usize, number: BigRational) -> Parsed<Expr> {
        if self.grammar == Grammar::Integer && !number.is_integer() {
            return self.fail(start, Problem::Expected("an integer: variables hold no fractions".into()));
        }
        Ok(Expr::Number(self.computed(start, number)?))
    }

    /// What follows `name(`.
    fn function(&mut self, start: usize, name: &str) -> Parsed<Expr> {
        match name {
            "max" | "min" if self.grammar >= Grammar::Cost => {
                let a = self.until(Self::expression, ",")?.into();
                let b = self.until(Self::expression, ")")?.into();
                Ok(if name == "max" { Expr::Max(a, b) } else { Expr::Min(a, b) })
            }
            "max" | "min" => self.fail(start, Problem::Misplaced("`max` or `min`")),
            "unif" | "ber" | "bin" | "hyper" => {
                let Some(mut draws) = self.draws.take() else {
                    return self.fail(start, Problem::Misplaced("a draw"));
                };
                let drawn = Variable::new(&format!("@{}", draws.len()));
                draws.push(self.distribution(start, name)?);
                self.draws = Some(draws);
                Ok(Expr::Variable(drawn))
            }
            _ => self.fail(start, Problem::Expected("`unif`, `ber`, `bin`, `hyper`, `max` or `min`".into())),
        }
    }

    fn distribution(&mut self, start: usize, name: &str) -> Parsed<Distribution> {
        match name {
            "unif" => {
                let low = self.until(Self::expression, ",")?;
                Ok(Distribution::Uniform(low, self.until(Self::expression, ")")?))
            }
            "hyper" => {
                let population = self.until(Self::natural, ",")?;
                let successes = self.until(Self::natural, ",")?;
                let draws = self.until(Self::natural, ")")?;
                if successes > population || draws > population {
                    return self.fail(start, Problem::Population);
                }
                let draws = self.repetitions(start, &draws, population.bits())?;
                Ok(Distribution::Hypergeometric { population, successes, draws })
            }
            _ => {
                let trials = if name == "bin" { self.until(Self::natural, ",")? } else { 1.into() };
                let chance = self.until(Self::probability, ")")?;
                let trials = self.repetitions(start, &trials, bits(&chance))?;
                Ok(Distribution::Binomial { trials, chance })
            }
        }
    }

    /// A number of trials or draws, each of which adds `bits_each` to the probabilities' size.
    fn repetitions(&self, start: usize, count: &BigInt, bits_each: u64) -> Parsed<usize> {
        match count.to_usize() {
            Some(count @ ..OUTCOMES) if count as u64 * bits_each <= BITS => Ok(count),
            Some(..OUTCOMES) => self.fail(start, Limit::Bits),
            _ => self.fail(start, Limit::Outcomes),
        }
    }

    pub fn constant_value(&mut self, start: usize, expression: &Expr) -> Parsed<BigRational> {
        let mut constant = true;
        expression.walk(&mut |e| constant &= !matches!(e, Expr::Variable(_) | Expr::Reference(_)));
        if !constant {
            return self.fail(start, Problem::Expected("a constant".into()));
        }
        expression.evaluate(&Store::new(), &mut self.budget).or_else(|limit| self.fail(start, limit))
    }

    fn as_natural(&mut self, start: usize, expression: &Expr) -> Parsed<BigInt> {
        let number = self.constant_value(start, expression)?;
        if number.is_negative() || !number.is_integer() {
            return self.fail(start, Problem::Expected("a natural number".into()));
        }
        Ok(number.to_integer())
    }

    fn natural(&mut self) -> Parsed<BigInt> {
        let (start, expression) = (self.start(), self.expression()?);
        self.as_natural(start, &expression)
    }

    pub fn probability(&mut self) -> Parsed<BigRational> {
        let (start, expression) = (self.start(), self.under(Grammar::Polynomial, Self::expression)?);
        let number = self.constant_value(start, &expression)?;
        if number.is_negative() || number > BigRational::one() {
            return self.fail(start, Problem::Probability(number.into()));
        }
        Ok(number)
    }

    /// The operand of `tick`.
    pub fn cost(&mut self) -> Parsed<Expr> {
        let (start, cost) = (self.start(), self.expression()?);
        if cost.variables().is_empty() && self.constant_value(start, &cost)?.is_negative() {
            return self.fail(start, Problem::NegativeTick);
        }
        Ok(cost)
    }
}
