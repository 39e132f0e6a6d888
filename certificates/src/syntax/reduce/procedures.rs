//! Reducing procedures and calls. Arguments and results pass through reserved globals.

use super::{Reduced, Reducer, read};
use crate::syntax::tree::{Definition, Drawing, Hidden, Receiver};
use crate::syntax::{Expr, Place, Procedure, ProcedureId, Span, Variable};

impl<'t> Reducer<'t> {
    pub(super) fn procedure(&mut self, definition: &'t Definition) -> Reduced<Procedure> {
        let span = &definition.body.span;
        let at_start = span.start..span.start;
        let outer = self.procedure.replace(&definition.name);
        let mut locals = definition.locals.clone();
        locals.extend(definition.hidden.iter().map(|&variable| (self.hidden(variable), at_start.clone())));
        let mut parts: Vec<_> = locals.iter().map(|(local, span)| self.set(span, local, 0)).collect();
        for (number, (local, span)) in locals[..definition.arity].iter().enumerate() {
            parts.push(self.assign(span, local, read(&Variable::argument(number))));
        }
        parts.extend(self.statements(&definition.body.statements.iter().collect::<Vec<_>>())?);
        if definition.hidden.contains(&Hidden::Value) {
            parts.push(self.assign(&(span.end..span.end), &Variable::result(), read(&self.hidden(Hidden::Value))));
        }
        self.procedure = outer;
        let mut locals: Vec<_> = locals.into_iter().map(|(local, _)| local).collect();
        locals.sort();
        Ok(Procedure { name: definition.name.clone(), locals, body: self.body(span, parts) })
    }

    pub(super) fn return_statement(&mut self, span: &Span, value: Option<&Drawing<Expr>>) -> Reduced<Vec<Place>> {
        let mut parts = match value {
            Some(value) => self.assignment(span, &self.hidden(Hidden::Value), value)?,
            None => Vec::new(),
        };
        parts.push(self.set(span, &self.hidden(Hidden::Returned), 1));
        Ok(parts)
    }

    pub(super) fn call(
        &mut self,
        span: &Span,
        receiver: &Receiver,
        callee: ProcedureId,
        arguments: &Drawing<Vec<Expr>>,
    ) -> Reduced<Vec<Place>> {
        let mut parts = self.prelude(span, &arguments.draws, &arguments.value)?;
        for (number, value) in arguments.value.iter().enumerate() {
            parts.push(self.assign(span, &Variable::argument(number), value.clone()));
        }
        parts.push(self.entered(span, callee)?);
        // A callee that returns no value leaves in `@result` what some other call put there.
        let has_result = self.tree.procedures[callee.0].hidden.contains(&Hidden::Value);
        let value = if has_result { read(&Variable::result()) } else { Expr::integer(0) };
        match receiver {
            Receiver::Nothing => {}
            Receiver::Variable(target) => parts.push(self.assign(span, target, value)),
            Receiver::Caller => parts.extend(self.return_statement(span, Some(&Drawing { value, draws: Vec::new() }))?),
        }
        Ok(parts)
    }
}
