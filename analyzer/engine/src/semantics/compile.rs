//! From the program as it is written to instructions. The parser's core commands play no part.

use super::code::{Address, Code, Destination, END, Instruction, Operation, Routine};
use super::draws::{Location, Lottery, Source};
use super::formula::{Formula, Slots, Test};
use super::number::Number;
use rug::Rational;
use tickproof_algebra::terms::bignum::from_ratio;
use tickproof_certificate::syntax::tree::{Block, Counting, Definition, Draw, Drawing, Form, Receiver, Statement};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Program, Variable};

pub fn compile(program: &Program) -> Code {
    let mut compiler = Compiler { instructions: Vec::new(), slots: Slots::default(), after_loop: END };
    // This holds the address `END`, and is never run.
    compiler.add(Operation::Halt, &[]);
    let start = compiler.block(&program.tree().main, END);
    let procedures = program.tree().procedures.iter().map(|definition| compiler.procedure(definition)).collect();
    Code { instructions: compiler.instructions, start, slots: compiler.slots, procedures }
}

/// Each method is given where the run goes on, and gives where its own instructions start.
struct Compiler {
    instructions: Vec<Instruction>,
    slots: Slots,
    /// Where `break` leads.
    after_loop: Address,
}

fn constant(probability: &Expr) -> Option<Rational> {
    if let Expr::Number(number) = probability { Some(from_ratio(number)) } else { None }
}

impl Compiler {
    fn add(&mut self, operation: Operation, draws: &[Draw]) -> Address {
        let draws = draws.iter().map(|draw| Source::new(draw, &mut self.slots)).collect();
        self.instructions.push(Instruction { operation, draws });
        self.instructions.len() - 1
    }

    fn procedure(&mut self, definition: &Definition) -> Routine {
        let end = self.add(Operation::Return(Formula::Constant(Number::ZERO)), &[]);
        let declared = definition.locals.len() - definition.arity;
        let only_declares = declared > 0 && definition.body.statements.is_empty();
        let body = if only_declares { end } else { self.block(&definition.body, end) };
        // Each name after `var` takes a step.
        let start = (0..declared).fold(body, |next, _| self.add(Operation::Jump(next), &[]));
        Routine { start, locals: definition.locals.iter().map(|(local, _)| self.slots.of(local)).collect() }
    }

    fn block(&mut self, block: &Block, next: Address) -> Address {
        if block.statements.is_empty() {
            return self.add(Operation::Jump(next), &[]);
        }
        block.statements.iter().rev().fold(next, |next, statement| self.statement(statement, next))
    }

    fn statement(&mut self, statement: &Statement, next: Address) -> Address {
        let (operation, draws): (_, &[Draw]) = match &statement.form {
            Form::Skip => (Operation::Jump(next), &[]),
            Form::Halt => (Operation::Halt, &[]),
            Form::Break => (Operation::Jump(self.after_loop), &[]),
            Form::Tick(cost) => (Operation::Tick(self.slots.formula(&cost.value), next), &cost.draws),
            Form::Charge(amount) => (Operation::Charge(self.slots.formula(&amount.value), next), &amount.draws),
            Form::Observe(seen) => (Operation::Observe(self.slots.test(&seen.value), next), &seen.draws),
            Form::Store(targets, storing, values) => {
                let pair = |(target, value)| (Location::of_target(target, &mut self.slots), self.slots.formula(value));
                (Operation::Store(targets.iter().zip(&values.value).map(pair).collect(), *storing, next), &values.draws)
            }
            Form::Assume(assumed) => (self.assumption(&assumed.value, next), &assumed.draws),
            Form::Assign(target, value) => (self.assignment(target, value, next), &value.draws),
            Form::Cases(cases) => (self.cases(cases, next), &[]),
            Form::Random(chance, left, right) => (self.random(chance, [left, right], next), &[]),
            Form::Demonic(left, right) => (Operation::Demonic([left, right].map(|side| self.block(side, next))), &[]),
            Form::Return(None) => (Operation::Return(Formula::Constant(Number::ZERO)), &[]),
            Form::Return(Some(result)) => (Operation::Return(self.slots.formula(&result.value)), &result.draws),
            Form::Call { receiver, callee, arguments } => {
                (self.call(receiver, callee.0, &arguments.value, next), &arguments.draws)
            }
            Form::Block(block) => return self.block(block, next),
            Form::If { assumed, guard, then, otherwise } => {
                return self.conditional(assumed.as_ref(), guard, [then, otherwise], next);
            }
            Form::While { assumed, guard, body, .. } => return self.while_loop(assumed.as_ref(), guard, body, next),
            Form::For { counter, counting, first, last, body, .. } => {
                return self.for_loop((counter, *counting), [first, last], body, next);
            }
        };
        self.add(operation, draws)
    }

    fn assumption(&mut self, assumed: &Condition, next: Address) -> Operation {
        let assumed = Some(self.slots.test(assumed));
        Operation::Branch { assumed, guard: Test::All(Vec::new()), then: next, otherwise: next }
    }

    fn assignment(&mut self, target: &Variable, value: &Drawing<Expr>, next: Address) -> Operation {
        let (slot, formula) = (self.slots.of(target), self.slots.formula(&value.value));
        if let (Formula::Draw(0), [Draw::Core(source)]) = (&formula, &value.draws[..]) {
            let (low, high) = source.range();
            if !low.variables().contains(target) && !high.variables().contains(target) {
                return Operation::Draw(slot, next);
            }
        }
        Operation::Assign(slot, formula, next)
    }

    fn cases(&mut self, cases: &[(Expr, Statement)], next: Address) -> Operation {
        let mut branches: Vec<_> = cases.iter().map(|(_, assignment)| self.statement(assignment, next)).collect();
        match cases.iter().map(|(chance, _)| constant(chance)).collect() {
            Some(chances) => Operation::Random(Lottery::new(chances), branches),
            None => {
                branches.push(self.add(Operation::Fault, &[]));
                Operation::Cases(cases.iter().map(|(chance, _)| self.slots.chance(chance)).collect(), branches)
            }
        }
    }

    fn random(&mut self, chance: &Expr, sides: [&Block; 2], next: Address) -> Operation {
        let branches = sides.map(|side| self.block(side, next));
        match constant(chance) {
            Some(chance) => Operation::Random(Lottery::new(vec![chance.clone(), 1 - chance]), branches.into()),
            None => Operation::Coin(self.slots.chance(chance), branches),
        }
    }

    fn call(&mut self, receiver: &Receiver, procedure: usize, arguments: &[Expr], next: Address) -> Operation {
        let (receiver, next) = match receiver {
            Receiver::Nothing => (None, next),
            Receiver::Variable(target) => (Some(Destination::Variable(self.slots.of(target))), next),
            Receiver::Caller => (Some(Destination::Draw(0)), self.add(Operation::Return(Formula::Draw(0)), &[])),
        };
        let arguments = arguments.iter().map(|argument| self.slots.formula(argument)).collect();
        Operation::Call { procedure, arguments, receiver, next }
    }

    fn conditional(
        &mut self,
        assumed: Option<&Condition>,
        guard: &Drawing<Condition>,
        branches: [&Block; 2],
        next: Address,
    ) -> Address {
        let [then, otherwise] = branches.map(|branch| self.block(branch, next));
        let branch = Operation::Branch { assumed: None, guard: self.slots.test(&guard.value), then, otherwise };
        let test = self.add(branch, &guard.draws);
        let Some(assumed) = assumed else { return test };
        let assumption = self.assumption(assumed, test);
        self.add(assumption, &[])
    }

    fn while_loop(
        &mut self,
        assumed: Option<&Condition>,
        guard: &Drawing<Condition>,
        body: &Block,
        next: Address,
    ) -> Address {
        let head = self.add(Operation::Halt, &guard.draws);
        let then = self.loop_body(body, head, next);
        let (assumed, guard) = (assumed.map(|assumed| self.slots.test(assumed)), self.slots.test(&guard.value));
        self.instructions[head].operation = Operation::Branch { assumed, guard, then, otherwise: next };
        head
    }

    fn for_loop(
        &mut self,
        (counter, counting): (&Variable, Counting),
        [first, last]: [&Drawing<Expr>; 2],
        body: &Block,
        next: Address,
    ) -> Address {
        let (slot, head) = (self.slots.of(counter), self.add(Operation::Halt, &last.draws));
        let (within, change) =
            if counting == Counting::Up { (Comparison::AtMost, 1) } else { (Comparison::AtLeast, -1) };
        let successor = Formula::Sum(vec![Formula::Variable(slot), Formula::Constant(Number::Small(change))]);
        let count = self.add(Operation::Assign(slot, successor, head), &[]);
        let then = self.loop_body(body, count, next);
        let guard = Test::Compare(Formula::Variable(slot), within, self.slots.formula(&last.value));
        self.instructions[head].operation = Operation::Branch { assumed: None, guard, then, otherwise: next };
        let start = self.assignment(counter, first, head);
        self.add(start, &first.draws)
    }

    fn loop_body(&mut self, body: &Block, next: Address, after_loop: Address) -> Address {
        let outer = std::mem::replace(&mut self.after_loop, after_loop);
        let start = self.block(body, next);
        self.after_loop = outer;
        start
    }
}
