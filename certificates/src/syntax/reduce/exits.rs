//! Reducing `break` and `return`: what follows them moves into another branch, or tests a flag.

use super::statements::Branch;
use super::{Reduced, Reducer, read};
use crate::limits::{Limit, NESTING};
use crate::syntax::tree::{Drawing, Exits, Form, Hidden, Statement};
use crate::syntax::{Command, Comparison, Condition, Expr, Place, Problem, Span, Variable};

/// The branch, first or second, that alone can lead to the next statement.
fn only_way_on(statement: &Statement) -> Option<usize> {
    let (Form::If { then: first, otherwise: second, .. }
    | Form::Random(_, first, second)
    | Form::Demonic(first, second)) = &statement.form
    else {
        return None;
    };
    match (first.exits().always, second.exits().always) {
        (true, _) => Some(1),
        (false, true) => Some(0),
        (false, false) => None,
    }
}

fn all_of(mut conditions: Vec<Condition>) -> Condition {
    if conditions.len() == 1 { conditions.remove(0) } else { Condition::And(conditions) }
}

impl Reducer<'_> {
    pub(super) fn hidden(&self, variable: Hidden) -> Variable {
        let name = match variable {
            Hidden::Break => "@break",
            Hidden::Returned => "@returned",
            Hidden::Value => "@value",
        };
        match self.procedure {
            Some(procedure) => Variable::new(&format!("{procedure}.{name}")),
            None => Variable::new(name),
        }
    }

    /// For each flag that these exits can set, the condition that it is not set.
    fn not_left(&self, exits: Exits) -> Vec<Condition> {
        let flags = [(exits.breaks, Hidden::Break), (exits.returns, Hidden::Returned)];
        let unset = |flag| read(&self.hidden(flag)).is(Comparison::AtMost, Expr::integer(0));
        flags.into_iter().filter(|(can_be_set, _)| *can_be_set).map(|(_, flag)| unset(flag)).collect()
    }

    /// Reduces what the text has in a row, but the core commands nest. This bounds the stack.
    pub(super) fn deeper<T>(&mut self, span: &Span, reduce: impl FnOnce(&mut Self) -> Reduced<T>) -> Reduced<T> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err(Problem::Limit(Limit::Nesting).at(span.clone()));
        }
        let reduced = reduce(self);
        self.depth -= 1;
        reduced
    }

    /// The commands of statements in a row.
    pub(super) fn statements(&mut self, statements: &[&Statement]) -> Reduced<Vec<Place>> {
        let mut parts = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let rest = &statements[index + 1..];
            if (statement.exits.breaks || statement.exits.returns) && !rest.is_empty() {
                parts.extend(self.deeper(&statement.span, |reducer| reducer.leaving(statement, rest))?);
                break;
            }
            parts.extend(self.statement(statement, [&[], &[]])?);
        }
        Ok(parts)
    }

    /// A statement that can leave its block, and the statements that run if it does not.
    fn leaving(&mut self, statement: &Statement, rest: &[&Statement]) -> Reduced<Vec<Place>> {
        if let Some(branch) = only_way_on(statement) {
            let mut added: [&[&Statement]; 2] = [&[], &[]];
            added[branch] = rest;
            return self.statement(statement, added);
        }
        let span = &statement.span;
        let mut parts = self.statement(statement, [&[], &[]])?;
        let rest = self.statements(rest)?;
        let then = self.group(span, rest);
        let otherwise = self.add(span, Command::Skip);
        let guard = all_of(self.not_left(statement.exits));
        parts.push(self.add(span, Command::If { guard, then, otherwise }));
        Ok(parts)
    }

    pub(super) fn while_loop(
        &mut self,
        span: &Span,
        assumed: Option<&Condition>,
        guard: &Drawing<Condition>,
        hint: &Option<Expr>,
        body: Branch,
    ) -> Reduced<Vec<Place>> {
        let draws = !guard.draws.is_empty();
        let mut exits = body.0.exits();
        exits.breaks |= draws;
        let flag = self.hidden(Hidden::Break);
        let mut parts = Vec::from_iter(exits.breaks.then(|| self.set(span, &flag, 0)));
        let mut going_on = self.not_left(exits);
        let assumed = match assumed {
            None => Condition::Constant(true),
            Some(assumed) if going_on.is_empty() => assumed.clone(),
            Some(assumed) => Condition::Or(vec![Condition::Not(all_of(going_on.clone()).into()), assumed.clone()]),
        };
        let body = if draws {
            self.drawn_round(span, guard, body)?
        } else {
            going_on.push(guard.value.clone());
            self.block(body)?
        };
        parts.push(self.add(span, Command::While { assumed, guard: all_of(going_on), hint: hint.clone(), body }));
        // An enclosing loop tests the same flag, and is not left.
        parts.extend(exits.breaks.then(|| self.set(span, &flag, 0)));
        Ok(parts)
    }

    /// `if (φ) { C } else { break }`, so that the draws in φ are made afresh in each round.
    fn drawn_round(&mut self, span: &Span, guard: &Drawing<Condition>, body: Branch) -> Reduced<Place> {
        let mut parts = self.prelude_of_test(span, &guard.draws, &guard.value)?;
        let then = self.block(body)?;
        let otherwise = self.set(span, &self.hidden(Hidden::Break), 1);
        parts.push(self.add(span, Command::If { guard: guard.value.clone(), then, otherwise }));
        Ok(self.group(span, parts))
    }
}
