//! Putting procedures in the place of main's calls, so that a table can list their states. Recursion in tail position
//! becomes a loop.

use super::{Calls, Reduced, Reducer, read};
use crate::syntax::tree::{Block, Definition, Form, Hidden, Receiver};
use crate::syntax::{Command, Comparison, Condition, Expr, Place, ProcedureId, Span, Variable};

/// A procedure whose body stands in place around the position.
pub(super) struct Running {
    procedure: ProcedureId,
    /// Whether its caller ends when it does, and with its result.
    is_tail_called: bool,
    tail_calls: Vec<Span>,
    repeats: bool,
}

fn has_value(definition: &Definition) -> bool {
    definition.hidden.contains(&Hidden::Value)
}

impl Reducer<'_> {
    /// The call, or what stands in its place. No caller reads the callee's locals, as none of them is that procedure.
    pub(super) fn entered(&mut self, span: &Span, callee: ProcedureId) -> Reduced<Place> {
        let definition = &self.tree.procedures[callee.0];
        let again = Variable::new(&format!("{}.@again", definition.name));
        let is_tail_called = self.running.last().is_some_and(|caller| caller.tail_calls.contains(span));
        let is_in_main = self.procedure.is_none() || !self.running.is_empty();
        let running = self.running.iter().position(|running| running.procedure == callee);
        match running {
            Some(index) if is_tail_called && self.running[index + 1..].iter().all(|inner| inner.is_tail_called) => {
                self.running[index].repeats = true;
                return Ok(self.set(span, &again, 1));
            }
            None if self.calls == Calls::InPlace && is_in_main => self.pay(span, definition.body.span.len())?,
            _ => return Ok(self.add(span, Command::Call(callee))),
        }
        let tail_calls = self.tail_calls(definition, &definition.body, true);
        self.running.push(Running { procedure: callee, is_tail_called, tail_calls, repeats: false });
        let body = self.deeper(span, |reducer| reducer.procedure(definition))?.body;
        if !self.running.pop().is_some_and(|running| running.repeats) {
            return Ok(body);
        }
        let span = &definition.body.span;
        let round = vec![self.set(span, &again, 0), body];
        let body = self.group(span, round);
        let guard = read(&again).is(Comparison::AtLeast, Expr::integer(1));
        let mut parts = vec![self.set(span, &Variable::result(), 0), self.set(span, &again, 1)];
        parts.push(self.add(span, Command::While { assumed: Condition::Constant(true), guard, hint: None, body }));
        Ok(self.group(span, parts))
    }

    /// The calls in a block after which the procedure only hands on their result. `is_last` says that it ends with the block.
    fn tail_calls(&self, caller: &Definition, block: &Block, is_last: bool) -> Vec<Span> {
        let mut calls = Vec::new();
        for (index, statement) in block.statements.iter().enumerate() {
            let next = block.statements.get(index + 1);
            let is_last = next.map_or(is_last, |next| matches!(next.form, Form::Return(None)));
            if let Form::Call { receiver, callee, .. } = &statement.form {
                let hands_on = match receiver {
                    Receiver::Caller => has_value(&self.tree.procedures[callee.0]),
                    Receiver::Nothing => is_last && !has_value(caller),
                    Receiver::Variable(_) => false,
                };
                calls.extend(hands_on.then(|| statement.span.clone()));
            } else if let Form::If { then: a, otherwise: b, .. } | Form::Random(_, a, b) | Form::Demonic(a, b) =
                &statement.form
            {
                calls.extend([a, b].into_iter().flat_map(|branch| self.tail_calls(caller, branch, is_last)));
            }
        }
        calls
    }
}
