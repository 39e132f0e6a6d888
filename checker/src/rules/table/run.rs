//! Running a command from one loop head to the next: R(q, ρ) of the specification.

use super::state::State;
use super::tables::{Column, Tables};
use super::value::{Sum, Value};
use crate::algebra::{Number, Terms};
use crate::error::{Checked, Reason, ensure};
use crate::rules::both;
use crate::rules::draws::outcomes;
use smallvec::{SmallVec, smallvec};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::limits::{Limit, TERM_DEPTH};
use tickproof_certificate::syntax::{Command, Condition, Distribution, Origin, Place, Program, Variable};

/// Each open choice holds a copy of the position. This bounds their sizes together, and so the memory.
const MOST_HELD: usize = 1_000_000;

/// What is being computed. It is the same all through one run.
#[derive(Clone)]
pub struct Run<'r> {
    pub program: &'r Program,
    pub flow: &'r Flow<'r>,
    pub tables: &'r Tables<'r>,
    pub column: Column,
    pub mode: Mode,
    /// The point after the command, and the final term there.
    pub end: (Point, Value),
}

/// Where a run is.
#[derive(Clone)]
struct Position<'r> {
    point: Point,
    state: State<'r>,
    /// The calls that have not yet returned, the innermost last.
    calls: Vec<Call<'r>>,
}

#[derive(Clone)]
struct Call<'r> {
    back: Point,
    locals: Vec<(&'r Variable, Option<Value>)>,
}

/// One way in which a run goes on.
struct Way<'r> {
    /// Its probability, or the bracket of its guard.
    weight: Value,
    to: Point,
    assigns: Option<(&'r Variable, Value)>,
}

type Ways<'r> = SmallVec<[Way<'r>; 2]>;

impl Way<'_> {
    fn to(to: Point, weight: Value) -> Self {
        Way { weight, to, assigns: None }
    }
}

/// What a run is, apart from the cost of the command that it stands before.
enum Next<'r> {
    Done(Value),
    Average(Ways<'r>),
    Maximum(Point, Point),
}

impl<'r> Position<'r> {
    fn go(&mut self, way: Way<'r>) {
        self.point = way.to;
        if let Some((variable, value)) = way.assigns {
            self.state.set(variable, Some(value));
        }
    }

    fn size(&self) -> usize {
        let saved =
            self.calls.iter().flat_map(|call| &call.locals).map(|(_, value)| value.as_ref().map_or(1, Value::size));
        self.state.size() + self.calls.len() + saved.sum::<usize>()
    }
}

impl<'r> Run<'r> {
    /// R(`point`, `state`).
    pub fn from(&self, terms: &mut Terms, point: Point, state: &State<'r>) -> Checked<Value> {
        self.follow(terms, Position { point, state: state.clone(), calls: Vec::new() }, 0)
    }

    /// The round of the loop at `place`.
    pub fn round(&self, terms: &mut Terms, place: Place, state: &State<'r>) -> Checked<Value> {
        let ways = self.ways_from_head(terms, place, state)?;
        if let [only] = &ways[..]
            && only.weight == Value::ONE
        {
            return self.from(terms, only.to, state);
        }
        self.average(terms, &Position { point: Point::head(place), state: state.clone(), calls: Vec::new() }, ways, 0)
    }

    fn ways_from_head(&self, terms: &mut Terms, place: Place, state: &State) -> Checked<Ways<'r>> {
        let Command::While { assumed, guard, body, .. } = &self.program[place] else {
            return Err(Reason::WrongCommand.into());
        };
        let ends = [Point::before(*body), self.flow.after(place)];
        if *assumed == Condition::Constant(true) {
            return branches(terms, state, guard, ends);
        }
        let mut way =
            |value, to| state.bracket(terms, &both(assumed, guard, value), true).map(|weight| Way::to(to, weight));
        Ok(smallvec![way(true, ends[0])?, way(false, ends[1])?])
    }

    /// The run from a position that is `depth` choices deep. Only a choice recurses.
    fn follow(&self, terms: &mut Terms, mut position: Position<'r>, depth: usize) -> Checked<Value> {
        ensure(depth <= TERM_DEPTH, Limit::TermDepth.into())?;
        let mut sum = Sum::EMPTY;
        let rest = loop {
            terms.budget().spend(2)?;
            if let Some(cost) = self.cost(terms, &position)? {
                sum.add(terms, &Value::ONE, &cost)?;
            }
            match self.next(terms, &mut position)? {
                Next::Done(value) => break value,
                Next::Average(mut ways) => {
                    ways.retain(|way| way.weight != Value::ZERO);
                    let certain = ways.len() == 1 && ways[0].weight == Value::ONE;
                    if !certain {
                        break self.average(terms, &position, ways, depth + 1)?;
                    }
                    position.go(ways.remove(0));
                }
                Next::Maximum(left, right) => {
                    let left = self.branch(terms, &position, Way::to(left, Value::ONE), depth + 1)?;
                    let right = self.branch(terms, &position, Way::to(right, Value::ONE), depth + 1)?;
                    break left.max(terms, right)?;
                }
            }
        };
        sum.add(terms, &Value::ONE, &rest)?;
        sum.total(terms)
    }

    fn branch(&self, terms: &mut Terms, position: &Position<'r>, way: Way<'r>, depth: usize) -> Checked<Value> {
        let size = position.size();
        terms.budget().spend(2 * size)?;
        ensure(depth * size <= MOST_HELD, Limit::Work.into())?;
        let mut position = position.clone();
        position.go(way);
        self.follow(terms, position, depth)
    }

    fn average(&self, terms: &mut Terms, position: &Position<'r>, ways: Ways<'r>, depth: usize) -> Checked<Value> {
        let mut sum = Sum::EMPTY;
        for way in ways.into_iter().filter(|way| way.weight != Value::ZERO) {
            let weight = way.weight.clone();
            let value = self.branch(terms, position, way, depth)?;
            sum.add(terms, &weight, &value)?;
        }
        sum.total(terms)
    }

    fn has_ended(&self, position: &Position) -> bool {
        position.point == self.end.0 && position.calls.is_empty()
    }

    /// What the run pays at this position, if anything.
    fn cost(&self, terms: &mut Terms, position: &Position) -> Checked<Option<Value>> {
        let Command::Tick(amount) = &self.program[position.point.place()] else { return Ok(None) };
        match self.mode {
            Mode::Cost if !self.has_ended(position) => {
                let amount = position.state.value(terms, amount)?;
                Value::ZERO.max(terms, amount).map(Some)
            }
            Mode::Cost | Mode::Value => Ok(None),
        }
    }

    fn next(&self, terms: &mut Terms, position: &mut Position<'r>) -> Checked<Next<'r>> {
        let place = position.point.place();
        if self.has_ended(position) {
            return position.state.put_into(terms, &self.end.1).map(Next::Done);
        }
        if position.point == Point::before(place) {
            return self.command(terms, place, position);
        }
        if let Command::While { .. } = self.program[place] {
            if !position.calls.is_empty() {
                return self.ways_from_head(terms, place, &position.state).map(Next::Average);
            }
            let entry = self.tables.entry(place, &position.state, self.column)?;
            return position.state.put_into(terms, entry).map(Next::Done);
        }
        let call = position.calls.pop().ok_or(Reason::WrongCommand)?;
        for (local, value) in call.locals {
            position.state.set(local, value);
        }
        Ok(Next::Average(smallvec![Way::to(call.back, Value::ONE)]))
    }

    fn command(&self, terms: &mut Terms, place: Place, position: &mut Position<'r>) -> Checked<Next<'r>> {
        let after = self.flow.after(place);
        let state = &position.state;
        if let Some(Origin::Coin { target, chance, valid }) = self.program.origin(place) {
            let valid = state.bracket(terms, valid, true)?;
            let chance = state.value(terms, chance)?;
            let heads = Sum::of(terms, &valid, &chance, &Value::ZERO)?;
            let tails = Sum::of(terms, &Value::Number(Number::MINUS_ONE), &heads, &valid)?;
            let way = |weight, value| Way { weight, to: after, assigns: Some((target, value)) };
            return Ok(Next::Average(smallvec![way(heads, Value::ONE), way(tails, Value::ZERO)]));
        }
        Ok(Next::Average(match &self.program[place] {
            Command::Halt => smallvec![],
            Command::Skip | Command::Tick(_) => smallvec![Way::to(after, Value::ONE)],
            Command::Assume(assumed) => smallvec![Way::to(after, state.bracket(terms, assumed, true)?)],
            Command::Assign(target, value) => {
                smallvec![Way { weight: Value::ONE, to: after, assigns: Some((target, state.value(terms, value)?)) }]
            }
            Command::Draw(target, source) => draw(terms, state, target, source, after)?,
            Command::Sequence(parts) => smallvec![Way::to(Point::before(parts[0]), Value::ONE)],
            Command::If { guard, then, otherwise } => {
                branches(terms, state, guard, [*then, *otherwise].map(Point::before))?
            }
            Command::Random(branches) => branches
                .iter()
                .map(|(chance, branch)| Way::to(Point::before(*branch), Value::Number(chance.into())))
                .collect(),
            Command::Demonic(left, right) => return Ok(Next::Maximum(Point::before(*left), Point::before(*right))),
            Command::While { .. } => smallvec![Way::to(Point::head(place), Value::ONE)],
            Command::Call(callee) => {
                ensure(position.calls.len() < MOST_HELD, Limit::Work.into())?;
                let callee = &self.program[*callee];
                let locals: Vec<_> = callee.locals.iter().map(|local| (local, state.get(local).cloned())).collect();
                let saved: usize = locals.iter().map(|(_, value)| value.as_ref().map_or(1, Value::size)).sum();
                terms.budget().spend(64 * (1 + saved))?;
                position.calls.push(Call { back: after, locals });
                smallvec![Way::to(Point::before(callee.body), Value::ONE)]
            }
        }))
    }
}

fn draw<'r>(
    terms: &mut Terms,
    state: &State,
    target: &'r Variable,
    source: &Distribution,
    to: Point,
) -> Checked<Ways<'r>> {
    let (low, high) = source.range();
    let low = state.value(terms, &low)?.term(terms)?;
    let high = state.value(terms, &high)?.term(terms)?;
    let way =
        |(value, chance)| Way { weight: Value::Number(chance), to, assigns: Some((target, Value::Number(value))) };
    Ok(outcomes(terms, source, low, high)?.into_iter().map(way).collect())
}

/// The ways to the first point under the guard, and to the second under its negation.
fn branches<'r>(terms: &mut Terms, state: &State, guard: &Condition, [yes, no]: [Point; 2]) -> Checked<Ways<'r>> {
    Ok(match state.bracket(terms, guard, true)? {
        Value::Number(holds) => smallvec![Way::to(if holds == Number::ONE { yes } else { no }, Value::ONE)],
        weight @ Value::Term(_) => smallvec![Way::to(yes, weight), Way::to(no, state.bracket(terms, guard, false)?)],
    })
}
