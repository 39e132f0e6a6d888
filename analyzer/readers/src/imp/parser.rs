//! Parsing `.imp`, whose blocks are marked by indentation.

use crate::error::{Cause, Read};
use crate::names::Names;
use crate::term::{Arithmetic, Function, Sign, Term};
use crate::text::{Cursor, Syntax, Token};
use crate::tree::{Block, Kind, Procedure};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Problem;

/// A file as written. It has at least one procedure.
pub struct File {
    pub globals: BTreeSet<String>,
    pub procedures: Vec<Procedure>,
    pub names: Names,
}

pub fn parse(cursor: Cursor) -> Read<File> {
    let names = cursor.unused_names();
    let mut parser = Parser { cursor, globals: BTreeSet::new(), locals: Vec::new(), loops: 0 };
    let procedures = parser.procedures()?;
    Ok(File { globals: parser.globals, procedures, names })
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    globals: BTreeSet<String>,
    /// Those of the procedure being read.
    locals: Vec<String>,
    /// The number of loops around the cursor.
    loops: usize,
}

impl<'t> Syntax<'t> for Parser<'t> {
    const ARITHMETIC: Arithmetic = Arithmetic::Integer;

    fn cursor(&mut self) -> &mut Cursor<'t> {
        &mut self.cursor
    }

    fn is_declared(&self, name: &str) -> bool {
        self.globals.contains(name) || self.locals.iter().any(|local| local == name)
    }

    fn meaning(&self, name: &str) -> Term {
        if name == "random" { Term::Arbitrary } else { Term::name(name) }
    }

    fn apply(name: &str, arguments: Vec<Term>) -> Result<Term, Cause> {
        let (function, arguments) = match (name, &arguments[..]) {
            ("unif", [_, _]) => (Function::Uniform, arguments),
            ("rand", [count]) => {
                (Function::Uniform, vec![Term::integer(0), count.clone().followed_by(Sign::Minus, Term::integer(1))])
            }
            ("ber", [_]) => (Function::Bernoulli, arguments),
            ("ber", [a, b]) => (Function::Bernoulli, vec![a.clone().over(b.clone())]),
            ("bin", [_, _]) => (Function::Binomial, arguments),
            ("bin", [trials, a, b]) => (Function::Binomial, vec![trials.clone(), a.clone().over(b.clone())]),
            ("hyper", [_, _, _]) => (Function::Hypergeometric, arguments),
            ("geo" | "nbin" | "pois", _) => return Err(Cause::Unsupported("a draw with infinitely many values")),
            _ => {
                return Err(Cause::expected(
                    "`unif(a, b)`, `rand(e)`, `ber(a, b)`, `bin(n, a, b)` or `hyper(n, r, m)`",
                ));
            }
        };
        Ok(Term::Apply(function, arguments))
    }

    /// Whether `x / 2` would round is anyone's guess.
    fn check_quotient(dividend: &[Term]) -> Result<(), Cause> {
        let mut latest = dividend.iter().rev().take_while(|factor| !matches!(factor, Term::Reciprocal(_)));
        let varies = latest.any(|factor| factor.names().next().is_some());
        if varies { Err(Cause::Unsupported("division of a variable")) } else { Ok(()) }
    }
}

impl<'t> Parser<'t> {
    /// The column of the next line, if its first word is this keyword.
    fn line_of(&self, keyword: &str) -> Option<usize> {
        let mut ahead = self.cursor.ahead();
        let Some(Token::Line(column)) = ahead.next() else { return None };
        (ahead.next() == Some(Token::Name(keyword)) && !ahead.next().is_some_and(is_assignment)).then_some(column)
    }

    fn end_of_line(&mut self) -> Read<()> {
        self.cursor.eat(";");
        if self.at_end_of_line() { Ok(()) } else { self.cursor.expected("the end of the line") }
    }

    fn at_end_of_line(&self) -> bool {
        matches!(self.cursor.peek(), Token::Line(_) | Token::End)
    }

    /// Reads any `var` lines. They declare globals only if all stand outside procedures, which
    /// shows by their column and by a `def` or the file's end after them.
    fn declarations(&mut self) -> Read<()> {
        let mut declared = Vec::new();
        while let Some(column) = self.line_of("var") {
            self.cursor.advance();
            self.cursor.advance();
            if !self.at_end_of_line() {
                declared.push((column, self.cursor.name()?));
            }
            while self.cursor.eat(",") {
                declared.push((column, self.cursor.name()?));
            }
            self.end_of_line()?;
        }
        let between_procedures = self.line_of("def").is_some() || self.cursor.peek() == Token::End;
        for (column, name) in declared {
            if column == 0 && between_procedures {
                self.globals.insert(name.into());
            } else {
                self.locals.push(name.into());
            }
        }
        Ok(())
    }

    fn procedures(&mut self) -> Read<Vec<Procedure>> {
        self.declarations()?;
        self.globals.extend(self.locals.drain(..));
        if self.cursor.peek() == Token::End {
            return self.cursor.expected("a program, such as `def f():` and its body");
        }
        if self.line_of("def").is_none() {
            return Ok(vec![self.bare_statements()?]);
        }
        let (mut procedures, mut defined) = (Vec::new(), BTreeSet::new());
        while self.cursor.peek() != Token::End {
            let column = self.line_of("def");
            self.cursor.advance();
            let Some(column) = column else { return self.cursor.expected("`def`, or a deeper indentation") };
            self.cursor.advance();
            let (start, name) = (self.cursor.start(), self.cursor.name()?);
            if !defined.insert(name) {
                return self.cursor.fail(start, Problem::Duplicate(name.into()));
            }
            self.no_arguments()?;
            self.cursor.expect(":")?;
            let body = if self.at_end_of_line() { self.block(column + 1)? } else { self.simple_statements()? };
            self.declarations()?;
            procedures.push(self.procedure(name, start, body));
        }
        Ok(procedures)
    }

    /// A file with no `def` is the body of its entry.
    fn bare_statements(&mut self) -> Read<Procedure> {
        let (start, body) = (self.cursor.start(), self.block(0)?);
        if self.cursor.peek() != Token::End {
            self.cursor.advance();
            return self.cursor.refuse(Cause::Indentation);
        }
        Ok(self.procedure("start", start, body))
    }

    fn procedure(&mut self, name: &str, start: usize, body: Block) -> Procedure {
        let (mut locals, mut seen) = (std::mem::take(&mut self.locals), BTreeSet::new());
        locals.retain(|local| seen.insert(local.clone()));
        Procedure { name: name.into(), span: self.cursor.since(start), arguments: Vec::new(), locals, hint: None, body }
    }

    fn no_arguments(&mut self) -> Read<()> {
        self.cursor.expect("(")?;
        if self.cursor.eat(")") {
            Ok(())
        } else {
            self.cursor.refuse(Cause::Unsupported("a procedure with parameters"))
        }
    }

    /// The lines from here that are indented by at least `least` columns, all by the same number.
    fn block(&mut self, least: usize) -> Read<Block> {
        let (mut block, mut indentation) = (Block::new(), None);
        loop {
            self.declarations()?;
            let Token::Line(column) = self.cursor.peek() else { return Ok(block) };
            if column < least {
                return Ok(block);
            }
            self.cursor.advance();
            if *indentation.get_or_insert(column) != column {
                return self.cursor.refuse(Cause::Indentation);
            }
            block.extend(self.statement(column)?);
        }
    }

    /// The colon and the block of a statement that starts at `column`.
    fn body(&mut self, column: usize) -> Read<Block> {
        let start = self.cursor.start();
        self.cursor.expect(":")?;
        let body = if self.at_end_of_line() { self.block(column + 1)? } else { self.simple_statements()? };
        if body.is_empty() {
            return self.cursor.fail(start, Cause::expected("an indented block after this `:`"));
        }
        Ok(body)
    }

    /// The `else` or `elif` part of a statement that starts at `column`, if it has one.
    fn alternative(&mut self, column: usize) -> Read<Block> {
        self.declarations()?;
        if self.line_of("elif") == Some(column) {
            self.cursor.advance();
            return self.compound("if", column);
        }
        if self.line_of("else") != Some(column) {
            return Ok(Block::new());
        }
        self.cursor.advance();
        self.cursor.advance();
        if self.cursor.peek() == Token::Name("if") { self.compound("if", column) } else { self.body(column) }
    }

    fn statement(&mut self, column: usize) -> Read<Block> {
        match self.cursor.peek() {
            _ if is_assignment(self.cursor.peek_second()) => self.simple_statements(),
            Token::Name(keyword @ ("while" | "if" | "prob" | "nondet")) => self.compound(keyword, column),
            Token::Name("loop") if self.cursor.peek_second() == Token::Symbol(":") => self.compound("loop", column),
            Token::Name("else" | "elif") => {
                self.cursor.expected("an `if`, `prob` or `nondet` above, in the same column")
            }
            Token::Name("def") => self.cursor.refuse(Problem::Misplaced("`def`")),
            _ => self.simple_statements(),
        }
    }

    fn compound(&mut self, keyword: &str, column: usize) -> Read<Block> {
        self.cursor.descend()?;
        let start = self.cursor.start();
        self.cursor.advance();
        let kinds = match keyword {
            "prob" => self.weighted_choice(start, column)?,
            "while" | "loop" => {
                let guard = if keyword == "loop" { Term::Truth(true) } else { self.term()? };
                self.loops += 1;
                let body = self.body(column)?;
                self.loops -= 1;
                vec![Kind::plain_while(guard, body)]
            }
            _ => match if keyword == "if" { self.term()? } else { Term::Arbitrary } {
                Term::Arbitrary => vec![Kind::Demonic(self.body(column)?, self.alternative(column)?)],
                guard => vec![Kind::If(guard, self.body(column)?, self.alternative(column)?)],
            },
        };
        self.cursor.ascend();
        Ok(kinds.into_iter().map(|kind| kind.at(&self.cursor.since(start))).collect())
    }

    fn weighted_choice(&mut self, start: usize, column: usize) -> Read<Vec<Kind>> {
        let Ok([a, b]) = <[Term; 2]>::try_from(self.arguments()?) else {
            return self.cursor.fail(start, Cause::expected("two weights, as in `prob(1, 3)`"));
        };
        if [&a, &b].into_iter().any(|weight| weight.has_draw() || has_choice(weight)) {
            return self.cursor.fail(start, Problem::Misplaced("a draw or `random`"));
        }
        if a.names().chain(b.names()).next().is_some() && a.is_integral() && b.is_integral() {
            let chance = a.clone().over(a.followed_by(Sign::Plus, b));
            return Ok(vec![Kind::Coin(chance, self.body(column)?, self.alternative(column)?)]);
        }
        let chance = self.cursor.admit(start, chance(&a, &b))?;
        let other = BigRational::one() - &chance;
        Ok(vec![Kind::Random(vec![(chance, self.body(column)?), (other, self.alternative(column)?)])])
    }

    /// The rest of the line: statements without blocks, separated by `;`.
    fn simple_statements(&mut self) -> Read<Block> {
        let mut block = Block::new();
        while block.is_empty() || (self.cursor.eat(";") && !self.at_end_of_line()) {
            let (start, kind) = (self.cursor.start(), self.simple_statement()?);
            block.push(kind.at(&self.cursor.since(start)));
        }
        self.end_of_line()?;
        Ok(block)
    }

    fn simple_statement(&mut self) -> Read<Kind> {
        let (start, Token::Name(word)) = (self.cursor.start(), self.cursor.peek()) else {
            return self.cursor.expected("a statement");
        };
        self.cursor.advance();
        let next = self.cursor.peek();
        match word {
            _ if is_assignment(next) => self.assignment(word, next),
            "skip" | "pass" | "weaken" if next != Token::Symbol("(") => Ok(Kind::Skip),
            "abort" | "halt" if next != Token::Symbol("(") => Ok(Kind::Halt),
            "break" if self.loops > 0 => Ok(Kind::Break),
            "break" => self.cursor.fail(start, Cause::StrayBreak),
            "return" => self.cursor.fail(start, Cause::Unsupported("`return`")),
            "continue" => self.cursor.fail(start, Cause::Unsupported("`continue`")),
            "tick" => match self.term()? {
                cost if has_choice(&cost) => self.cursor.fail(start, Problem::Misplaced("`random`")),
                cost => Ok(Kind::Tick(cost)),
            },
            "assume" => Ok(Kind::Assume(self.term()?)),
            _ if next == Token::Symbol("(") => self.no_arguments().map(|()| Kind::call(word)),
            _ => self.cursor.expected("`=` or `()`"),
        }
    }

    fn assignment(&mut self, target: &str, operator: Token) -> Read<Kind> {
        self.cursor.advance();
        let (start, mut value) = (self.cursor.start(), self.term()?);
        if matches!(&value, Term::Sum(parts) if matches!(&parts[..], [(Sign::Plus, left), (Sign::Minus, _)] if left.is_draw()))
        {
            return self.cursor.fail(start, Cause::SubtractionFromDraw);
        }
        value.rewrite(&mut |part| {
            if *part == Term::Arbitrary {
                *part = Term::Apply(Function::Any, Vec::new());
            }
        });
        let value = match operator {
            Token::Symbol("+=") => Term::name(target).followed_by(Sign::Plus, value),
            Token::Symbol("-=") => Term::name(target).followed_by(Sign::Minus, value),
            _ => value,
        };
        Ok(Kind::Assign(target.into(), value))
    }
}

fn has_choice(term: &Term) -> bool {
    term.subterms().any(|part| *part == Term::Arbitrary)
}

fn is_assignment(token: Token) -> bool {
    matches!(token, Token::Symbol("=" | ":=" | "+=" | "-="))
}

/// The probability of the first of two branches with these weights.
fn chance(first: &Term, second: &Term) -> Result<BigRational, Cause> {
    let (first, second) = (first.constant(Arithmetic::Integer)?, second.constant(Arithmetic::Integer)?);
    let whole = &first + &second;
    if first.is_negative() || second.is_negative() || whole.is_zero() { Err(Cause::Weights) } else { Ok(first / whole) }
}
