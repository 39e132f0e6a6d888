//! From a tree to core commands: section 2 of the specification.

mod cells;
mod draws;
mod exits;
mod in_place;
mod procedures;
mod statements;

use super::tree::Tree;
use super::{
    Command, Condition, Expr, FaultKind, Hazard, Place, Problem, Procedure, Program, Span, SyntaxError, Variable,
};
use crate::limits::Budget;
use std::sync::Arc;

type Reduced<T> = Result<T, SyntaxError>;

/// What becomes of the calls that main makes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Calls {
    Kept,
    /// Each is replaced by the callee's body, and so are the calls in that.
    InPlace,
}

struct Reducer<'t> {
    tree: &'t Tree,
    program: Program,
    /// The procedure whose body is being reduced.
    procedure: Option<&'t str>,
    calls: Calls,
    /// From the outermost in.
    running: Vec<in_place::Running>,
    /// How many levels enclose the position that the parser has not counted.
    depth: usize,
    /// For the expressions that must be written more than once.
    budget: Budget,
}

pub(super) fn program(tree: Tree, budget: Budget, calls: Calls) -> Reduced<Program> {
    let tree = Arc::new(tree);
    let program = Program::without_commands(tree.clone(), tree.declared.rational.clone());
    let mut reducer = Reducer { tree: &tree, program, procedure: None, calls, running: Vec::new(), depth: 0, budget };
    let mut procedures: Vec<(usize, Procedure)> = Vec::new();
    let mut definitions: Vec<_> = tree.procedures.iter().enumerate().collect();
    definitions.sort_by_key(|(_, definition)| definition.body.span.start);
    // Places follow the text, in which procedures may stand between main's statements.
    let mut statements = tree.main.statements.iter().peekable();
    let mut parts = Vec::new();
    for (number, definition) in definitions {
        while let Some(statement) = statements.next_if(|next| next.span.start < definition.body.span.start) {
            parts.extend(reducer.statements(&[statement])?);
        }
        procedures.push((number, reducer.procedure(definition)?));
    }
    parts.extend(reducer.statements(&statements.collect::<Vec<_>>())?);
    reducer.body(&tree.main.span, parts);
    procedures.sort_by_key(|(number, _)| *number);
    reducer.program.procedures = procedures.into_iter().map(|(_, procedure)| procedure).collect();
    Ok(reducer.program)
}

fn read(variable: &Variable) -> Expr {
    Expr::Variable(variable.clone())
}

impl Reducer<'_> {
    fn add(&mut self, span: &Span, command: Command) -> Place {
        self.program.add(span, command)
    }

    fn assign(&mut self, span: &Span, target: &Variable, value: Expr) -> Place {
        self.add(span, Command::Assign(target.clone(), value))
    }

    fn set(&mut self, span: &Span, target: &Variable, value: u8) -> Place {
        self.assign(span, target, Expr::integer(value))
    }

    fn increase(&mut self, span: &Span, target: &Variable, change: Expr) -> Place {
        self.assign(span, target, read(target).plus(change))
    }

    /// The commands as one, with no sequence around a single command.
    fn group(&mut self, span: &Span, parts: Vec<Place>) -> Place {
        match parts[..] {
            [] => self.add(span, Command::Skip),
            [only] => only,
            _ => self.add(span, Command::Sequence(parts)),
        }
    }

    /// The body of a procedure or the program is always a sequence, so that its end is no loop head.
    fn body(&mut self, span: &Span, mut parts: Vec<Place>) -> Place {
        if parts.is_empty() {
            parts.push(self.add(span, Command::Skip));
        }
        self.add(span, Command::Sequence(parts))
    }

    /// Notes that a run faults at this command unless `safe` holds.
    fn hazard(&mut self, place: Place, kind: FaultKind, safe: Condition) -> Place {
        let is_constant = safe.operands().into_iter().all(Expr::is_constant);
        if !is_constant || safe.evaluate(&Default::default(), &mut self.budget) != Ok(true) {
            self.program.hazards.insert(place, Hazard { kind, safe });
        }
        place
    }

    /// An `assume` whose failure is a fault.
    fn assumed_safe(&mut self, span: &Span, kind: FaultKind, safe: Condition) -> Place {
        let place = self.add(span, Command::Assume(safe.clone()));
        self.hazard(place, kind, safe)
    }

    /// Pays for copies of this size.
    fn pay(&mut self, span: &Span, size: usize) -> Reduced<()> {
        self.budget.spend(size).map_err(|limit| Problem::Limit(limit).at(span.clone()))
    }
}
