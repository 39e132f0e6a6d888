//! Programs as they are written, before they are reduced to core commands.

use super::{Condition, Distribution, Expr, ProcedureId, Span, Valuation, Variable};
use num_rational::BigRational;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// A whole text.
#[derive(Clone, Debug)]
pub struct Tree {
    /// Its declarations.
    pub declared: Declarations,
    /// The procedures, by number.
    pub procedures: Vec<Definition>,
    /// The statements outside procedures.
    pub main: Block,
}

/// The global names that a text declares.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// What `param` declares.
    pub parameters: BTreeSet<Variable>,
    /// What `param` and `real` declare.
    pub rational: BTreeSet<Variable>,
    /// What `const` declares.
    pub constants: Valuation,
    /// What `array` declares.
    pub arrays: BTreeMap<Variable, Array>,
}

impl Declarations {
    pub(super) fn has(&self, name: &Variable) -> bool {
        self.rational.contains(name) || self.constants.contains_key(name) || self.arrays.contains_key(name)
    }
}

/// Integer variables that an index selects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    /// Its name.
    pub name: String,
    /// There is at least one.
    pub indices: RangeInclusive<i32>,
    /// Where it is declared. The statements that set its cells to 0 have this span.
    pub span: Span,
}

impl Array {
    /// The variable for this index.
    pub fn cell(&self, index: i32) -> Variable {
        Variable::cell(&self.name, index)
    }

    pub(super) fn count(&self) -> usize {
        self.indices.end().abs_diff(*self.indices.start()) as usize + 1
    }
}

/// `a[e]`, unless e is a constant in the array's range: that is a plain variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// a.
    pub array: Array,
    /// e.
    pub index: Expr,
}

/// What a value is stored in.
#[derive(Clone, Debug)]
pub enum Target {
    /// A variable.
    Variable(Variable),
    /// A cell.
    Cell(Cell),
}

/// What becomes of a target's old value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storing {
    /// `:=`.
    Replaced,
    /// `+=`, or `-=` of the negative.
    Added,
}

/// Which way a `for` goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// `to`.
    Up,
    /// `downto`.
    Down,
}

/// A procedure.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name.
    pub name: String,
    /// How many arguments it takes. They are the first values of its first locals.
    pub arity: usize,
    /// The locals that the text declares, in order, and where.
    pub locals: Vec<(Variable, Span)>,
    /// The author's bound on the cost of a call. It has no bearing on what the program means.
    pub hint: Option<Expr>,
    /// Its statements. The span starts at its name.
    pub body: Block,
    pub(super) hidden: BTreeSet<Hidden>,
}

/// The variables through which `break` and `return` work. In a procedure they are locals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hidden {
    Break,
    Returned,
    Value,
}

/// Statements in a row.
#[derive(Clone, Debug)]
pub struct Block {
    /// Where they stand. A missing `else` is an empty block with an empty span.
    pub span: Span,
    /// The statements.
    pub statements: Vec<Statement>,
}

/// A statement.
#[derive(Clone, Debug)]
pub struct Statement {
    /// Where it stands.
    pub span: Span,
    /// What it says.
    pub form: Form,
    pub(super) exits: Exits,
}

/// The kinds of statement. A probability is an [`Expr::Number`] exactly if it is a constant.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each variant's documentation names its fields")]
pub enum Form {
    /// `skip`.
    Skip,
    /// `halt`.
    Halt,
    /// `tick(e)`.
    Tick(Drawing<Expr>),
    /// `charge(e)`.
    Charge(Drawing<Expr>),
    /// `observe(φ)`.
    Observe(Drawing<Condition>),
    /// An assignment to a cell, or to several targets at once. The draws are those of the indices too.
    Store(Vec<Target>, Storing, Drawing<Vec<Expr>>),
    /// `assume(ψ)`.
    Assume(Drawing<Condition>),
    /// `x := e`. `x += e` and `x -= e` are read as this too.
    Assign(Variable, Drawing<Expr>),
    /// `x := {p: e, …}`: each probability, with the assignment `x := e`.
    Cases(Vec<(Expr, Statement)>),
    /// `{ … }`.
    Block(Block),
    /// `if [assumed] (guard) then else otherwise`.
    If { assumed: Option<Condition>, guard: Drawing<Condition>, then: Block, otherwise: Block },
    /// `{ … } [p] { … }`.
    Random(Expr, Block, Block),
    /// `{ … } <> { … }`.
    Demonic(Block, Block),
    /// `while [assumed] (guard) invariant hint body`.
    While { assumed: Option<Condition>, guard: Drawing<Condition>, hint: Option<Expr>, body: Block },
    /// `for counter := first to last invariant hint body`.
    For {
        counter: Variable,
        counting: Counting,
        first: Drawing<Expr>,
        last: Drawing<Expr>,
        hint: Option<Expr>,
        body: Block,
    },
    /// `break`.
    Break,
    /// `return`, or `return e`.
    Return(Option<Drawing<Expr>>),
    /// `callee(arguments)`, and what becomes of its result.
    Call { receiver: Receiver, callee: ProcedureId, arguments: Drawing<Vec<Expr>> },
}

/// What takes the result of a call.
#[derive(Clone, Debug)]
pub enum Receiver {
    /// `f(…)`.
    Nothing,
    /// `x := f(…)`.
    Variable(Variable),
    /// `return f(…)`.
    Caller,
}

/// Something to evaluate, with the draws that evaluating it makes.
#[derive(Clone, Debug)]
pub struct Drawing<T> {
    /// It has `@k` where the text has the k-th draw.
    pub value: T,
    /// Each stands once: in `value`, or in an operand of a later draw.
    pub draws: Vec<Draw>,
}

/// A draw. A probability is an [`Expr::Number`] exactly if it is a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Draw {
    /// One that is a core command.
    Core(Distribution),
    /// `ber(p)`, for a p that is no constant.
    Coin(Expr),
    /// `geo(p)`.
    Geometric(Expr),
    /// `bin(trials, p)`, unless it is a core command.
    Binomial(Expr, Expr),
    /// `any(low, high)`, or `any()`.
    Any(Option<(Expr, Expr)>),
    /// Reading a cell. Like a draw it takes commands, and may fault.
    Cell(Cell),
    /// The same for `base^exponent`, where an integer must stand.
    Power(Expr, Expr),
}

/// How a statement can leave its block before the end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exits {
    pub breaks: bool,
    pub returns: bool,
    /// No way through it leads to the next statement.
    pub always: bool,
}

impl Exits {
    const BREAK: Exits = Exits { breaks: true, returns: false, always: true };
    const RETURN: Exits = Exits { breaks: false, returns: true, always: true };

    /// Those of two branches, of which one runs.
    fn either(self, other: Exits) -> Exits {
        Exits {
            breaks: self.breaks || other.breaks,
            returns: self.returns || other.returns,
            always: self.always && other.always,
        }
    }

    /// Those of two statements in a row.
    fn then(self, next: Exits) -> Exits {
        Exits { always: self.always || next.always, ..self.either(next) }
    }
}

impl Block {
    pub(super) fn exits(&self) -> Exits {
        self.statements.iter().map(|statement| statement.exits).fold(Exits::default(), Exits::then)
    }
}

impl Form {
    pub(super) fn set(target: Variable, value: BigRational) -> Self {
        Form::Assign(target, Drawing { value: Expr::Number(value), draws: Vec::new() })
    }
}

impl Statement {
    pub(super) fn new(span: Span, form: Form) -> Self {
        let exits = match &form {
            Form::Break => Exits::BREAK,
            Form::Return(_) | Form::Call { receiver: Receiver::Caller, .. } => Exits::RETURN,
            Form::Block(block) => block.exits(),
            Form::If { then: a, otherwise: b, .. } | Form::Random(_, a, b) | Form::Demonic(a, b) => {
                a.exits().either(b.exits())
            }
            Form::While { body, .. } | Form::For { body, .. } => {
                Exits { returns: body.exits().returns, ..Exits::default() }
            }
            Form::Skip
            | Form::Halt
            | Form::Tick(_)
            | Form::Charge(_)
            | Form::Observe(_)
            | Form::Store(..)
            | Form::Assume(_)
            | Form::Assign(..)
            | Form::Cases(_)
            | Form::Call { receiver: Receiver::Nothing | Receiver::Variable(_), .. } => Exits::default(),
        };
        Statement { span, form, exits }
    }
}
