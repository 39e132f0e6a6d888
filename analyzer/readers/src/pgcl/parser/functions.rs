//! Parsing `fun f := { nat a; …; return e }` and its calls.

use super::Parser;
use crate::error::{Cause, Read};
use crate::term::Term;
use crate::text::{Syntax, Token};
use crate::tree::{Block, Call, Kind, Procedure, Receiver};
use tickproof_certificate::syntax::Problem;

/// Whether `.pw` reads the term as `.pgcl` does.
fn is_plain(term: &Term) -> bool {
    matches!(term, Term::Name(_) | Term::Number(_))
}

impl Parser<'_> {
    /// What follows `fun`. Its variables are the procedure's arguments.
    pub(super) fn function(&mut self) -> Read<()> {
        let (start, name) = (self.cursor.start(), self.new_name()?);
        self.cursor.expect(":=")?;
        self.cursor.expect("{")?;
        let mut arguments: Vec<String> = Vec::new();
        while let (Token::Name(sort @ ("nat" | "bool" | "real")), Token::Name(variable)) =
            (self.cursor.peek(), self.cursor.peek_second())
        {
            if sort != "nat" {
                return self.cursor.refuse(Cause::Unsupported("a variable of a function that is no `nat`"));
            }
            self.cursor.advance();
            if self.constants.contains_key(variable) || arguments.iter().any(|other| other == variable) {
                return self.cursor.refuse(Problem::Duplicate(variable.into()));
            }
            arguments.push(self.cursor.name()?.into());
        }
        // It is known from here on, so that it can call itself.
        let index = self.functions.len();
        self.functions.push(Procedure {
            name: name.into(),
            span: 0..0,
            arguments,
            locals: Vec::new(),
            hint: None,
            body: Vec::new(),
        });
        let mut body = self.statements(|token| matches!(token, Token::Name("return") | Token::Symbol("}")))?;
        let return_start = self.cursor.start();
        if !self.cursor.eat_word("return") {
            return self.cursor.expected("`return`, with which a function ends");
        }
        let result = self.term()?;
        let result = self.operand(result, "result", return_start, &mut body);
        body.push(Kind::Return(Some(result)).at(&self.cursor.since(return_start)));
        self.cursor.expect("}")?;
        self.functions[index].span = self.cursor.since(start);
        self.functions[index].body = body;
        Ok(())
    }

    pub(super) fn function_named(&self, name: &str) -> Option<&Procedure> {
        self.functions.iter().find(|function| function.name == name)
    }

    /// What follows `target :=`. Arguments go by position or as `a := e`; the others are 0.
    pub(super) fn call(&mut self, start: usize, target: &str) -> Read<Block> {
        let callee = self.cursor.name()?;
        let variables = self.function_named(callee).map(|function| function.arguments.clone()).unwrap_or_default();
        let (mut block, mut given, mut count) = (Block::new(), vec![None; variables.len()], 0);
        self.cursor.expect("(")?;
        while !self.cursor.eat(")") {
            if count > 0 {
                self.cursor.expect(",")?;
            }
            let (argument_start, mut position) = (self.cursor.start(), count);
            if let (Token::Name(name), Token::Symbol(":=")) = (self.cursor.peek(), self.cursor.peek_second()) {
                position = variables.iter().position(|variable| variable == name).unwrap_or(variables.len());
                self.cursor.advance();
                self.cursor.advance();
            }
            let value = self.term()?;
            let Some(slot @ None) = given.get_mut(position) else {
                let wanted = format!("at most one value for each variable of `{callee}`: {}", variables.join(", "));
                return self.cursor.fail(argument_start, Cause::expected(&wanted));
            };
            *slot = Some(self.operand(value, "argument", argument_start, &mut block));
            count += 1;
        }
        let arguments = given.into_iter().map(|value| value.unwrap_or(Term::integer(0))).collect();
        let call = Call { callee: callee.into(), arguments, receiver: Receiver::Variable(target.into()) };
        block.push(Kind::Call(call).at(&self.cursor.since(start)));
        Ok(block)
    }

    /// The value, put into a variable first unless it is plain: assignments know how subtraction stops.
    fn operand(&mut self, value: Term, stem: &str, start: usize, block: &mut Block) -> Term {
        if is_plain(&value) {
            return value;
        }
        let holder = self.names.fresh(stem);
        block.push(Kind::Assign(holder.clone(), value).at(&self.cursor.since(start)));
        Term::Name(holder)
    }
}
