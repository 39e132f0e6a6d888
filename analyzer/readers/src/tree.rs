//! Programs between reading and printing: `.pw`'s statements, over terms that may not yet be `.pw`'s.

use super::names::Names;
use super::term::{Arithmetic, Term};
use super::warning::{MOST_OF_A_KIND, Warning};
use num_rational::BigRational;
use num_traits::Zero;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::Span;
use tickproof_certificate::syntax::tree::{Counting, Storing};

/// Statements that run in turn.
pub type Block = Vec<Statement>;

/// A statement, and where it was written.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The part of the original that it comes from.
    pub span: Span,
    /// What it does.
    pub kind: Kind,
}

/// The forms of statement.
#[derive(Clone, Debug)]
pub enum Kind {
    /// Does nothing.
    Skip,
    /// Ends the run.
    Halt,
    /// Leaves the innermost loop.
    Break,
    /// Pays the amount.
    Tick(Term),
    /// Ends the runs that fail the condition.
    Assume(Term),
    /// Adds the amount to the cost, whatever its sign.
    Charge(Term),
    /// Discards the runs that fail the condition.
    Observe(Term),
    /// Stores the values in the cells and variables, all at once.
    Store(Vec<Term>, Storing, Vec<Term>),
    /// Stores a value.
    Assign(String, Term),
    /// Runs a procedure.
    Call(Call),
    /// Leaves the procedure, perhaps with a result.
    Return(Option<Term>),
    /// A condition and its two branches.
    If(Term, Block, Block),
    /// One of the blocks, by probabilities that sum to 1.
    Random(Vec<(BigRational, Block)>),
    /// The first block with a probability that reads the store, and otherwise the second.
    Coin(Term, Block, Block),
    /// One of the blocks, by probabilities that read the store. It halts unless they are a distribution.
    Cases(Vec<(Term, Block)>),
    /// The adversary picks a branch.
    Demonic(Block, Block),
    /// A loop with a guard.
    While {
        /// What is assumed before each test.
        assumed: Option<Term>,
        /// The condition for another round.
        guard: Term,
        /// The author's invariant.
        hint: Option<Term>,
        /// One round.
        body: Block,
    },
    /// A loop that counts.
    For {
        /// The variable that counts.
        counter: String,
        /// Which way it goes.
        counting: Counting,
        /// Its first value and its last.
        ends: [Term; 2],
        /// The author's invariant.
        hint: Option<Term>,
        /// One round.
        body: Block,
    },
}

/// A call of a procedure.
#[derive(Clone, Debug)]
pub struct Call {
    /// Its name.
    pub callee: String,
    /// The values of its arguments.
    pub arguments: Vec<Term>,
    /// Where its result goes.
    pub receiver: Receiver,
}

/// What takes the result of a call.
#[derive(Clone, Debug)]
pub enum Receiver {
    /// It is dropped.
    Nothing,
    /// Into this variable.
    Variable(String),
    /// It is the caller's result too.
    Caller,
}

/// A procedure's definition.
#[derive(Clone, Debug)]
pub struct Procedure {
    /// Its name.
    pub name: String,
    /// Where that is written.
    pub span: Span,
    /// The names of its arguments.
    pub arguments: Vec<String>,
    /// Its other variables.
    pub locals: Vec<String>,
    /// Its author's bound on the cost of a call.
    pub hint: Option<Term>,
    /// What it runs.
    pub body: Block,
}

/// A whole program.
#[derive(Debug, Default)]
pub struct Tree {
    /// Its procedures.
    pub procedures: Vec<Procedure>,
    /// What runs first.
    pub main: Block,
    /// The author's global variables, declared or used.
    pub inputs: BTreeSet<String>,
    /// The inputs that are rational, and that nothing assigns.
    pub parameters: BTreeSet<String>,
    /// The inputs that are rational, and that may be assigned.
    pub reals: BTreeSet<String>,
    /// The declarations of constants and arrays, as `.pw` has them.
    pub declarations: Vec<String>,
    /// The inputs whose final value the translation does not keep.
    pub without_final_value: BTreeSet<String>,
    /// Conditions that the declarations suggest for the inputs, and that restrict nothing.
    pub ranges: Vec<Term>,
    /// The term whose expected final value the text asks for.
    pub query: Option<Term>,
    /// Whether a procedure that was left out, as nothing calls it, has a tick or a loop.
    pub dropped_a_tick_or_loop: bool,
    /// The names that are taken.
    pub names: Names,
    /// Remarks on the text.
    pub warnings: Vec<Warning>,
}

impl Kind {
    /// The statement of this kind, written there.
    pub fn at(self, span: &Span) -> Statement {
        Statement { span: span.clone(), kind: self }
    }

    /// The assignment of a constant.
    pub fn set(name: &str, value: i32) -> Self {
        Kind::Assign(name.into(), Term::integer(value))
    }

    /// A call without arguments or result.
    pub fn call(callee: &str) -> Self {
        Kind::Call(Call { callee: callee.into(), arguments: Vec::new(), receiver: Receiver::Nothing })
    }

    /// One of the blocks, each by its probability.
    pub fn by_chances(cases: Vec<(Term, Block)>) -> Self {
        let number = |(chance, _): &(Term, Block)| if let Term::Number(it) = chance { Some(it.clone()) } else { None };
        match cases.iter().map(number).collect::<Option<Vec<_>>>() {
            Some(chances) => Kind::Random(chances.into_iter().zip(cases.into_iter().map(|(_, block)| block)).collect()),
            None => Kind::Cases(cases),
        }
    }

    /// Whether it is a `while` or a `for`.
    pub fn is_loop(&self) -> bool {
        matches!(self, Kind::While { .. } | Kind::For { .. })
    }

    /// A loop with no assumption and no invariant.
    pub fn plain_while(guard: Term, body: Block) -> Self {
        Kind::While { assumed: None, guard, hint: None, body }
    }

    /// The blocks directly inside it.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Kind::If(_, first, second) | Kind::Coin(_, first, second) | Kind::Demonic(first, second) => {
                vec![first, second]
            }
            Kind::Random(branches) => branches.iter().map(|(_, block)| block).collect(),
            Kind::Cases(cases) => cases.iter().map(|(_, block)| block).collect(),
            Kind::While { body, .. } | Kind::For { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Those blocks, to be changed.
    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Kind::If(_, first, second) | Kind::Coin(_, first, second) | Kind::Demonic(first, second) => {
                vec![first, second]
            }
            Kind::Random(branches) => branches.iter_mut().map(|(_, block)| block).collect(),
            Kind::Cases(cases) => cases.iter_mut().map(|(_, block)| block).collect(),
            Kind::While { body, .. } | Kind::For { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Its own terms, without those of its blocks.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Kind::Tick(term)
            | Kind::Charge(term)
            | Kind::Observe(term)
            | Kind::Assume(term)
            | Kind::Assign(_, term)
            | Kind::If(term, ..) => vec![term],
            Kind::While { assumed, guard, hint, .. } => assumed.iter().chain([guard]).chain(hint).collect(),
            Kind::For { ends, hint, .. } => ends.iter().chain(hint).collect(),
            Kind::Coin(term, ..) | Kind::Return(Some(term)) => vec![term],
            Kind::Cases(cases) => cases.iter().map(|(chance, _)| chance).collect(),
            Kind::Call(call) => call.arguments.iter().collect(),
            Kind::Store(targets, _, values) => targets.iter().chain(values).collect(),
            _ => Vec::new(),
        }
    }

    /// Its own terms, to be changed.
    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Kind::Tick(term)
            | Kind::Charge(term)
            | Kind::Observe(term)
            | Kind::Assume(term)
            | Kind::Assign(_, term)
            | Kind::If(term, ..) => vec![term],
            Kind::While { assumed, guard, hint, .. } => assumed.iter_mut().chain([guard]).chain(hint).collect(),
            Kind::For { ends, hint, .. } => ends.iter_mut().chain(hint).collect(),
            Kind::Coin(term, ..) | Kind::Return(Some(term)) => vec![term],
            Kind::Cases(cases) => cases.iter_mut().map(|(chance, _)| chance).collect(),
            Kind::Call(call) => call.arguments.iter_mut().collect(),
            Kind::Store(targets, _, values) => targets.iter_mut().chain(values).collect(),
            _ => Vec::new(),
        }
    }

    /// The variables in its own terms.
    pub fn reads(&self) -> impl Iterator<Item = &str> {
        self.terms().into_iter().flat_map(Term::names)
    }

    /// The variable that it assigns itself.
    pub fn target(&self) -> Option<&str> {
        match self {
            Kind::Assign(target, _)
            | Kind::For { counter: target, .. }
            | Kind::Call(Call { receiver: Receiver::Variable(target), .. }) => Some(target),
            _ => None,
        }
    }

    /// Whether it assigns this variable itself, alone or with others.
    pub fn assigns(&self, name: &str) -> bool {
        self.target() == Some(name) || matches!(self, Kind::Store(targets, ..) if targets.contains(&Term::name(name)))
    }

    /// The variable that it assigns, to be changed.
    pub fn target_mut(&mut self) -> Option<&mut String> {
        match self {
            Kind::Assign(target, _)
            | Kind::For { counter: target, .. }
            | Kind::Call(Call { receiver: Receiver::Variable(target), .. }) => Some(target),
            _ => None,
        }
    }
}

/// The block's statements at every depth, in the order of the text.
pub fn statements(block: &[Statement]) -> impl Iterator<Item = &Statement> {
    let mut pending: Vec<_> = block.iter().rev().collect();
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(next.kind.blocks().into_iter().flatten().rev());
        Some(next)
    })
}

/// The variables that a block reads or assigns.
pub fn variables(block: &[Statement]) -> impl Iterator<Item = &str> {
    statements(block).flat_map(|statement| statement.kind.reads().chain(statement.kind.target()))
}

/// Calls `change` on the statements at every depth, the inner ones first. The statements that it
/// gives back are put before the one that it was called on.
pub fn rewrite(block: &mut Block, change: &mut impl FnMut(&mut Statement) -> Block) {
    for mut statement in std::mem::take(block) {
        statement.kind.blocks_mut().into_iter().for_each(|inner| rewrite(inner, change));
        block.extend(change(&mut statement));
        block.push(statement);
    }
}

/// The procedures that running `start` may call, directly or not.
pub fn called<'p>(start: &[Statement], procedures: &'p [Procedure]) -> BTreeSet<&'p str> {
    let by_name: BTreeMap<_, _> = procedures.iter().map(|procedure| (procedure.name.as_str(), procedure)).collect();
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(block) = pending.pop() {
        for statement in statements(block) {
            if let Kind::Call(call) = &statement.kind
                && let Some(callee) = by_name.get(call.callee.as_str())
                && reached.insert(callee.name.as_str())
            {
                pending.push(&callee.body);
            }
        }
    }
    reached
}

impl Procedure {
    /// Its arguments and its other locals.
    pub fn own(&self) -> impl Iterator<Item = &str> {
        self.arguments.iter().chain(&self.locals).map(String::as_str)
    }

    /// The global variables that it mentions.
    pub fn globals(&self) -> impl Iterator<Item = &str> {
        let locals: BTreeSet<_> = self.own().collect();
        variables(&self.body).filter(move |name| !locals.contains(name))
    }
}

impl Tree {
    /// Every statement, at any depth.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let bodies = self.procedures.iter().map(|procedure| &procedure.body);
        [&self.main].into_iter().chain(bodies).flat_map(|block| statements(block))
    }

    /// [`rewrite`] on the whole program, with a supply of new names.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Statement, &mut Names) -> Block) {
        let bodies = self.procedures.iter_mut().map(|procedure| &mut procedure.body);
        for block in [&mut self.main].into_iter().chain(bodies) {
            rewrite(block, &mut |statement| change(statement, &mut self.names));
        }
    }

    /// Leaves out what nothing calls, with a warning unless it is the entry, whose body is the program.
    pub fn drop_uncalled_procedures(&mut self, entry: Option<&str>) {
        let called: BTreeSet<String> = called(&self.main, &self.procedures).into_iter().map(Into::into).collect();
        let uncalled = self.procedures.extract_if(.., |procedure| !called.contains(&procedure.name));
        let dropped: Vec<_> = uncalled.filter(|procedure| Some(procedure.name.as_str()) != entry).collect();
        let mut inside = dropped.iter().flat_map(|procedure| statements(&procedure.body));
        self.dropped_a_tick_or_loop =
            inside.any(|statement| matches!(statement.kind, Kind::Tick(_)) || statement.kind.is_loop());
        let names = dropped.iter().map(|procedure| procedure.name.clone());
        self.warnings.extend(names.take(MOST_OF_A_KIND).map(Warning::NeverCalled));
    }

    /// Whether it has a `tick` of anything but 0.
    pub fn pays(&self) -> bool {
        let is_free = |cost: &Term| cost.constant(Arithmetic::Integer).is_ok_and(|cost| cost.is_zero());
        self.statements()
            .any(|statement| matches!(&statement.kind, Kind::Tick(cost) | Kind::Charge(cost) if !is_free(cost)))
    }
}
