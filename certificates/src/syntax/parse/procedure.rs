//! Parsing the top level of a program: its procedures, and the calls between them.

use super::cursor::{Grammar, Parsed, Parser};
use super::function::{irrational, is_built_in, unknown_function};
use super::lexer::{Comments, Token};
use crate::limits::Budget;
use crate::syntax::tree::{Array, Block, Declarations, Definition, Form, Hidden, Receiver, Statement, Tree};
use crate::syntax::{Expr, Problem, ProcedureId, Span, Valuation, Variable};
use num_traits::Zero;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct ProgramParser<'t> {
    pub text: Parser<'t>,
    /// How many loops enclose the position.
    pub loops: usize,
    /// What the procedure that is being read needs for `break` and `return`; `None` outside procedures.
    pub hidden: Option<BTreeSet<Hidden>>,
    /// The name of the procedure that is being read, and the locals that its statements declare.
    pub procedure: Option<&'t str>,
    pub late_locals: Vec<(Variable, Span)>,
    numbers: BTreeMap<&'t str, ProcedureId>,
    /// Each procedure, or the error to report if its definition never comes.
    procedures: Vec<Parsed<Definition>>,
    /// Each call's callee, its number of arguments, and where it stands.
    calls: Vec<(ProcedureId, usize, Span)>,
}

/// The text's tree for the stores with these values, and the work that is left for reducing it.
pub(in crate::syntax) fn program(text: &str, values: &Valuation) -> Parsed<(Tree, Budget)> {
    let mut text = Parser::with(text, Comments::Allowed, Grammar::Rational)?;
    let declarations = text.declarations()?;
    let (fixed, assigned): (Valuation, Valuation) =
        values.clone().into_iter().partition(|(x, _)| text.declared.parameters.contains(x));
    text.fixed = fixed;
    let assignment = |(x, value)| Statement::new(0..0, Form::set(x, value));
    let pairs = (0..).map(|index| (text.ahead(index), text.ahead(index + 1))).take_while(|pair| pair.0 != Token::End);
    text.defined = pairs
        .filter_map(|pair| if let (Token::Symbol("proc"), Token::Name(name)) = pair { Some(name) } else { None })
        .collect();
    let mut parser = ProgramParser {
        text,
        loops: 0,
        procedure: None,
        late_locals: Vec::new(),
        hidden: None,
        numbers: BTreeMap::new(),
        procedures: Vec::new(),
        calls: Vec::new(),
    };
    let statements = assigned.into_iter().map(assignment).chain(parser.top_level(&declarations)?).collect();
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
    let Parser { declared, budget, .. } = parser.text;
    Ok((Tree { declared, procedures, main }, budget))
}

/// Sets every cell to 0, after the `assume`s that say which initial stores the program is for.
fn clear_cells(statements: &mut Vec<Statement>, declared: &Declarations) {
    let is_on_inputs = |statement: &&Statement| {
        let Form::Assume(assumed) = &statement.form else { return false };
        let mut read = assumed.value.operands().into_iter().flat_map(Expr::variables);
        assumed.draws.is_empty() && !read.any(|variable| variable.is_cell())
    };
    let first = statements.iter().take_while(is_on_inputs).count();
    let cells = declared.arrays.values().flat_map(|array| array.indices.clone().map(move |index| (array, index)));
    let clear =
        |(array, index): (&Array, i32)| Statement::new(array.span.clone(), Form::set(array.cell(index), Zero::zero()));
    statements.splice(first..first, cells.map(clear));
}

impl<'t> ProgramParser<'t> {
    /// Passes over the declarations, which have these extents.
    fn top_level(&mut self, declarations: &BTreeMap<usize, usize>) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.text.peek() != Token::End {
            if self.text.eat("proc") {
                self.procedure()?;
            } else if let Some(end) = declarations.get(&self.text.next) {
                self.text.next = *end;
            } else {
                statements.push(self.statement()?);
            }
            self.separator(Token::End)?;
        }
        clear_cells(&mut statements, &self.text.declared);
        Ok(statements)
    }

    /// Whether a `var` comes next that gives none of its names a value.
    fn is_plain_var(&self) -> bool {
        let last_name = (1..).step_by(2).find(|skipped| self.text.ahead(skipped + 1) != Token::Symbol(","));
        self.text.peek() == Token::Symbol("var")
            && last_name.is_some_and(|last| self.text.ahead(last + 1) != Token::Symbol(":="))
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
        while self.is_plain_var() {
            self.text.advance();
            locals.push(local(&mut self.text, name)?);
            while self.text.eat(",") {
                locals.push(local(&mut self.text, name)?);
            }
            if self.text.peek() != Token::Symbol("}") {
                self.text.expect(";")?;
            }
        }
        self.hidden = Some(BTreeSet::new());
        self.text.seen.iter_mut().for_each(BTreeSet::clear);
        self.procedure = Some(name);
        let body = self.rest_of_block(start)?;
        self.procedure = None;
        locals.append(&mut self.late_locals);
        let hidden = self.hidden.take().unwrap_or_default();
        self.text.locals.clear();
        self.procedures[number.0] = Ok(Definition { name: name.into(), arity, locals, hint, body, hidden });
        Ok(())
    }

    /// Whether a call comes next, where an expression could too.
    pub fn is_call(&self) -> bool {
        matches!((self.text.peek(), self.text.ahead(1)), (Token::Name(name), Token::Symbol("(")) if !is_built_in(name) && !self.text.is_draw(name))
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
    let local = Variable::local(procedure, name);
    if text.locals.insert(name, local.clone()).is_some() {
        return text.fail(start, Problem::Duplicate(name.into()));
    }
    Ok((local, text.since(start)))
}
