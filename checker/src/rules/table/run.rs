//! Running a command from one loop head to the next: R(q, ρ) of the specification.

use super::state::{State, Value};
use super::tables::{Column, Tables};
use crate::algebra::{Id, Number, Terms};
use crate::error::{Checked, Reason, ensure};
use crate::rules::draws::outcomes;
use tickproof_certificate::Mode;
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::limits::{Limit, TERM_DEPTH};
use tickproof_certificate::syntax::{Command, Distribution, Origin, Place, Program, Variable};

/// Each open choice holds a copy of the position. This bounds their sizes together, and so the memory.
const MOST_HELD: usize = 1_000_000;

/// What is being computed. It is the same all through one run.
pub struct Run<'r> {
    pub program: &'r Program,
    pub flow: &'r Flow<'r>,
    pub tables: &'r Tables<'r>,
    pub column: Column,
    pub mode: Mode,
    /// The point after the command, and the final term there.
    pub end: (Point, Id),
}

/// Where a run is.
#[derive(Clone)]
struct Position<'r> {
    point: Point,
    state: State,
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
    weight: Id,
    to: Point,
    assigns: Option<(&'r Variable, Value)>,
}

impl Way<'_> {
    fn to(to: Point, weight: Id) -> Self {
        Way { weight, to, assigns: None }
    }
}

/// What a run is, apart from the cost of the command that it stands before.
enum Next<'r> {
    Done(Id),
    Average(Vec<Way<'r>>),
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
    pub fn from(&self, terms: &mut Terms, point: Point, state: &State) -> Checked<Id> {
        self.follow(terms, Position { point, state: state.clone(), calls: Vec::new() }, 0)
    }

    /// The round of the loop at `place`.
    pub fn round(&self, terms: &mut Terms, place: Place, state: &State) -> Checked<Id> {
        let Command::While { assumed, guard, body, .. } = &self.program[place] else {
            return Err(Reason::WrongCommand.into());
        };
        let mut ways = Vec::new();
        for (value, to) in [(true, Point::before(*body)), (false, self.flow.after(place))] {
            let condition = crate::rules::both(assumed, guard, value);
            ways.push(Way::to(to, state.bracket(terms, &condition, true)?));
        }
        let position = Position { point: Point::head(place), state: state.clone(), calls: Vec::new() };
        self.average(terms, &position, ways, 0)
    }

    /// The run from a position that is `depth` choices deep. Only a choice recurses.
    fn follow(&self, terms: &mut Terms, mut position: Position<'r>, depth: usize) -> Checked<Id> {
        ensure(depth <= TERM_DEPTH, Limit::TermDepth.into())?;
        let mut summands = Vec::new();
        let rest = loop {
            terms.budget().spend(2)?;
            summands.extend(self.cost(terms, &position)?);
            match self.next(terms, &mut position)? {
                Next::Done(value) => break value,
                Next::Average(mut ways) => {
                    ways.retain(|way| way.weight != terms.zero);
                    let certain = ways.len() == 1 && ways[0].weight == terms.one;
                    if !certain {
                        break self.average(terms, &position, ways, depth + 1)?;
                    }
                    position.go(ways.remove(0));
                }
                Next::Maximum(left, right) => {
                    let left = self.branch(terms, &position, Way::to(left, terms.one), depth + 1)?;
                    let right = self.branch(terms, &position, Way::to(right, terms.one), depth + 1)?;
                    break terms.max(left, right)?;
                }
            }
        };
        summands.push(rest);
        Ok(terms.sum(summands.into_iter().map(|summand| (Number::ONE, [summand])))?)
    }

    fn branch(&self, terms: &mut Terms, position: &Position<'r>, way: Way<'r>, depth: usize) -> Checked<Id> {
        let size = position.size();
        terms.budget().spend(2 * size)?;
        ensure(depth * size <= MOST_HELD, Limit::Work.into())?;
        let mut position = position.clone();
        position.go(way);
        self.follow(terms, position, depth)
    }

    fn average(&self, terms: &mut Terms, position: &Position<'r>, ways: Vec<Way<'r>>, depth: usize) -> Checked<Id> {
        let mut summands = Vec::new();
        for way in ways {
            if way.weight != terms.zero {
                summands.push((Number::ONE, [way.weight, self.branch(terms, position, way, depth)?]));
            }
        }
        Ok(terms.sum(summands)?)
    }

    fn has_ended(&self, position: &Position) -> bool {
        position.point == self.end.0 && position.calls.is_empty()
    }

    /// What the run pays at this position, if anything.
    fn cost(&self, terms: &mut Terms, position: &Position) -> Checked<Option<Id>> {
        let Command::Tick(amount) = &self.program[position.point.place()] else { return Ok(None) };
        match self.mode {
            Mode::Cost if !self.has_ended(position) => {
                let amount = position.state.term(terms, amount)?;
                Ok(Some(terms.positive_part(amount)?))
            }
            Mode::Cost | Mode::Value => Ok(None),
        }
    }

    fn next(&self, terms: &mut Terms, position: &mut Position<'r>) -> Checked<Next<'r>> {
        let place = position.point.place();
        if self.has_ended(position) {
            return position.state.put_into(terms, self.end.1).map(Next::Done);
        }
        if position.point == Point::before(place) {
            return self.command(terms, place, position);
        }
        if let Command::While { .. } = self.program[place] {
            ensure(position.calls.is_empty(), Reason::LoopInCall)?;
            let entry = self.tables.entry(place, &position.state, self.column)?;
            return position.state.put_into(terms, entry).map(Next::Done);
        }
        let call = position.calls.pop().ok_or(Reason::WrongCommand)?;
        for (local, value) in call.locals {
            position.state.set(local, value);
        }
        Ok(Next::Average(vec![Way::to(call.back, terms.one)]))
    }

    fn command(&self, terms: &mut Terms, place: Place, position: &mut Position<'r>) -> Checked<Next<'r>> {
        let after = self.flow.after(place);
        let state = &position.state;
        if let Some(Origin::Coin { target, chance, valid }) = self.program.origin(place) {
            let valid = state.bracket(terms, valid, true)?;
            let chance = state.term(terms, chance)?;
            let heads = terms.times(valid, chance)?;
            let tails = terms.minus(valid, heads)?;
            let way = |weight, value| Way { weight, to: after, assigns: Some((target, Value::integer(value))) };
            return Ok(Next::Average(vec![way(heads, 1), way(tails, 0)]));
        }
        Ok(Next::Average(match &self.program[place] {
            Command::Halt => Vec::new(),
            Command::Skip | Command::Tick(_) => vec![Way::to(after, terms.one)],
            Command::Assume(assumed) => vec![Way::to(after, state.bracket(terms, assumed, true)?)],
            Command::Assign(target, value) => {
                vec![Way { weight: terms.one, to: after, assigns: Some((target, state.value(terms, value)?)) }]
            }
            Command::Draw(target, source) => draw(terms, state, target, source, after)?,
            Command::Sequence(parts) => vec![Way::to(Point::before(parts[0]), terms.one)],
            Command::If { guard, then, otherwise } => vec![
                Way::to(Point::before(*then), state.bracket(terms, guard, true)?),
                Way::to(Point::before(*otherwise), state.bracket(terms, guard, false)?),
            ],
            Command::Random(branches) => {
                let way = |(chance, branch): &(_, _)| {
                    Ok(Way::to(Point::before(*branch), terms.number(Clone::clone(chance))?))
                };
                branches.iter().map(way).collect::<Checked<_>>()?
            }
            Command::Demonic(left, right) => return Ok(Next::Maximum(Point::before(*left), Point::before(*right))),
            Command::While { .. } => vec![Way::to(Point::head(place), terms.one)],
            Command::Call(callee) => {
                let callee = &self.program[*callee];
                let locals: Vec<_> = callee.locals.iter().map(|local| (local, state.get(local))).collect();
                let saved: usize = locals.iter().map(|(_, value)| value.as_ref().map_or(1, Value::size)).sum();
                terms.budget().spend(8 * (1 + saved))?;
                position.calls.push(Call { back: after, locals });
                vec![Way::to(Point::before(callee.body), terms.one)]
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
) -> Checked<Vec<Way<'r>>> {
    let (low, high) = source.range();
    let low = state.term(terms, &low)?;
    let high = state.term(terms, &high)?;
    let mut ways = Vec::new();
    for (value, chance) in outcomes(terms, source, low, high)? {
        ways.push(Way { weight: terms.number(chance)?, to, assigns: Some((target, Value::Number(value.exact()))) });
    }
    Ok(ways)
}
