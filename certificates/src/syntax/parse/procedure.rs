//! Parsing the top level of a program: its parameters, its procedures and the calls between them.

use super::cursor::{Grammar, Parsed, Parser};
use super::function::{irrational, is_built_in, unknown_function};
use super::lexer::{Comments, Token};
use crate::limits::Budget;
use crate::syntax::tree::{Block, Definition, Drawing, Form, Hidden, Receiver, Statement, Tree};
use crate::syntax::{Expr, Problem, ProcedureId, Span, Valuation, Variable};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct ProgramParser<'t> {
    pub text: Parser<'t>,
    /// How many loops enclose the position.
    pub loops: usize,
    /// What the procedure that is being read needs for `break` and `return`; `None` outside procedures.
    pub hidden: Option<BTreeSet<Hidden>>,
    numbers: BTreeMap<&'t str, ProcedureId>,
    /// Each procedure, or the error to report if its definition never comes.
    procedures: Vec<Parsed<Definition>>,
    /// Each call's callee, its number of arguments, and where it stands.
    calls: Vec<(ProcedureId, usize, Span)>,
}

/// The text's tree for the stores with these values, and the work that is left for reducing it.
pub(in crate::syntax) fn program(text: &str, values: &Valuation) -> Parsed<(Tree, Budget)> {
    let mut text = Parser::with(text, Comments::Allowed, Grammar::Rational)?;
    text.parameters = parameters(&text);
    let (fixed, assigned): (Valuation, Valuation) =
        values.clone().into_iter().partition(|(x, _)| text.parameters.contains(x));
    text.fixed = fixed;
    let assignment =
        |(x, value)| Statement::new(0..0, Form::Assign(x, Drawing { value: Expr::Number(value), draws: Vec::new() }));
    let mut parser = ProgramParser {
        text,
        loops: 0,
        hidden: None,
        numbers: BTreeMap::new(),
        procedures: Vec::new(),
        calls: Vec::new(),
    };
    let statements = assigned.into_iter().map(assignment).chain(parser.top_level()?).collect();
    let main = Block { span: parser.text.since(0), statements };
    let procedures: Vec<Definition> = parser.procedures.into_iter().collect::<Parsed<_>>()?;
    for (callee, given, span) in parser.calls {
        let Definition { name, arity, .. } = &procedures[callee.0];
        if given != *arity {
            return Err(Problem::Arity { name: name.clone(), expected: *arity, given }.at(span));
        }
    }
    // Otherwise `y := abs(x)` would look like a call, and not pay for one.
    let can_be_taken_for = |procedure: &&Definition| match procedure.arity {
        0 => procedure.name == "any" && parser.text.has_open_pick,
        _ => is_built_in(&procedure.name),
    };
    if let Some(hidden) = procedures.iter().find(can_be_taken_for) {
        let start = hidden.body.span.start;
        return Err(Problem::BuiltIn(hidden.name.clone()).at(start..start + hidden.name.len()));
    }
    let Parser { parameters, budget, .. } = parser.text;
    Ok((Tree { parameters, procedures, main }, budget))
}

/// The names of all `param` lines. They are found ahead, since a parameter is one throughout the text.
fn parameters(text: &Parser) -> BTreeSet<Variable> {
    let mut parameters = BTreeSet::new();
    let mut index = 0;
    while text.ahead(index) != Token::End {
        let starts_statement = index == 0 || matches!(text.ahead(index - 1), Token::Symbol(";" | "}"));
        let mut listing = starts_statement && text.ahead(index) == Token::Name("param");
        while listing && let Token::Name(name) = text.ahead(index + 1) {
            parameters.insert(Variable::new(name));
            listing = text.ahead(index + 2) == Token::Symbol(",");
            index += if listing { 2 } else { 1 };
        }
        index += 1;
    }
    parameters
}

impl<'t> ProgramParser<'t> {
    fn top_level(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        let mut declared = BTreeSet::new();
        while self.text.peek() != Token::End {
            if self.text.eat("proc") {
                self.procedure()?;
            } else if self.is_keyword_before_name("param") {
                self.parameter_line(&mut declared)?;
            } else {
                statements.push(self.statement()?);
            }
            self.separator(Token::End)?;
        }
        Ok(statements)
    }

    fn parameter_line(&mut self, declared: &mut BTreeSet<&'t str>) -> Parsed<()> {
        self.text.advance();
        loop {
            let start = self.text.start();
            let name = self.text.name()?;
            if !declared.insert(name) {
                return self.text.fail(start, Problem::Duplicate(name.into()));
            }
            if !self.text.eat(",") {
                return Ok(());
            }
        }
    }

    fn number_of(&mut self, start: usize, name: &'t str) -> ProcedureId {
        *self.numbers.entry(name).or_insert_with(|| {
            let problem = irrational(name).unwrap_or(Problem::UnknownProcedure(name.into()));
            self.procedures.push(self.text.fail(start, problem));
            ProcedureId(self.procedures.len() - 1)
        })
    }

    fn procedure(&mut self) -> Parsed<()> {
        let start = self.text.start();
        let name = self.text.name()?;
        let number = self.number_of(start, name);
        if self.procedures[number.0].is_ok() {
            return self.text.fail(start, Problem::Duplicate(name.into()));
        }
        self.text.expect("(")?;
        let mut locals = self.text.list(|text| local(text, name))?;
        let arity = locals.len();
        let hint = self.hint()?;
        self.text.expect("{")?;
        while self.text.eat("var") {
            locals.push(local(&mut self.text, name)?);
            while self.text.eat(",") {
                locals.push(local(&mut self.text, name)?);
            }
            if self.text.peek() != Token::Symbol("}") {
                self.text.expect(";")?;
            }
        }
        self.hidden = Some(BTreeSet::new());
        let body = self.rest_of_block(start)?;
        let hidden = self.hidden.take().unwrap_or_default();
        self.text.locals.clear();
        self.procedures[number.0] = Ok(Definition { name: name.into(), arity, locals, hint, body, hidden });
        Ok(())
    }

    /// Whether a call comes next, where an expression could too.
    pub fn is_call(&self) -> bool {
        matches!((self.text.peek(), self.text.ahead(1)), (Token::Name(name), Token::Symbol("(")) if !is_built_in(name))
    }

    pub fn call(&mut self, receiver: Receiver) -> Parsed<Form> {
        let start = self.text.start();
        let name = self.text.name()?;
        self.text.expect("(")?;
        let arguments = self.text.drawing(Grammar::Integer, |text| text.list(Parser::expression))?;
        let goes_on =
            matches!(self.text.peek(), Token::Symbol("+" | "-" | "*" | "/" | "%" | "^") | Token::Name("div" | "mod"));
        if goes_on && !matches!(receiver, Receiver::Nothing) {
            return self.text.fail(start, unknown_function(name));
        }
        let callee = self.number_of(start, name);
        self.calls.push((callee, arguments.value.len(), self.text.since(start)));
        Ok(Form::Call { receiver, callee, arguments })
    }
}

/// Reads the name of a local of `procedure`, and brings it into scope.
fn local(text: &mut Parser, procedure: &str) -> Parsed<(Variable, Span)> {
    let start = text.start();
    let name = text.name()?;
    let local = Variable::new(&format!("{procedure}.{name}"));
    if text.locals.insert(name, local.clone()).is_some() {
        return text.fail(start, Problem::Duplicate(name.into()));
    }
    Ok((local, text.since(start)))
}
