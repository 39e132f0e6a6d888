//! The meaning of a generated program, by following every run under its dialect's own rules.

use super::model::{Draw, FLAG, Name, Program, Statement, Test, Value};
use num_rational::BigRational;
use std::collections::BTreeMap;
use tickproof_certificate::Dialect;

type Variables = BTreeMap<Name, i64>;

#[derive(Clone, Copy)]
pub enum Query<'q> {
    Cost {
        count_iterations: bool,
    },
    /// A constant plus weighted variables, or 0 if that is negative.
    Value(i64, &'q [(Name, i64)]),
}

/// The worst-case expectation, or `None` where there are too many runs or a number is too large.
pub fn expectation(program: &Program, inputs: &Variables, query: Query) -> Option<BigRational> {
    let is_natural = program.dialect == Dialect::Pgcl;
    let as_declared = inputs.values().all(|value| *value >= 0) && inputs[FLAG] <= 1;
    if is_natural && !as_declared {
        return Some(number(0));
    }
    let entry = &program.procedures[0];
    let (locals, globals) = inputs.iter().partition(|(name, _)| entry.locals.contains(name));
    let state = State { is_natural, globals, locals, tasks: Vec::new() }.then(&entry.body);
    Walk { program, query, steps_left: 3_000 }.run(state)
}

fn number(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

#[derive(Clone)]
enum Task<'p> {
    Run(&'p Statement),
    /// Test this loop's guard again. A `break` drops the tasks down to and including this one.
    Repeat(&'p Statement),
    Restore(Variables),
}

#[derive(Clone)]
struct State<'p> {
    is_natural: bool,
    globals: Variables,
    locals: Variables,
    /// The next is the last.
    tasks: Vec<Task<'p>>,
}

impl<'p> State<'p> {
    fn then(mut self, block: &'p [Statement]) -> Self {
        self.tasks.extend(block.iter().rev().map(Task::Run));
        self
    }

    fn get(&self, name: Name) -> i64 {
        self.locals.get(name).or(self.globals.get(name)).copied().unwrap_or(0)
    }

    fn with(mut self, name: Name, value: i64) -> Self {
        if self.locals.contains_key(name) { &mut self.locals } else { &mut self.globals }.insert(name, value);
        self
    }

    fn apply(&self, left: i64, operator: char, right: i64) -> Option<i64> {
        let result = match operator {
            '+' => left + right,
            '*' => left * right,
            _ if self.is_natural => (left - right).max(0),
            _ => left - right,
        };
        (result.abs() < 1 << 30).then_some(result)
    }

    fn value(&self, value: &Value) -> Option<i64> {
        match value {
            Value::Number(number) => Some(*number),
            Value::Variable(name) => Some(self.get(name)),
            Value::Binary(left, operator, right) => self.apply(self.value(left)?, *operator, self.value(right)?),
            Value::Indicator(test) => self.holds(test).map(i64::from),
        }
    }

    fn holds(&self, test: &Test) -> Option<bool> {
        Some(match test {
            Test::Compare(left, comparison, right) => {
                let order = self.value(left)?.cmp(&self.value(right)?);
                match *comparison {
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    "=" => order.is_eq(),
                    "!=" => order.is_ne(),
                    ">=" => order.is_ge(),
                    _ => order.is_gt(),
                }
            }
            Test::Not(inner) => !self.holds(inner)?,
            Test::And(left, right) => self.holds(left)? && self.holds(right)?,
            Test::Or(left, right) => self.holds(left)? || self.holds(right)?,
            Test::Flag => self.get(FLAG) == 1,
        })
    }

    /// The draw's values, with weights.
    fn outcomes(&self, draw: &Draw) -> Option<Vec<(i64, i64)>> {
        let (low, high) = match draw {
            Draw::Bernoulli(a, b) => return Some(vec![(1, *a), (0, b - a)]),
            Draw::Uniform(low, high) => (self.value(low)?, self.value(high)?),
            Draw::Below(count) => (0, self.value(count)? - 1),
        };
        (high - low < 100).then(|| (low..=high).map(|value| (value, 1)).collect())
    }
}

struct Walk<'p, 'q> {
    program: &'p Program,
    query: Query<'q>,
    steps_left: usize,
}

impl<'p> Walk<'p, '_> {
    /// The weighted mean, and 0 over no states at all: an empty range halts.
    fn mean(&mut self, states: Vec<(State<'p>, i64)>) -> Option<BigRational> {
        let total: i64 = states.iter().map(|(_, weight)| weight).sum();
        let possible = states.into_iter().filter(|(_, weight)| *weight > 0 && total < 100);
        let mean = possible.map(|(state, weight)| Some(self.run(state)? * number(weight) / number(total))).sum();
        if total < 100 { mean } else { None }
    }

    fn pay(&mut self, cost: i64, state: State<'p>) -> Option<BigRational> {
        Some(self.run(state)? + number(if matches!(self.query, Query::Cost { .. }) { cost.max(0) } else { 0 }))
    }

    fn run(&mut self, mut state: State<'p>) -> Option<BigRational> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        match (state.tasks.pop(), self.query) {
            (Some(Task::Run(statement) | Task::Repeat(statement)), _) => self.statement(statement, state),
            (Some(Task::Restore(locals)), _) => self.run(State { locals, ..state }),
            (None, Query::Cost { .. }) => Some(number(0)),
            (None, Query::Value(constant, weights)) => {
                let sum: i64 = weights.iter().map(|(name, weight)| weight * state.get(name)).sum();
                Some(number((constant + sum).max(0)))
            }
        }
    }

    fn statement(&mut self, statement: &'p Statement, mut state: State<'p>) -> Option<BigRational> {
        match statement {
            Statement::Abort => Some(number(0)),
            Statement::Break => {
                while !matches!(state.tasks.pop(), Some(Task::Repeat(_))) {}
                self.run(state)
            }
            Statement::Tick(cost) | Statement::Count(cost) => self.pay(state.value(cost)?, state),
            Statement::Assume(test) if state.holds(test)? => self.run(state),
            Statement::Assume(_) => Some(number(0)),
            Statement::Assign(name, value) => self.run(state.clone().with(name, state.value(value)?)),
            Statement::SetFlag(test) => self.run(state.clone().with(FLAG, state.holds(test)?.into())),
            Statement::Drawn(name, value, operator, draw) => {
                let after = |(drawn, weight)| {
                    Some((state.clone().with(name, state.apply(state.value(value)?, *operator, drawn)?), weight))
                };
                self.mean(state.outcomes(draw)?.into_iter().map(after).collect::<Option<_>>()?)
            }
            Statement::Distribution(name, outcomes) => {
                let after = |(value, weight): &(_, _)| Some((state.clone().with(name, state.value(value)?), *weight));
                self.mean(outcomes.iter().map(after).collect::<Option<_>>()?)
            }
            Statement::Weighted(a, b, first, second) => {
                self.mean(vec![(state.clone().then(first), state.value(a)?), (state.then(second), *b)])
            }
            Statement::Demonic(first, second) => {
                Some(self.run(state.clone().then(first))?.max(self.run(state.then(second))?))
            }
            Statement::If(guard, _, second) if !state.holds(&guard.test)? => self.run(state.then(second)),
            Statement::If(guard, first, second) => {
                let declined = if guard.and_random { self.run(state.clone().then(second))? } else { number(0) };
                Some(self.run(state.then(first))?.max(declined))
            }
            Statement::While(guard, _) if !state.holds(&guard.test)? => self.run(state),
            Statement::While(guard, body) => {
                let declined = if guard.and_random { self.run(state.clone())? } else { number(0) };
                state.tasks.push(Task::Repeat(statement));
                let cost = matches!(self.query, Query::Cost { count_iterations: true });
                Some(self.pay(cost.into(), state.then(body))?.max(declined))
            }
            Statement::Call(index) => {
                let callee = &self.program.procedures[*index];
                let fresh = callee.locals.iter().map(|local| (*local, 0)).collect();
                state.tasks.push(Task::Restore(std::mem::replace(&mut state.locals, fresh)));
                self.run(state.then(&callee.body))
            }
        }
    }
}
