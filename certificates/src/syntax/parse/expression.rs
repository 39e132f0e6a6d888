//! Parsing expressions.

use super::condition::{Phrase, Read};
use super::cursor::{Grammar, Parsed, Parser};
use super::lexer::Token;
use crate::syntax::tree::{Draw, Target};
use crate::syntax::{Application, Condition, Expr, Problem, SyntaxError};

impl Expr {
    /// Parses a cost expression, such as a bound.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        Parser::new(text, Grammar::Rational)?.whole_expression()
    }

    /// Parses a certificate's term: a cost expression with `$k`, `f.a` and `@k`.
    pub fn parse_term(text: &str) -> Result<Self, SyntaxError> {
        Parser::new(text, Grammar::Term)?.whole_expression()
    }
}

fn product_of(mut factors: Vec<Expr>) -> Expr {
    if factors.len() == 1 { factors.remove(0) } else { Expr::Product(factors) }
}

impl Parser<'_> {
    pub fn whole_expression(&mut self) -> Parsed<Expr> {
        let expression = self.expression()?;
        self.finish(expression)
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.value_from(Self::sum)
    }

    pub fn integer_expression(&mut self) -> Parsed<Expr> {
        self.under(Grammar::Integer, Self::expression)
    }

    fn value_from(&mut self, read: Read<Self>) -> Parsed<Expr> {
        let start = self.start();
        let phrase = read(self)?;
        self.as_value(start, phrase)
    }

    pub fn as_value(&self, start: usize, phrase: Phrase) -> Parsed<Expr> {
        match phrase {
            Phrase::Value(value) => Ok(value),
            Phrase::Test(_) => self.fail(start, Problem::Misplaced("a condition")),
        }
    }

    pub fn sum(&mut self) -> Parsed<Phrase> {
        let start = self.start();
        let first = self.product()?;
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
        self.measured(Self::factors)
    }

    fn product_operator(&self) -> Option<&'static str> {
        match self.peek() {
            Token::Symbol(operator @ ("*" | "/")) => Some(operator),
            Token::Name("div") => Some("div"),
            Token::Name("mod") | Token::Symbol("%") => Some("mod"),
            Token::Name(_) | Token::Symbol(_) | Token::Number(_) | Token::End => None,
        }
    }

    fn factors(&mut self) -> Parsed<Phrase> {
        let start = self.start();
        let first = self.factor()?;
        if self.product_operator().is_none() {
            return Ok(first);
        }
        let mut factors = vec![self.as_value(start, first)?];
        while let Some(operator) = self.product_operator() {
            self.advance();
            let right = self.value_from(Self::factor)?;
            match operator {
                "*" => factors.push(right),
                "/" => self.divide(start, &mut factors, right)?,
                _ => factors = vec![self.divide_integers(start, operator, [product_of(factors), right])?],
            }
        }
        Ok(Phrase::Value(product_of(factors)))
    }

    fn divide_integers(&mut self, start: usize, operator: &str, operands: [Expr; 2]) -> Parsed<Expr> {
        self.deepen()?;
        match operator {
            "div" => self.of_integers(start, "`div`", Application::Quotient(operands)),
            _ => self.of_integers(start, "`mod`", Application::Remainder(operands)),
        }
    }

    fn factor(&mut self) -> Parsed<Phrase> {
        self.nested(Self::signed_power)
    }

    fn signed_power(&mut self) -> Parsed<Phrase> {
        if self.eat("-") {
            return Ok(Phrase::Value(self.value_from(Self::factor)?.negated()));
        }
        let start = self.start();
        let base = self.primary()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let base = self.as_value(start, base)?;
        let exponent_start = self.start();
        // A parameter stays a variable here: a power with a constant exponent faults elsewhere than one without.
        let fixed = std::mem::take(&mut self.fixed);
        let exponent = self.value_from(Self::factor)?;
        self.fixed = fixed;
        self.power(exponent_start, base, exponent).map(Phrase::Value)
    }

    fn primary(&mut self) -> Parsed<Phrase> {
        if self.eat("(") {
            return self.until(Self::disjunction, ")");
        }
        if self.eat("true") || self.eat("false") {
            return Ok(Phrase::Test(Condition::Constant(self.just_read("true"))));
        }
        let value = match self.peek() {
            Token::Number(digits) => self.numeral(digits),
            Token::Name(_) => self.named(),
            Token::Symbol("[") => self.bracket(),
            Token::Symbol("⟨") => self.norm(),
            Token::Symbol("$") if self.grammar == Grammar::Term => self.reference(),
            Token::Symbol(_) | Token::End => self.expected("an expression"),
        };
        value.map(Phrase::Value)
    }

    /// A variable, a constant, a cell, a function or a draw.
    fn named(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let name = self.name()?;
        if self.eat("(") {
            return self.function(start, name);
        }
        if let Some(index) = self.letters.iter().position(|letter| *letter == name) {
            return Ok(Expr::Reference(index));
        }
        let variable = match self.cell(start, name)? {
            Some(Target::Cell(cell)) => {
                return self.prepared(start, "a cell whose index is no constant of its range", Draw::Cell(cell));
            }
            Some(Target::Variable(cell)) => cell,
            None => self.variable(name),
        };
        let constant = self.declared.constants.get(&variable);
        if self.declared.rational.contains(&variable) || constant.is_some_and(|value| !value.is_integer()) {
            self.fractional(start, &format!("`{name}`"))?;
        }
        match constant.or(self.fixed.get(&variable)).cloned() {
            Some(value) => self.computed(start, value).map(Expr::Number),
            None => Ok(Expr::Variable(variable)),
        }
    }

    fn bracket(&mut self) -> Parsed<Expr> {
        self.expect("[")?;
        let grammar = if self.grammar == Grammar::Integer { Grammar::Rational } else { self.grammar };
        let condition = self.under(grammar, Self::condition)?;
        self.expect("]")?;
        Ok(Expr::Bracket(condition.into()))
    }

    fn norm(&mut self) -> Parsed<Expr> {
        self.expect("⟨")?;
        Ok(self.until(Self::expression, "⟩")?.norm())
    }

    fn reference(&mut self) -> Parsed<Expr> {
        self.expect("$")?;
        let index = if let Token::Number(digits) = self.peek() { digits.parse().ok() } else { None };
        let Some(index) = index else { return self.expected("a term's number") };
        self.advance();
        Ok(Expr::Reference(index))
    }
}
