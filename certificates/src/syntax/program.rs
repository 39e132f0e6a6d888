//! Programs, as a table of core commands.

use super::tree::{Draw, Tree};
use super::{Condition, Distribution, Expr, Hazard, Span, Variable};

use num_rational::BigRational;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;
use std::sync::Arc;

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
    /// Assigns a value, which is an integer unless the variable is rational.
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
            Command::Skip
            | Command::Halt
            | Command::Tick(_)
            | Command::Assume(_)
            | Command::Assign(..)
            | Command::Draw(..)
            | Command::Call(_) => Vec::new(),
        }
    }

    /// The expressions that running it evaluates, apart from those of its parts.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Command::Tick(value) | Command::Assign(_, value) => vec![value],
            Command::Draw(_, Distribution::Uniform(low, high) | Distribution::Continuous(low, high)) => vec![low, high],
            Command::Assume(guard) | Command::If { guard, .. } => guard.operands(),
            Command::While { assumed, guard, .. } => [assumed.operands(), guard.operands()].concat(),
            Command::Skip
            | Command::Halt
            | Command::Draw(_, Distribution::Binomial { .. } | Distribution::Hypergeometric { .. })
            | Command::Sequence(_)
            | Command::Random(_)
            | Command::Demonic(..)
            | Command::Call(_) => Vec::new(),
        }
    }
}

/// What a sequence of core commands stands for, where it is no block of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A coin: it halts unless `valid` holds, and otherwise sets `target` to 1 with probability `chance`, else to 0.
    Coin {
        /// The variable that takes the outcome.
        target: Variable,
        /// The probability of 1. It does not mention `target`.
        chance: Expr,
        /// That the probability lies between 0 and 1, and divides by no 0.
        valid: Condition,
    },
    /// The loop that makes a draw of `geo`, `bin` or `any` into the variable.
    Draw(Variable, Draw),
    /// In a metered program, what a tick has become. The expression is what it adds to the counter.
    Meter(Expr),
}

/// A procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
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
    pub(super) origins: BTreeMap<Place, Origin>,
    pub(super) hazards: BTreeMap<Place, Hazard>,
    pub(super) charges: BTreeSet<Place>,
    pub(super) observations: BTreeSet<Place>,
    pub(super) rational: BTreeSet<Variable>,
    pub(super) tree: Arc<Tree>,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (&self.commands, &self.procedures, &self.rational) == (&other.commands, &other.procedures, &other.rational)
            && (&self.charges, &self.observations) == (&other.charges, &other.observations)
    }
}

impl Program {
    pub(super) fn without_commands(tree: Arc<Tree>, rational: BTreeSet<Variable>) -> Self {
        Program {
            commands: Vec::new(),
            spans: Vec::new(),
            procedures: Vec::new(),
            origins: BTreeMap::new(),
            hazards: BTreeMap::new(),
            charges: BTreeSet::new(),
            observations: BTreeSet::new(),
            rational,
            tree,
        }
    }

    /// Gives the command the next place.
    pub(super) fn add(&mut self, span: &Span, command: Command) -> Place {
        self.commands.push(command);
        self.spans.push(span.clone());
        Place(self.commands.len() - 1)
    }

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

    /// What the command stands for, if it is the sequence of a coin, another draw or a metered tick.
    pub fn origin(&self, place: Place) -> Option<&Origin> {
        self.origins.get(&place)
    }

    /// The program as it was written. The core commands of a statement have that statement's span.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The commands at which a run could fault, by their form alone.
    pub fn hazards(&self) -> &BTreeMap<Place, Hazard> {
        &self.hazards
    }

    /// The ticks that stand for `charge`.
    pub fn charges(&self) -> &BTreeSet<Place> {
        &self.charges
    }

    /// The `assume`s that stand for `observe`.
    pub fn observations(&self) -> &BTreeSet<Place> {
        &self.observations
    }

    /// Whether it has a `<>`, or a draw that is made of one.
    pub fn has_adversary(&self) -> bool {
        self.commands.iter().any(|command| matches!(command, Command::Demonic(..)))
    }

    /// Whether it has a `uniform`.
    pub fn has_continuous_draw(&self) -> bool {
        self.commands.iter().any(|command| matches!(command, Command::Draw(_, source) if source.is_continuous()))
    }

    /// What `param` declares.
    pub fn parameters(&self) -> &BTreeSet<Variable> {
        &self.tree.declared.parameters
    }

    /// The variables that may hold a fraction: the parameters, the reals and their temporaries, and perhaps a metered program's counter.
    pub fn rational_variables(&self) -> &BTreeSet<Variable> {
        &self.rational
    }

    /// Whether an expression about the program has a parameter where an integer is needed, as `2^p` and
    /// `H(p)` do. Its value there is that at ⌊p⌋, which no reader would expect.
    pub fn rounds_a_parameter(&self, expression: &Expr) -> bool {
        let mut arguments = expression.applications().into_iter().flat_map(|applied| applied.integer_arguments());
        arguments.any(|argument| !argument.is_integer(&self.rational))
    }

    /// The global variables that the program reads or writes, and its parameters.
    pub fn inputs(&self) -> BTreeSet<Variable> {
        let mut variables = self.rational.clone();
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
