//! The cursor that all parts of the parser share, and what it knows of its position.

use super::lexer::{Comments, Token, lex};
use crate::limits::{BASE_WORK, Budget, Limit, NAME_BYTES, NESTING};
use crate::syntax::tree::{Declarations, Draw};
use crate::syntax::{Problem, Span, SyntaxError, Valuation, Variable};
use std::collections::{BTreeMap, BTreeSet};

pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// Which expressions the position allows. Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Grammar {
    /// What is written as an integer.
    Integer,
    /// Also fractions, the variables that hold them, and applications whose values are fractions.
    Rational,
    /// Also references, and locals and draws by name.
    Term,
}

pub(super) struct Parser<'t> {
    tokens: Vec<(Token<'t>, Span)>,
    /// The position among the tokens.
    pub next: usize,
    depth: usize,
    /// The greatest depth in the product that is being read.
    deepest: usize,
    pub grammar: Grammar,
    /// For computing the text's constants.
    pub budget: Budget,
    /// The draws of the expression that is being read; `None` where draws are not allowed.
    pub draws: Option<Vec<Draw>>,
    /// The locals in scope, by the names that the text uses.
    pub locals: BTreeMap<&'t str, Variable>,
    pub declared: Declarations,
    /// The names of all procedures. One that is named `charge`, `observe` or `uniform` hides that form.
    pub defined: BTreeSet<&'t str>,
    /// The parameters that are read as numbers.
    pub fixed: Valuation,
    /// In a program, the names that have been read since this was last cleared.
    pub seen: Option<BTreeSet<&'t str>>,
    /// In a law, the k-th of these stands for `$k`.
    pub letters: &'t [&'t str],
    /// Whether `any()` has been read as a draw.
    pub has_open_pick: bool,
}

impl<'t> Parser<'t> {
    /// For a text that is no program. It has no comments: the bound `n // 2` must not pass for a quotient and mean `n`.
    pub fn new(text: &'t str, grammar: Grammar) -> Parsed<Self> {
        Self::with(text, Comments::Refused, grammar)
    }

    pub fn with(text: &'t str, comments: Comments, grammar: Grammar) -> Parsed<Self> {
        let mut earned = Budget(0);
        earned.earn(text);
        Ok(Parser {
            tokens: lex(text, comments)?,
            next: 0,
            depth: 0,
            deepest: 0,
            grammar,
            budget: Budget(earned.0.min(BASE_WORK)),
            draws: None,
            locals: BTreeMap::new(),
            declared: Declarations::default(),
            defined: BTreeSet::new(),
            seen: (comments == Comments::Allowed).then(BTreeSet::new),
            fixed: Valuation::new(),
            letters: &[],
            has_open_pick: false,
        })
    }

    pub fn peek(&self) -> Token<'t> {
        self.ahead(0)
    }

    /// The token after the next `skipped` ones.
    pub fn ahead(&self, skipped: usize) -> Token<'t> {
        self.tokens.get(self.next + skipped).map_or(Token::End, |(token, _)| *token)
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

    fn eat_token(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        self.eat_token(Token::Symbol(symbol))
    }

    /// Reads a word that is a keyword only in this position.
    pub fn eat_word(&mut self, word: &'static str) -> bool {
        self.eat_token(Token::Name(word))
    }

    pub fn expect(&mut self, symbol: &'static str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    /// `value`, if the text ends here.
    pub fn finish<T>(&self, value: T) -> Parsed<T> {
        if self.peek() == Token::End { Ok(value) } else { self.expected("an operator") }
    }

    pub fn name(&mut self) -> Parsed<&'t str> {
        let in_term = self.grammar == Grammar::Term;
        let name = match self.peek() {
            Token::Name(name) if !in_term && name.len() > NAME_BYTES => return self.fail(self.start(), Limit::Name),
            Token::Name(name) if in_term || !name.contains(['.', '@']) => name,
            Token::Name(_) | Token::Number(_) | Token::Symbol(_) | Token::End => {
                return self.expected("a name of letters, digits and `_`");
            }
        };
        self.advance();
        self.seen.iter_mut().for_each(|seen| _ = seen.insert(name));
        Ok(name)
    }

    pub fn variable(&self, name: &str) -> Variable {
        self.locals.get(name).cloned().unwrap_or_else(|| Variable::new(name))
    }

    /// Goes one level deeper. Every recursion passes through here, which bounds the stack.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.reach(self.depth)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Reads with `read`, one level deeper.
    pub fn nested<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend()?;
        let result = read(self);
        self.ascend();
        result
    }

    /// Reads a product with `read`, which may call [`deepen`](Self::deepen).
    pub fn measured<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let result = read(self);
        self.deepest = self.deepest.max(outer);
        result
    }

    /// Notes that all of the product so far becomes the argument of `div` or `mod`, one level deeper.
    pub fn deepen(&mut self) -> Parsed<()> {
        self.reach(self.deepest + 1)
    }

    fn reach(&mut self, depth: usize) -> Parsed<()> {
        self.deepest = self.deepest.max(depth);
        if depth > NESTING { self.fail(self.start(), Limit::Nesting) } else { Ok(()) }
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

    /// What stands between commas, up to and including `)`.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        let mut more = self.peek() != Token::Symbol(")");
        while more {
            items.push(read(self)?);
            more = self.eat(",");
        }
        self.expect(")")?;
        Ok(items)
    }
}
