//! The control-flow graph on which supporting invariants live, and what each command may do.

use crate::syntax::{Command, Condition, Distribution, Expr, Place, Program, Variable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// A position between commands: `2p` is before the command at place p, and `2p + 1` is its head
/// if it is a loop, or its end if it is the body of a procedure or of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Point(pub usize);

impl Point {
    /// The point just before a command.
    pub fn before(place: Place) -> Self {
        Point(2 * place.0)
    }

    /// The point at which a loop tests its guard.
    pub fn head(place: Place) -> Self {
        Point(2 * place.0 + 1)
    }

    /// The command that it lies before, or whose head or end it is.
    pub fn place(self) -> Place {
        Place(self.0 / 2)
    }
}

/// One way to arrive at a point.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'p> {
    /// Where the run was.
    pub from: Point,
    /// What happens on the way.
    pub action: Action<'p>,
}

/// What happens along an edge.
#[derive(Clone, Copy, Debug)]
pub enum Action<'p> {
    /// Nothing.
    Pass,
    /// The edge is taken where `assumed` holds and `guard` has the given truth value.
    Test {
        /// An assertion, without which the run halts.
        assumed: &'p Condition,
        /// A branch condition and its value.
        guard: (&'p Condition, bool),
    },
    /// The variable takes the expression's value.
    Assign(&'p Variable, &'p Expr),
    /// The variable takes a value of the distribution.
    Draw(&'p Variable, &'p Distribution),
    /// The call at this place returns; the edge comes from just before it.
    Return(Place),
}

/// What a command, with all that it calls, may do.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// The variables that may differ afterwards.
    pub assigned: BTreeSet<Variable>,
    /// Whether it has a draw or a probabilistic choice.
    pub probabilistic: bool,
    /// Whether it has a `tick`.
    pub ticks: bool,
    /// Whether it has a `<>`.
    pub demonic: bool,
}

/// A program's points and edges.
#[derive(Debug)]
pub struct Flow<'p> {
    program: &'p Program,
    exits: Vec<Point>,
    incoming: Vec<Vec<Edge<'p>>>,
}

const TRUE: &Condition = &Condition::Constant(true);

impl<'p> Flow<'p> {
    /// Builds the graph.
    pub fn new(program: &'p Program) -> Self {
        let places = program.places().len();
        let mut flow = Flow { program, exits: vec![Point(0); places], incoming: vec![Vec::new(); 2 * places] };
        for body in program.procedures().iter().map(|procedure| procedure.body).chain([program.main()]) {
            flow.connect(body, Point::head(body));
        }
        flow
    }

    /// The point that a command leads to.
    pub fn after(&self, place: Place) -> Point {
        self.exits[place.0]
    }

    /// The edges into each point, by the point's number.
    pub fn incoming(&self) -> &[Vec<Edge<'p>>] {
        &self.incoming
    }

    fn edge(&mut self, from: Point, action: Action<'p>, to: Point) {
        self.incoming[to.0].push(Edge { from, action });
    }

    fn enter(&mut self, from: Point, action: Action<'p>, part: Place, exit: Point) {
        self.edge(from, action, Point::before(part));
        self.connect(part, exit);
    }

    fn connect(&mut self, place: Place, exit: Point) {
        let program = self.program;
        let entry = Point::before(place);
        let test = |assumed, guard, value| Action::Test { assumed, guard: (guard, value) };
        self.exits[place.0] = exit;
        match &program[place] {
            Command::Halt => {}
            Command::Skip | Command::Tick(_) => self.edge(entry, Action::Pass, exit),
            Command::Assume(assumed) => self.edge(entry, test(assumed, TRUE, true), exit),
            Command::Assign(target, value) => self.edge(entry, Action::Assign(target, value), exit),
            Command::Draw(target, source) => self.edge(entry, Action::Draw(target, source), exit),
            Command::Sequence(parts) => {
                self.edge(entry, Action::Pass, Point::before(parts[0]));
                for (index, &part) in parts.iter().enumerate() {
                    self.connect(part, parts.get(index + 1).map_or(exit, |&next| Point::before(next)));
                }
            }
            Command::If { guard, then, otherwise } => {
                self.enter(entry, test(TRUE, guard, true), *then, exit);
                self.enter(entry, test(TRUE, guard, false), *otherwise, exit);
            }
            Command::Random(_) | Command::Demonic(..) => {
                for part in program[place].parts() {
                    self.enter(entry, Action::Pass, part, exit);
                }
            }
            Command::While { assumed, guard, body, .. } => {
                let head = Point::head(place);
                self.edge(entry, Action::Pass, head);
                self.enter(head, test(assumed, guard, true), *body, head);
                self.edge(head, test(assumed, guard, false), exit);
            }
            Command::Call(callee) => {
                self.edge(entry, Action::Pass, Point::before(program[*callee].body));
                self.edge(entry, Action::Return(place), exit);
            }
        }
    }

    /// What the command at `place` may do, and how many commands were read to find out.
    pub fn effects(&self, place: Place) -> (Effects, usize) {
        let mut effects = Effects::default();
        let mut called = BTreeSet::new();
        let mut pending = vec![(place, false)];
        let mut read = 0;
        while let Some((place, in_callee)) = pending.pop() {
            read += 1;
            let command = &self.program[place];
            match command {
                Command::Assign(target, _) | Command::Draw(target, _) => {
                    effects.probabilistic |= matches!(command, Command::Draw(..));
                    // A callee's locals are restored when it returns.
                    if !(in_callee && target.is_local()) {
                        effects.assigned.insert(target.clone());
                    }
                }
                Command::Call(callee) => {
                    if called.insert(*callee) {
                        pending.push((self.program[*callee].body, true));
                    }
                }
                Command::Random(_) => effects.probabilistic = true,
                Command::Demonic(..) => effects.demonic = true,
                Command::Tick(_) => effects.ticks = true,
                Command::Skip
                | Command::Halt
                | Command::Assume(_)
                | Command::Sequence(_)
                | Command::If { .. }
                | Command::While { .. } => {}
            }
            pending.extend(command.parts().into_iter().map(|part| (part, in_callee)));
        }
        (effects, read)
    }
}
