//! Programs, as a table of core commands.

use super::{Condition, Distribution, Expr, Span, Variable};
use num_rational::BigRational;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ops::Index;

/// A command's number. Commands are numbered from 0 as they end, so parts precede the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place(pub usize);

/// A procedure's number, in order of first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcedureId(pub usize);

/// A core command. The parser reduces the other forms to these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// Does nothing.
    Skip,
    /// Stops the run.
    Halt,
    /// Pays max(0, e).
    Tick(Expr),
    /// Halts where the condition fails.
    Assume(Condition),
    /// Assigns an integer polynomial.
    Assign(Variable, Expr),
    /// Assigns a random value. The distribution never mentions the variable.
    Draw(Variable, Distribution),
    /// One or more commands in a row.
    Sequence(Vec<Place>),
    /// A conditional.
    If {
        /// The condition.
        guard: Condition,
        /// Runs where it holds.
        then: Place,
        /// Runs where it fails.
        otherwise: Place,
    },
    /// One of the commands, by probabilities that sum to 1.
    Random(Vec<(BigRational, Place)>),
    /// The adversary's pick of two commands.
    Demonic(Place, Place),
    /// A loop.
    While {
        /// The run halts if this fails when the guard is to be tested.
        assumed: Condition,
        /// The loop goes on while this holds.
        guard: Condition,
        /// The author's invariant. It has no bearing on what the program means.
        hint: Option<Expr>,
        /// The body.
        body: Place,
    },
    /// Runs the procedure's body, then gives its locals back the values that they had.
    Call(ProcedureId),
}

impl Command {
    /// The commands directly inside it.
    pub fn parts(&self) -> Vec<Place> {
        match self {
            Command::Sequence(parts) => parts.clone(),
            Command::If { then: a, otherwise: b, .. } | Command::Demonic(a, b) => vec![*a, *b],
            Command::Random(branches) => branches.iter().map(|branch| branch.1).collect(),
            Command::While { body, .. } => vec![*body],
            _ => Vec::new(),
        }
    }

    /// The expressions that running it evaluates, apart from those of its parts.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Command::Tick(value) | Command::Assign(_, value) => vec![value],
            Command::Draw(_, Distribution::Uniform(low, high)) => vec![low, high],
            Command::Assume(guard) | Command::If { guard, .. } => guard.operands(),
            Command::While { assumed, guard, .. } => [assumed.operands(), guard.operands()].concat(),
            _ => Vec::new(),
        }
    }
}

/// A procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Procedure {
    /// Its name.
    pub name: String,
    /// Its locals, sorted.
    pub locals: Vec<Variable>,
    /// Its body: a sequence that starts by setting each local to 0.
    pub body: Place,
}

/// A parsed program. Two are equal if they differ only in comments, layout and spelling.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) commands: Vec<Command>,
    pub(super) spans: Vec<Span>,
    pub(super) procedures: Vec<Procedure>,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.commands == other.commands && self.procedures == other.procedures
    }
}

impl Program {
    /// The whole program: a sequence of the commands outside procedures.
    pub fn main(&self) -> Place {
        Place(self.commands.len() - 1)
    }

    /// Every place.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place> + DoubleEndedIterator + use<> {
        (0..self.commands.len()).map(Place)
    }

    /// The procedures, by number.
    pub fn procedures(&self) -> &[Procedure] {
        &self.procedures
    }

    /// Where a command stands in the text.
    pub fn span(&self, place: Place) -> Span {
        self.spans[place.0].clone()
    }

    /// The global variables that the program reads or writes.
    pub fn inputs(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        for command in &self.commands {
            variables.extend(command.operands().into_iter().flat_map(Expr::variables));
            if let Command::Assign(target, _) | Command::Draw(target, _) = command {
                variables.insert(target.clone());
            }
        }
        variables.retain(Variable::is_input);
        variables
    }
}

impl Index<Place> for Program {
    type Output = Command;

    fn index(&self, place: Place) -> &Command {
        &self.commands[place.0]
    }
}

impl Index<ProcedureId> for Program {
    type Output = Procedure;

    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0]
    }
}
