//! The cursor that the expression and command parsers share.

use super::lexer::{Token, tokens};
use super::{Distribution, Problem, Span, SyntaxError, Variable};
use crate::limits::{BASE_WORK, Budget, Limit, NAME_BYTES, NESTING};
use num_rational::BigRational;

pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// Which expressions the position allows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Grammar {
    /// Polynomials with integer coefficients.
    Integer,
    /// Polynomials with rational coefficients.
    Polynomial,
    /// Also `max`, `min`, norms and brackets.
    Cost,
    /// Also references, locals and draws by name.
    Term,
}

pub(super) struct Parser<'t> {
    tokens: Vec<(Token<'t>, Span)>,
    next: usize,
    depth: usize,
    pub grammar: Grammar,
    /// For computing the text's constants.
    pub budget: Budget,
    /// The draws of the assignment being read; `None` where draws are not allowed.
    pub draws: Option<Vec<Distribution>>,
    /// The locals in scope, by the names that the text uses.
    pub locals: std::collections::BTreeMap<&'t str, Variable>,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, grammar: Grammar) -> Parsed<Self> {
        // Only programs have comments: the bound `n // 2` must not pass for a quotient and mean `n`.
        let (tokens, mut budget) = (tokens(text, grammar == Grammar::Polynomial)?, Budget(0));
        budget.earn(text);
        let budget = Budget(budget.0.min(BASE_WORK));
        Ok(Parser { tokens, next: 0, depth: 0, grammar, budget, draws: None, locals: Default::default() })
    }

    pub fn peek(&self) -> Token<'t> {
        self.tokens[self.next].0
    }

    pub fn advance(&mut self) {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
    }

    pub fn just_read(&self, symbol: &'static str) -> bool {
        self.tokens[self.next.saturating_sub(1)].0 == Token::Symbol(symbol)
    }

    /// Where the next token starts.
    pub fn start(&self) -> usize {
        self.tokens[self.next].1.start
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Span {
        start..self.tokens[self.next.saturating_sub(1)].1.end.max(start)
    }

    pub fn fail<T>(&self, start: usize, problem: impl Into<Problem>) -> Parsed<T> {
        Err(problem.into().at(self.since(start)))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err(Problem::Expected(what.into()).at(self.tokens[self.next].1.clone()))
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: &'static str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    pub fn name(&mut self) -> Parsed<&'t str> {
        let in_term = self.grammar == Grammar::Term;
        match self.peek() {
            Token::Name(name) if !in_term && name.len() > NAME_BYTES => self.fail(self.start(), Limit::Name),
            Token::Name(name) if in_term || !name.contains(['.', '@']) => {
                self.advance();
                Ok(name)
            }
            _ => self.expected("a name of letters, digits and `_`"),
        }
    }

    /// Pays for a number that the text from `start` on gave rise to.
    pub fn computed(&mut self, start: usize, number: BigRational) -> Parsed<BigRational> {
        self.budget.computed(number).or_else(|limit| self.fail(start, limit))
    }

    pub fn variable(&self, name: &str) -> Variable {
        self.locals.get(name).cloned().unwrap_or_else(|| Variable::new(name))
    }

    /// Goes one level deeper. Every recursion passes through here, which bounds the stack.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING { self.fail(self.start(), Limit::Nesting) } else { Ok(()) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Reads with `read` under another grammar.
    pub fn under<T>(&mut self, grammar: Grammar, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.grammar, grammar);
        let result = read(self);
        self.grammar = outer;
        result
    }

    /// Reads with `read`, then the closing symbol.
    pub fn until<T>(&mut self, read: fn(&mut Self) -> Parsed<T>, close: &'static str) -> Parsed<T> {
        let result = read(self)?;
        self.expect(close)?;
        Ok(result)
    }
}
