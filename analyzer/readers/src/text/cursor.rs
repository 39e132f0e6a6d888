//! A position in a list of tokens.

use super::lexer::Token;
use crate::error::{Cause, Read, ReadError};
use crate::names::Names;
use num_rational::BigRational;
use tickproof_certificate::limits::{Limit, NESTING, TEXT_BYTES, bits};
use tickproof_certificate::syntax::{Problem, Span};

pub struct Cursor<'t> {
    /// The last is [`Token::End`].
    tokens: Vec<(Token<'t>, Span)>,
    next: usize,
    depth: usize,
    /// The weight of the numbers made so far: about their bits.
    weight: u64,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: Vec<(Token<'t>, Span)>) -> Self {
        Cursor { tokens, next: 0, depth: 0, weight: 0 }
    }

    /// A supply of names that the text does not use.
    pub fn unused_names(&self) -> Names {
        let name = |(token, _): &(Token<'t>, Span)| if let Token::Name(name) = token { Some(*name) } else { None };
        Names::avoiding(self.tokens.iter().filter_map(name))
    }

    /// The tokens that are still to be read.
    pub fn ahead(&self) -> impl Iterator<Item = Token<'t>> {
        self.tokens[self.next..].iter().map(|(token, _)| *token)
    }

    /// The tokens that have been read since `start`, the last one first.
    pub fn read_since(&self, start: usize) -> impl Iterator<Item = Token<'t>> {
        self.tokens[..self.next].iter().rev().take_while(move |(_, span)| span.start >= start).map(|(token, _)| *token)
    }

    pub fn peek(&self) -> Token<'t> {
        self.tokens[self.next].0
    }

    pub fn peek_second(&self) -> Token<'t> {
        self.ahead().nth(1).unwrap_or(Token::End)
    }

    pub fn advance(&mut self) {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
    }

    /// Where the next token starts.
    pub fn start(&self) -> usize {
        self.tokens[self.next].1.start
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Span {
        start..self.tokens[self.next.saturating_sub(1)].1.end.max(start)
    }

    /// An error in what has been read since `start`.
    pub fn fail<T>(&self, start: usize, cause: impl Into<Cause>) -> Read<T> {
        Err(ReadError::new(self.since(start), cause))
    }

    /// An error at the next token.
    pub fn refuse<T>(&self, cause: impl Into<Cause>) -> Read<T> {
        let (token, span) = self.tokens[self.next].clone();
        Err(match token {
            Token::Stray(character) => ReadError::new(span, Problem::Character(character)),
            _ => ReadError::new(span, cause),
        })
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        self.refuse(Cause::expected(what))
    }

    pub fn eat_token(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        self.eat_token(Token::Symbol(symbol))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.eat_token(Token::Name(word))
    }

    pub fn expect(&mut self, symbol: &'static str) -> Read<()> {
        if self.eat(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    pub fn name(&mut self) -> Read<&'t str> {
        let Token::Name(name) = self.peek() else { return self.expected("a name") };
        self.advance();
        Ok(name)
    }

    /// Counts a number that the text since `start` stands for. Exponents and constants let a short
    /// text stand for long numbers, and this stops it before they fill the memory.
    pub fn admit(&mut self, start: usize, number: Result<BigRational, Cause>) -> Read<BigRational> {
        let number = number.or_else(|cause| self.fail(start, cause))?;
        // Arithmetic on long fractions is quadratic.
        self.weight += bits(&number) * (1 + bits(&number) / 4096);
        if self.weight > 8 * TEXT_BYTES as u64 { self.fail(start, Cause::TranslationSize) } else { Ok(number) }
    }

    /// Goes one level deeper. Every recursion passes through here, which bounds the stack.
    pub fn descend(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > NESTING { self.refuse(Limit::Nesting) } else { Ok(()) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
