//! A program as instructions that name their successors. One instruction is one step, after a step for each draw.

use super::draws::{Location, Lottery, Source};
use super::formula::{Chance, Formula, Slot, Slots, Test};
use tickproof_certificate::syntax::tree::Storing;

/// An instruction's index.
pub type Address = usize;

/// Where a run is when it is over, with a final store.
pub const END: Address = 0;

pub struct Instruction {
    pub operation: Operation,
    /// The draws that its formulas may ask for, by number.
    pub draws: Vec<Source>,
}

pub enum Operation {
    Jump(Address),
    Halt,
    Fault,
    Tick(Formula, Address),
    Charge(Formula, Address),
    Observe(Test, Address),
    Assign(Slot, Formula, Address),
    /// An assignment to cells, or to several variables at once.
    Store(Vec<(Location, Formula)>, Storing, Address),
    /// An assignment of one draw, in one step.
    Draw(Slot, Address),
    /// An `if`, a loop or an `assume`. The run halts where `assumed` fails.
    Branch {
        assumed: Option<Test>,
        guard: Test,
        then: Address,
        otherwise: Address,
    },
    /// A choice with constant probabilities.
    Random(Lottery, Vec<Address>),
    /// A choice of the first address with a probability that reads the store.
    Coin(Chance, [Address; 2]),
    /// A choice with probabilities that read the store. One more address follows theirs, at which the run faults.
    Cases(Vec<Chance>, Vec<Address>),
    Demonic([Address; 2]),
    Call {
        procedure: usize,
        arguments: Vec<Formula>,
        /// Where the result goes.
        receiver: Option<Destination>,
        next: Address,
    },
    Return(Formula),
}

/// What takes a value.
#[derive(Clone, Copy)]
pub enum Destination {
    Variable(Slot),
    /// The draw of this number, for the instruction at which the run then is.
    Draw(usize),
}

pub struct Routine {
    pub start: Address,
    /// The first ones take the arguments.
    pub locals: Vec<Slot>,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    pub start: Address,
    pub slots: Slots,
    pub procedures: Vec<Routine>,
}
