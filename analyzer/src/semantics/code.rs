//! A program as instructions that name their successors. One instruction is one step.

use super::draws::{Lottery, Urn};
use super::formula::{Formula, Slot, Slots, Test};
use tickproof_certificate::syntax::{Command, Distribution, Expr, Place, Program};

/// An instruction's index. A command's own instruction has the index of its place.
pub type Address = usize;

pub enum Instruction {
    Skip(Address),
    Halt,
    Tick(Formula, Address),
    /// `spent` are the statement's draws. They are reset, so that equal states look equal.
    Assign {
        target: Slot,
        value: Formula,
        spent: Vec<Slot>,
        next: Address,
    },
    Uniform {
        target: Slot,
        low: Formula,
        high: Formula,
        next: Address,
    },
    Urn {
        target: Slot,
        urn: Urn,
        next: Address,
    },
    /// An `if`, a `while` or an `assume`. The run halts where `assumed` fails.
    Branch {
        assumed: Option<Test>,
        guard: Test,
        then: Address,
        otherwise: Address,
    },
    Random(Lottery, Vec<Address>),
    Demonic([Address; 2]),
    Call {
        procedure: usize,
        body: Address,
        next: Address,
    },
    Return {
        procedure: usize,
    },
    /// Not a step: the run is over, with a final store.
    End,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    pub start: Address,
    pub slots: Slots,
    /// Each procedure's locals.
    pub locals: Vec<Vec<Slot>>,
    /// The expression whose final value is asked for, or `None` for the cost.
    pub expect: Option<Formula>,
}

/// Where a command starts.
fn entry(program: &Program, place: Place) -> Address {
    match &program[place] {
        Command::Sequence(parts) => entry(program, parts[0]),
        _ => place.0,
    }
}

impl Code {
    pub fn new(program: &Program, expect: Option<&Expr>) -> Self {
        let mut slots = Slots::default();
        let procedures = program.procedures();
        let locals = procedures.iter().map(|each| each.locals.iter().map(|local| slots.of(local)).collect()).collect();
        let expect = expect.map(|expect| slots.formula(expect));

        let end = program.places().len();
        let mut instructions: Vec<_> = (0..=end).map(|_| Instruction::End).collect();
        instructions.extend((0..procedures.len()).map(|procedure| Instruction::Return { procedure }));
        let mut code = Code { instructions, start: entry(program, program.main()), slots, locals, expect };
        code.compile(program, program.main(), end);
        for (index, procedure) in procedures.iter().enumerate() {
            code.compile(program, procedure.body, end + 1 + index);
        }
        code
    }

    /// Fills in the instructions of the command at `place`, which goes on to `next`.
    fn compile(&mut self, program: &Program, place: Place, next: Address) {
        let command = &program[place];
        if let Command::Sequence(parts) = command {
            let successors = parts[1..].iter().map(|part| entry(program, *part)).chain([next]);
            return parts.iter().zip(successors).for_each(|(part, successor)| self.compile(program, *part, successor));
        }
        let after_parts = if matches!(command, Command::While { .. }) { place.0 } else { next };
        command.parts().into_iter().for_each(|part| self.compile(program, part, after_parts));
        self.instructions[place.0] = instruction(program, command, next, &mut self.slots);
    }
}

fn instruction(program: &Program, command: &Command, next: Address, slots: &mut Slots) -> Instruction {
    let entry = |place: &Place| entry(program, *place);
    match command {
        Command::Skip | Command::Sequence(_) => Instruction::Skip(next),
        Command::Halt => Instruction::Halt,
        Command::Tick(cost) => Instruction::Tick(slots.formula(cost), next),
        Command::Assign(target, value) => {
            let draws = value.variables().into_iter().filter(|variable| !variable.is_input() && !variable.is_local());
            let spent = draws.map(|draw| slots.of(&draw)).collect();
            Instruction::Assign { target: slots.of(target), value: slots.formula(value), spent, next }
        }
        Command::Draw(target, distribution) => {
            let target = slots.of(target);
            match distribution {
                Distribution::Uniform(low, high) => {
                    Instruction::Uniform { target, low: slots.formula(low), high: slots.formula(high), next }
                }
                Distribution::Binomial { trials, chance } => {
                    Instruction::Urn { target, urn: Urn::binomial(*trials, chance), next }
                }
                Distribution::Hypergeometric { population, successes, draws } => {
                    Instruction::Urn { target, urn: Urn::hypergeometric(population, successes, *draws), next }
                }
            }
        }
        Command::Assume(condition) => {
            let (assumed, guard) = (Some(slots.test(condition)), Test::All(Vec::new()));
            Instruction::Branch { assumed, guard, then: next, otherwise: next }
        }
        Command::If { guard, then, otherwise } => Instruction::Branch {
            assumed: None,
            guard: slots.test(guard),
            then: entry(then),
            otherwise: entry(otherwise),
        },
        Command::While { assumed, guard, body, .. } => {
            let assumed = Some(slots.test(assumed));
            Instruction::Branch { assumed, guard: slots.test(guard), then: entry(body), otherwise: next }
        }
        Command::Random(branches) => Instruction::Random(
            Lottery::new(branches.iter().map(|(chance, _)| chance)),
            branches.iter().map(|(_, branch)| entry(branch)).collect(),
        ),
        Command::Demonic(left, right) => Instruction::Demonic([entry(left), entry(right)]),
        Command::Call(callee) => Instruction::Call { procedure: callee.0, body: entry(&program[*callee].body), next },
    }
}
