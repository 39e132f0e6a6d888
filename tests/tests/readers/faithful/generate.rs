//! Seeded programs whose runs are all short.

use super::model::{Draw, FUEL, Guard, Name, Procedure, Program, Statement, Test, Value};
use fastrand::Rng;
use tickproof_certificate::Dialect;

pub fn program(dialect: Dialect, seed: u64) -> Program {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        is_imp: dialect == Dialect::Imp,
        calls_entry: seed % 4 < 2,
        names: Vec::new(),
    };
    let procedures = if generator.is_imp {
        let entry = generator.procedure(&["a", "b"], 3);
        vec![
            if generator.calls_entry { initialised(entry) } else { entry },
            initialised(generator.procedure(&["a", "x"], 2)),
        ]
    } else {
        vec![generator.procedure(&["a"], 3)]
    };
    Program { dialect, procedures }
}

struct Generator {
    random: Rng,
    is_imp: bool,
    calls_entry: bool,
    /// The numeric variables in scope.
    names: Vec<Name>,
}

/// A callee's locals are arbitrary until they are set, and no run could be followed through all their values.
fn initialised(mut callee: Procedure) -> Procedure {
    callee.body.splice(0..0, callee.locals.iter().map(|local| Statement::Assign(local, Value::Number(0))));
    callee
}

fn binary(left: Value, operator: char, right: Value) -> Value {
    Value::Binary(left.into(), operator, right.into())
}

impl Generator {
    fn procedure(&mut self, locals: &[Name], depth: usize) -> Procedure {
        self.names = [locals, &["x", "y"]].concat();
        Procedure { locals: locals.to_vec(), body: self.block(depth, false) }
    }

    fn name(&mut self) -> Name {
        self.names[self.random.usize(..self.names.len())]
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.random.u8(..if depth == 0 { 5 } else { 12 }) {
            0..2 => Value::Number(self.random.i64(if self.is_imp { -2 } else { 0 }..4)),
            2..5 => Value::Variable(self.name()),
            5 if !self.is_imp => Value::Indicator(self.test(0, depth - 1).into()),
            kind => binary(
                self.value(depth - 1),
                ['*', '+', '+', '-', '-', '-', '-'][kind as usize - 5],
                self.value(depth - 1),
            ),
        }
    }

    /// A value that is not a constant, which could be a negative one.
    fn cost(&mut self) -> Value {
        let operator = if self.random.bool() { '+' } else { '-' };
        binary(Value::Variable(self.name()), operator, self.value(1))
    }

    fn test(&mut self, depth: usize, value_depth: usize) -> Test {
        match self.random.u8(..if depth == 0 { 6 } else { 9 }) {
            0 if !self.is_imp => Test::Flag,
            0..6 => {
                let comparison = self.random.choice(["<", "<=", "=", "!=", ">=", ">"]).unwrap();
                Test::Compare(self.value(value_depth), comparison, self.value(value_depth.min(1)))
            }
            6 => Test::Not(self.test(depth - 1, value_depth).into()),
            7 => Test::And(self.test(depth - 1, value_depth).into(), self.test(depth - 1, value_depth).into()),
            _ => Test::Or(self.test(depth - 1, value_depth).into(), self.test(depth - 1, value_depth).into()),
        }
    }

    fn guard(&mut self) -> Guard {
        let value_depth = self.random.usize(..3);
        Guard { test: self.test(2, value_depth), and_random: self.is_imp && self.random.u8(..6) == 0 }
    }

    fn draw(&mut self) -> Draw {
        match self.random.u8(..4) {
            0 if self.is_imp => Draw::Below(Value::Variable(self.name())),
            0 | 1 => Draw::Uniform(Value::Number(self.random.i64(0..2)), self.value(1)),
            _ => Draw::Bernoulli(self.random.i64(0..4), 3),
        }
    }

    fn block(&mut self, depth: usize, in_loop: bool) -> Vec<Statement> {
        (0..self.random.usize(1..=2 + depth / 2 * 2)).map(|_| self.statement(depth, in_loop)).collect()
    }

    fn alternative(&mut self, depth: usize, in_loop: bool) -> Vec<Statement> {
        if self.random.bool() { self.block(depth, in_loop) } else { Vec::new() }
    }

    /// The guard limited by the fuel, and the body that uses some up.
    fn fuelled(&mut self, mut guard: Guard, body: Vec<Statement>) -> (Guard, Vec<Statement>) {
        let has_fuel = Test::Compare(Value::Variable(FUEL), "<", Value::Number(4));
        guard.test = if self.random.bool() { has_fuel } else { Test::And(has_fuel.into(), guard.test.into()) };
        let spend = Statement::Assign(FUEL, binary(Value::Variable(FUEL), '+', Value::Number(1)));
        (guard, [spend].into_iter().chain(body).collect())
    }

    fn statement(&mut self, depth: usize, in_loop: bool) -> Statement {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 14 } else { 26 }) {
            0..3 if in_loop && self.is_imp => Statement::Break,
            0..2 if !self.is_imp => Statement::SetFlag(self.test(1, 1)),
            3 if self.is_imp && self.random.u8(..4) == 0 => Statement::Abort,
            3 if self.is_imp => Statement::Assume(self.test(1, 0)),
            3 => {
                let outcomes = (0..self.random.usize(2..5)).map(|_| (self.value(2), self.random.i64(1..4))).collect();
                Statement::Distribution(self.name(), outcomes)
            }
            4..6 if self.is_imp => {
                let (guard, call) =
                    (self.guard(), Statement::Call(self.random.usize(usize::from(!self.calls_entry)..2)));
                let (guard, body) = self.fuelled(guard, vec![call]);
                Statement::If(guard, body, Vec::new())
            }
            0..8 => Statement::Assign(self.name(), self.value(2)),
            8..10 => Statement::Drawn(self.name(), self.value(1), self.random.choice(['+', '-']).unwrap(), self.draw()),
            10..12 => Statement::Tick(self.cost()),
            12..14 => Statement::Count(self.cost()),
            14..18 => Statement::If(self.guard(), self.block(inner, in_loop), self.alternative(inner, in_loop)),
            18..21 => {
                let name = self.name();
                let square = binary(Value::Variable(name), '*', Value::Variable(name));
                let weight = if self.random.u8(..4) == 0 { square } else { Value::Number(self.random.i64(0..4)) };
                let (first, second) = (self.block(inner, in_loop), self.alternative(inner, in_loop));
                Statement::Weighted(weight, self.random.i64(1..4), first, second)
            }
            21 => Statement::Demonic(self.block(inner, in_loop), self.alternative(inner, in_loop)),
            _ => {
                let (guard, body) = (self.guard(), self.block(inner, true));
                let (guard, body) = self.fuelled(guard, body);
                Statement::While(guard, body)
            }
        }
    }
}
