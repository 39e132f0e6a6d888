//! Parsing conditions.

use super::cursor::{Grammar, Parsed, Parser};
use super::lexer::Token;
use crate::syntax::{Comparison, Condition, Expr, Problem, SyntaxError};

/// What stands in parentheses: only its end tells which of the two it is.
pub(super) enum Phrase {
    Value(Expr),
    Test(Condition),
}

pub(super) type Read<P> = fn(&mut P) -> Parsed<Phrase>;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];

impl Condition {
    /// Parses a condition, as it may stand in a bracket of a cost expression.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, Grammar::Rational)?;
        let condition = parser.condition()?;
        parser.finish(condition)
    }
}

/// Parses one side of a law: comparisons between commas, in which the k-th letter stands for `$k`.
pub(crate) fn parse_comparisons(text: &str, letters: &[&str]) -> Parsed<Vec<(Expr, Comparison, Expr)>> {
    let mut parser = Parser::new(text, Grammar::Rational)?;
    parser.letters = letters;
    let mut comparisons = Vec::new();
    while parser.peek() != Token::End {
        let Condition::Compare(left, comparison, right) = parser.condition()? else {
            return parser.expected("a comparison");
        };
        comparisons.push((*left, comparison, *right));
        parser.eat(",");
    }
    Ok(comparisons)
}

impl Parser<'_> {
    pub fn condition(&mut self) -> Parsed<Condition> {
        self.test_from(Self::disjunction)
    }

    fn test_from(&mut self, read: Read<Self>) -> Parsed<Condition> {
        let start = self.start();
        let phrase = read(self)?;
        self.as_test(start, phrase)
    }

    fn as_test(&self, start: usize, phrase: Phrase) -> Parsed<Condition> {
        match phrase {
            Phrase::Test(test) => Ok(test),
            Phrase::Value(_) => self.fail(start, Problem::Expected("a condition, such as `x > 0`".into())),
        }
    }

    pub fn disjunction(&mut self) -> Parsed<Phrase> {
        self.connective("||", Self::conjunction, Condition::Or)
    }

    fn conjunction(&mut self) -> Parsed<Phrase> {
        self.connective("&&", Self::comparison, Condition::And)
    }

    fn connective(
        &mut self,
        symbol: &'static str,
        read: Read<Self>,
        join: fn(Vec<Condition>) -> Condition,
    ) -> Parsed<Phrase> {
        let start = self.start();
        let first = read(self)?;
        if self.peek() != Token::Symbol(symbol) {
            return Ok(first);
        }
        let mut parts = vec![self.as_test(start, first)?];
        while self.eat(symbol) {
            parts.push(self.test_from(read)?);
        }
        Ok(Phrase::Test(join(parts)))
    }

    fn comparison(&mut self) -> Parsed<Phrase> {
        let start = self.start();
        if self.eat("!") {
            let inner = self.nested(Self::comparison)?;
            let inner = self.as_test(start, inner)?;
            return Ok(Phrase::Test(Condition::Not(inner.into())));
        }
        let left = self.sum()?;
        let Some(mut comparison) = self.comparator() else { return Ok(left) };
        let (mut left, mut links) = (self.as_value(start, left)?, Vec::new());
        loop {
            let right = self.expression()?;
            let Some(next) = self.comparator() else {
                links.push(left.is(comparison, right));
                return Ok(Phrase::Test(if links.len() == 1 { links.remove(0) } else { Condition::And(links) }));
            };
            let is_among = |signs: [Comparison; 2]| signs.contains(&comparison) && signs.contains(&next);
            let has_one_direction = is_among([Comparison::Less, Comparison::AtMost])
                || is_among([Comparison::Greater, Comparison::AtLeast]);
            // The middle is written twice, and a draw must be made once.
            if !has_one_direction || right.variables().iter().any(|variable| variable.draw_number().is_some()) {
                return self.fail(start, Problem::Chain);
            }
            self.budget.spend(right.size()).or_else(|limit| self.fail(start, limit))?;
            links.push(left.is(comparison, right.clone()));
            (left, comparison) = (right, next);
        }
    }

    fn comparator(&mut self) -> Option<Comparison> {
        COMPARISONS.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, comparison)| comparison)
    }
}
