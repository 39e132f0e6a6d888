//! Parsing statements.

use super::cursor::{Grammar, Parsed, Parser};
use super::lexer::Token;
use super::procedure::ProgramParser;
use crate::syntax::tree::{Block, Counting, Drawing, Form, Hidden, Receiver, Statement, Target};
use crate::syntax::{Condition, Expr, Problem};

impl<'t> ProgramParser<'t> {
    /// Reads the `;` after a statement, where one is needed before `close`.
    pub fn separator(&mut self, close: Token) -> Parsed<()> {
        let separated = self.text.eat(";") || self.text.just_read("}");
        let closed = [close, Token::End].contains(&self.text.peek());
        if separated || closed { Ok(()) } else { self.text.expected("`;`") }
    }

    fn block(&mut self) -> Parsed<Block> {
        let start = self.text.start();
        self.text.expect("{")?;
        self.rest_of_block(start)
    }

    /// The statements up to and including `}`.
    pub fn rest_of_block(&mut self, start: usize) -> Parsed<Block> {
        let mut statements = Vec::new();
        while !self.text.eat("}") {
            if self.text.peek() == Token::End {
                return self.text.expected("`}`");
            }
            statements.push(self.statement()?);
            self.separator(Token::Symbol("}"))?;
        }
        Ok(Block { span: self.text.since(start), statements })
    }

    pub fn statement(&mut self) -> Parsed<Statement> {
        let start = self.text.start();
        self.text.descend()?;
        let form = match self.text.peek() {
            Token::Symbol("{") => self.choice(),
            Token::Symbol("if") => self.conditional(),
            Token::Symbol("while") => self.while_loop(),
            Token::Name(_) if self.is_keyword_before_name("for") => self.for_loop(),
            Token::Name("repeat") if matches!(self.text.ahead(1), Token::Symbol("{" | "invariant")) => {
                self.repeat_loop()
            }
            Token::Name(_) => self.named_statement(start),
            Token::Symbol(_) | Token::Number(_) | Token::End => self.simple_statement(start),
        }?;
        self.text.ascend();
        Ok(Statement::new(self.text.since(start), form))
    }

    /// Whether `word` and a name come next, so that the word is no variable.
    fn is_keyword_before_name(&self, word: &'static str) -> bool {
        self.text.peek() == Token::Name(word) && matches!(self.text.ahead(1), Token::Name(_))
    }

    fn simple_statement(&mut self, start: usize) -> Parsed<Form> {
        if self.text.eat("skip") {
            Ok(Form::Skip)
        } else if self.text.eat("halt") {
            Ok(Form::Halt)
        } else if self.text.eat("tick") {
            self.parenthesised(Grammar::Rational, Parser::cost).map(Form::Tick)
        } else if self.text.eat("assume") {
            self.parenthesised(Grammar::Rational, Parser::condition).map(Form::Assume)
        } else if let Some(procedure) = self.procedure
            && self.text.eat("var")
        {
            self.locals(start, procedure)
        } else {
            self.text.expected("a command")
        }
    }

    fn named_statement(&mut self, start: usize) -> Parsed<Form> {
        let is_variable = matches!(self.text.ahead(1), Token::Symbol(":=" | "+=" | "-=" | ","));
        let opens = self.text.ahead(1) == Token::Symbol("(");
        let is_procedure = opens && self.text.ahead(2) == Token::Symbol(")");
        let may_be_keyword = !is_variable && !is_procedure;
        if may_be_keyword && self.text.eat_word("break") {
            self.break_statement(start)
        } else if may_be_keyword && self.text.eat_word("return") {
            self.return_statement(start)
        } else if self.text.is_declaration() {
            self.text.advance();
            self.text.fail(start, Problem::Misplaced("a declaration, which belongs outside all braces,"))
        } else if opens && !self.text.defined.contains("charge") && self.text.eat_word("charge") {
            self.parenthesised(Grammar::Rational, Parser::expression).map(Form::Charge)
        } else if opens && !self.text.defined.contains("observe") && self.text.eat_word("observe") {
            self.parenthesised(Grammar::Rational, Parser::condition).map(Form::Observe)
        } else if opens {
            self.call(Receiver::Nothing)
        } else {
            self.assignment(start)
        }
    }

    fn needs(&mut self, variable: Hidden) {
        if let Some(hidden) = &mut self.hidden {
            hidden.insert(variable);
        }
    }

    fn break_statement(&mut self, start: usize) -> Parsed<Form> {
        if self.loops == 0 {
            return self.text.fail(start, Problem::StrayBreak);
        }
        self.needs(Hidden::Break);
        Ok(Form::Break)
    }

    fn return_statement(&mut self, start: usize) -> Parsed<Form> {
        if self.hidden.is_none() {
            return self.text.fail(start, Problem::StrayReturn);
        }
        self.needs(Hidden::Returned);
        if matches!(self.text.peek(), Token::Symbol(";" | "}") | Token::End) {
            return Ok(Form::Return(None));
        }
        self.needs(Hidden::Value);
        if self.is_call() { self.call(Receiver::Caller) } else { Ok(Form::Return(Some(self.value()?))) }
    }

    /// An integer that a statement evaluates.
    fn value(&mut self) -> Parsed<Drawing<Expr>> {
        self.text.drawing(Grammar::Integer, Parser::expression)
    }

    fn assertion(&mut self) -> Parsed<Option<Condition>> {
        self.text.eat("[").then(|| self.text.until(Parser::condition, "]")).transpose()
    }

    fn conditional(&mut self) -> Parsed<Form> {
        self.text.expect("if")?;
        let assumed = self.assertion()?;
        let guard = self.parenthesised(Grammar::Rational, Parser::condition)?;
        let then = self.block()?;
        let otherwise = if !self.text.eat("else") {
            Block { span: then.span.end..then.span.end, statements: Vec::new() }
        } else if self.text.peek() == Token::Symbol("if") {
            alone(self.statement()?)
        } else {
            self.block()?
        };
        Ok(Form::If { assumed, guard, then, otherwise })
    }

    /// A block, or a choice. Choices group to the right.
    fn choice(&mut self) -> Parsed<Form> {
        let left = self.block()?;
        if self.text.eat("[") {
            let chance = self.text.until(Parser::probability, "]")?;
            Ok(Form::Random(chance, left, self.right_branch()?))
        } else if self.text.eat("<>") {
            Ok(Form::Demonic(left, self.right_branch()?))
        } else {
            Ok(Form::Block(left))
        }
    }

    fn right_branch(&mut self) -> Parsed<Block> {
        if self.text.peek() != Token::Symbol("{") {
            return self.text.expected("`{`");
        }
        self.statement().map(alone)
    }

    fn while_loop(&mut self) -> Parsed<Form> {
        self.text.expect("while")?;
        let assumed = self.assertion()?;
        let guard = self.parenthesised(Grammar::Rational, Parser::condition)?;
        let (hint, body) = self.hint_and_body(&guard)?;
        Ok(Form::While { assumed, guard, hint, body })
    }

    fn for_loop(&mut self) -> Parsed<Form> {
        self.text.advance();
        let Target::Variable(counter) = self.text.target()? else {
            return self.text.expected("a variable as the counter");
        };
        self.text.expect(":=")?;
        let first = self.value()?;
        let counting = if self.text.eat_word("downto") {
            Counting::Down
        } else if self.text.eat_word("to") {
            Counting::Up
        } else {
            return self.text.expected("`to`, as in `for i := 1 to n`");
        };
        let last = self.value()?;
        let (hint, body) = self.hint_and_body(&last)?;
        Ok(Form::For { counter, counting, first, last, hint, body })
    }

    /// `repeat { C } until (φ)` is read as `while (true) { C; if (φ) { break } }`.
    fn repeat_loop(&mut self) -> Parsed<Form> {
        self.text.advance();
        self.needs(Hidden::Break);
        let always = Drawing { value: Condition::Constant(true), draws: Vec::new() };
        let (hint, mut body) = self.hint_and_body(&always)?;
        let start = self.text.start();
        if !self.text.eat_word("until") {
            return self.text.expected("`until`, as in `repeat { … } until (x == 0)`");
        }
        let guard = self.parenthesised(Grammar::Rational, Parser::condition)?;
        let span = self.text.since(start);
        let then = alone(Statement::new(span.clone(), Form::Break));
        let otherwise = Block { span: span.end..span.end, statements: Vec::new() };
        body.statements.push(Statement::new(span, Form::If { assumed: None, guard, then, otherwise }));
        Ok(Form::While { assumed: None, guard: always, hint, body })
    }

    pub fn hint(&mut self) -> Parsed<Option<Expr>> {
        self.text.eat("invariant").then(|| self.text.under(Grammar::Rational, Parser::expression)).transpose()
    }

    /// The rest of a loop whose guard evaluates `tested`.
    fn hint_and_body<T>(&mut self, tested: &Drawing<T>) -> Parsed<(Option<Expr>, Block)> {
        if !tested.draws.is_empty() {
            self.needs(Hidden::Break);
        }
        let hint = self.hint()?;
        self.loops += 1;
        let body = self.block()?;
        self.loops -= 1;
        Ok((hint, body))
    }

    /// The operand of `tick`, `assume`, `if` or `while`.
    fn parenthesised<T>(&mut self, grammar: Grammar, read: fn(&mut Parser<'t>) -> Parsed<T>) -> Parsed<Drawing<T>> {
        self.text.expect("(")?;
        let operand = self.text.drawing(grammar, read)?;
        self.text.expect(")")?;
        Ok(operand)
    }
}

/// The block of just this statement.
fn alone(statement: Statement) -> Block {
    if let Form::Block(block) = statement.form {
        return block;
    }
    Block { span: statement.span.clone(), statements: vec![statement] }
}
