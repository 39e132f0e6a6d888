//! Running a command from each state that it reaches, as section 9 of the specification does.

use super::average::Average;
use super::entry::Entry;
use super::graph::{At, Graph, Head, Node, NodeId, Origin};
use super::limits::{Load, Obstacle, Size, check_keys};
use super::state::{State, Tracked, Value};
use super::uses::Uses;
use crate::proof::Question;
use crate::support::Model;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use tickproof_algebra::budget::progress::{self, Stage};
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q, Var};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;
use tickproof_certificate::limits::ENUMERATED;
use tickproof_certificate::syntax::{self, Command, Condition, Distribution, Place, Variable};

/// An estimate of the checker's work for each command that a run passes, and for each choice that it takes.
const CHECKING_WORK: (u64, u64) = (3, 12);

/// For each loop, the variables that tell its states apart.
pub type Keys = BTreeMap<Place, BTreeSet<Var>>;

type Explored<T = ()> = Result<T, Obstacle>;

/// Where a listing stops.
#[derive(Clone, Copy)]
pub struct Cut<'a> {
    pub states: usize,
    /// What stands for the further states at each loop.
    pub invariants: &'a BTreeMap<Place, Poly>,
}

/// A call that has not returned.
#[derive(Clone)]
struct Frame {
    back: Point,
    /// For a recursive callee, the slots of its locals with the caller's values. Those of any other are dead by then.
    saved: Option<Vec<(usize, Option<i64>)>>,
}

/// Where a run is.
#[derive(Clone)]
struct Position {
    point: Point,
    state: State,
    returns: Vec<Frame>,
    /// The choices taken since the last head.
    depth: usize,
}

impl Position {
    fn at(&self, point: Point) -> Position {
        Position { point, depth: self.depth + 1, ..self.clone() }
    }
}

struct Explorer<'a> {
    model: &'a Model<'a>,
    question: &'a Question,
    uses: &'a Uses,
    tracked: Tracked<'a>,
    graph: Graph,
    known: FxHashMap<(Place, At), NodeId>,
    /// The rows whose rounds are still to be run.
    pending: VecDeque<(NodeId, Position)>,
    chances: FxHashMap<(Place, usize), std::rc::Rc<[Q]>>,
    load: Load,
    cut: Option<Cut<'a>>,
    /// The loops at which the cut has left out a state.
    unlisted: BTreeSet<Place>,
}

/// The state space on the keys. Between heads, all tracked variables are numbers where they can be.
pub fn explore(
    model: &Model,
    question: &Question,
    uses: &Uses,
    (tracked, keys): (&BTreeSet<Var>, &Keys),
    entry: &Entry,
    (size, cut): (Size, Option<Cut>),
) -> Explored<Graph> {
    let head = |keys: &BTreeSet<Var>| Head { variables: keys.iter().copied().collect(), rows: Vec::new() };
    let heads = keys.iter().map(|(&place, keys)| (place, head(keys))).collect();
    let mut explorer = Explorer {
        model,
        question,
        uses,
        tracked: Tracked::new(&model.names, tracked),
        graph: Graph { heads, ..Graph::default() },
        known: FxHashMap::default(),
        pending: VecDeque::new(),
        chances: FxHashMap::default(),
        load: Load::new(size),
        cut,
        unlisted: BTreeSet::new(),
    };
    for at in entry.points() {
        let state = explorer.tracked.state(&entry.variables(), &at);
        let node =
            explorer.node(Position { point: Point::before(question.place), state, returns: Vec::new(), depth: 0 })?;
        explorer.graph.starts.push(Origin { at: at.into(), node });
    }
    while let Some((node, position)) = explorer.pending.pop_front() {
        explorer.graph.nodes[node] = explorer.average(|explorer, into| explorer.round(position, &Q::ONE, into))?;
    }
    explorer.graph.listed = explorer.graph.nodes.len();
    while let Some(&place) = explorer.unlisted.iter().find(|place| !explorer.graph.rests.contains_key(place)) {
        explorer.add_rest(place)?;
    }
    Ok(explorer.graph)
}

impl Explorer<'_> {
    fn add(&mut self, node: Node) -> NodeId {
        self.graph.nodes.push(node);
        self.graph.nodes.len() - 1
    }

    fn average(&mut self, fill: impl FnOnce(&mut Self, &mut Average) -> Explored) -> Explored<Node> {
        let mut average = Average::new();
        fill(self, &mut average)?;
        Ok(average.finished())
    }

    /// Runs a round of the loop from any state.
    fn add_rest(&mut self, place: Place) -> Explored {
        self.load = Load::new(Size::Large);
        let position =
            Position { point: Point::head(place), state: self.tracked.state(&[], &[]), returns: Vec::new(), depth: 0 };
        let round = self.average(|explorer, into| explorer.round(position, &Q::ONE, into))?;
        let rest = (self.cut.expect("a state was left out").invariants[&place].clone(), self.add(round));
        self.graph.rests.insert(place, rest);
        Ok(())
    }

    fn check_load(&self, position: &Position) -> Explored {
        let states = if self.graph.listed > 0 { 0 } else { self.known.len() };
        self.load.check(&self.graph, states, position.state.len(), position.depth.max(position.returns.len()))
    }

    /// A node for the run from a position.
    fn node(&mut self, position: Position) -> Explored<NodeId> {
        let node = self.average(|explorer, into| explorer.follow(position, &Q::ONE, into))?;
        Ok(self.add(node))
    }

    /// Adds the run from a position, which has this chance, to an average.
    fn follow(&mut self, mut position: Position, chance: &Q, into: &mut Average) -> Explored {
        self.check_load(&position)?;
        self.load.checking_work += CHECKING_WORK.1 + 2 * (position.state.len() + 4 * position.returns.len()) as u64;
        let program = self.model.program;
        loop {
            let (place, after) = (position.point.place(), self.model.flow.after(position.point.place()));
            self.load.checking_work += CHECKING_WORK.0;
            if position.returns.is_empty() && position.point == self.model.flow.after(self.question.place) {
                if !self.question.post.is_zero() {
                    into.pay(chance, self.tracked.put_into(&position.state, &self.question.post));
                }
                return Ok(());
            }
            if position.point != Point::before(place) {
                if position.returns.is_empty() {
                    return self.arrive(position, chance, into);
                } else if let Command::While { .. } = program[place] {
                    self.check_load(&position)?;
                    let Some(to) = self.certain_way(&position) else {
                        return self.round(position, chance, into);
                    };
                    position.point = to;
                } else if let Some(Frame { back, saved }) = position.returns.pop() {
                    saved.into_iter().flatten().for_each(|(slot, value)| position.state[slot] = value);
                    position.point = back;
                }
                continue;
            }
            if let Some(syntax::Origin::Coin { .. }) = program.origin(place) {
                return with_stack(|| self.toss(&position, chance, into));
            }
            position.point = match &program[place] {
                Command::Halt => return Ok(()),
                Command::Skip => after,
                Command::Tick(_) if self.question.mode == Mode::Value => after,
                Command::Tick(amount) => {
                    into.pay(chance, positive_part(self.value(&position, amount)));
                    after
                }
                Command::Assign(target, value) if self.uses.assignments.contains(&place) => {
                    let value = self.value(&position, value);
                    position.point = after;
                    match self.keep(&mut position, target, value) {
                        Some(term) => return self.update(position, target, term, chance, into),
                        None => after,
                    }
                }
                Command::Assign(target, value) => {
                    // The checker computes it all the same.
                    self.value(&position, value);
                    self.keep(&mut position, target, Value::Term(Poly::zero()));
                    after
                }
                Command::Sequence(parts) => Point::before(parts[0]),
                Command::While { .. } => Point::head(place),
                Command::Call(callee) => {
                    self.check_load(&position)?;
                    let slots = program[*callee].locals.iter().filter_map(|local| self.tracked.slot(local));
                    let saved = slots.map(|slot| (slot, position.state[slot]));
                    let saved = self.model.is_recursive(*callee).then(|| saved.collect());
                    position.returns.push(Frame { back: after, saved });
                    Point::before(program[*callee].body)
                }
                Command::Assume(assumed) => match self.bracket(&position, assumed, true) {
                    Value::Number(holds) if holds.is_one() => after,
                    weight => return self.weighted(weight, position.at(after), chance, into),
                },
                Command::If { guard, then, otherwise } => match self.bracket(&position, guard, true) {
                    Value::Number(holds) => Point::before(if holds.is_one() { *then } else { *otherwise }),
                    weight => {
                        self.weighted(weight, position.at(Point::before(*then)), chance, into)?;
                        let weight = self.bracket(&position, guard, false);
                        return self.weighted(weight, position.at(Point::before(*otherwise)), chance, into);
                    }
                },
                Command::Random(branches) => {
                    return branches.iter().try_for_each(|(weight, branch)| {
                        self.weighted(Value::Number(weight.into()), position.at(Point::before(*branch)), chance, into)
                    });
                }
                Command::Demonic(left, right) => {
                    let left = with_stack(|| self.node(position.at(Point::before(*left))))?;
                    let right = with_stack(|| self.node(position.at(Point::before(*right))))?;
                    into.next.push((chance.clone(), self.add(Node::Maximum(left, right))));
                    return Ok(());
                }
                Command::Draw(target, source) => {
                    return with_stack(|| self.draw(&position, target, source, chance, into));
                }
            };
        }
    }

    /// Evaluates something, and counts what the checker will spend on it.
    fn charged(&mut self, evaluate: impl FnOnce(&Tracked) -> Value) -> Value {
        let start = work::spent();
        let value = evaluate(&self.tracked);
        self.load.checking_work += 2 * (work::spent() - start);
        value
    }

    fn value(&mut self, position: &Position, expression: &syntax::Expr) -> Value {
        self.charged(|tracked| tracked.value(&position.state, expression))
    }

    fn bracket(&mut self, position: &Position, condition: &Condition, wanted: bool) -> Value {
        self.charged(|tracked| tracked.bracket(&position.state, condition, wanted))
    }

    /// Follows a way that has this weight, unless that is 0.
    fn weighted(&mut self, weight: Value, position: Position, chance: &Q, into: &mut Average) -> Explored {
        self.weighted_by(weight, chance, into, |explorer, chance, into| explorer.follow(position, chance, into))
    }

    fn weighted_by(
        &mut self,
        weight: Value,
        chance: &Q,
        into: &mut Average,
        go: impl FnOnce(&mut Self, &Q, &mut Average) -> Explored,
    ) -> Explored {
        match weight {
            Value::Number(weight) if weight.is_zero() => Ok(()),
            Value::Number(weight) => with_stack(|| go(self, &(chance * &weight), into)),
            Value::Term(weight) => {
                self.load.symbolic_weights += 1;
                let next = with_stack(|| self.average(|explorer, into| go(explorer, &Q::ONE, into)))?;
                let next = self.add(next);
                into.next.push((chance.clone(), self.add(Node::Weighted(weight, next))));
                Ok(())
            }
        }
    }

    /// Puts an assigned value into the state, or gives it back if the state cannot hold it.
    fn keep(&self, position: &mut Position, target: &Variable, value: Value) -> Option<Poly> {
        let integer = if let Value::Number(number) = &value { number.to_i64() } else { None };
        let slot = self.tracked.slot(target);
        if let Some(slot) = slot {
            position.state[slot] = integer;
        }
        slot.and(integer).is_none().then(|| value.into_term())
    }

    fn update(
        &mut self,
        position: Position,
        target: &Variable,
        term: Poly,
        chance: &Q,
        into: &mut Average,
    ) -> Explored {
        if position.returns.iter().any(|frame| frame.saved.is_some()) {
            return Err(Obstacle::SymbolicRecursion);
        }
        let next = with_stack(|| self.node(position))?;
        into.next.push((chance.clone(), self.add(Node::Update(self.model.names.var(target), term, next))));
        Ok(())
    }

    /// Follows one outcome of the draw or coin at the position.
    fn outcome(&mut self, from: &Position, target: &Variable, value: Q, chance: &Q, into: &mut Average) -> Explored {
        let mut position = from.at(self.model.flow.after(from.point.place()));
        let is_needed = self.uses.all.contains(&self.model.names.var(target));
        match self.keep(&mut position, target, Value::Number(value)).filter(|_| is_needed) {
            Some(term) => self.update(position, target, term, chance, into),
            None => self.follow(position, chance, into),
        }
    }

    fn toss(&mut self, position: &Position, chance: &Q, into: &mut Average) -> Explored {
        let Some(syntax::Origin::Coin { target, chance: bias, valid }) =
            self.model.program.origin(position.point.place())
        else {
            unreachable!("the position is before a coin");
        };
        let valid = self.bracket(position, valid, true).into_term();
        let heads = &valid * &self.value(position, bias).into_term();
        for (weight, value) in [(heads.clone(), Q::ONE), (&valid - &heads, Q::ZERO)] {
            self.weighted_by(weight.into(), chance, into, |explorer, chance, into| {
                explorer.outcome(position, target, value, chance, into)
            })?;
        }
        Ok(())
    }

    fn draw(
        &mut self,
        position: &Position,
        target: &Variable,
        source: &Distribution,
        chance: &Q,
        into: &mut Average,
    ) -> Explored {
        if source.is_continuous() {
            return Err(Obstacle::WideDraw);
        }
        let (low, high) = source.range();
        let (Value::Number(low), Value::Number(high)) = (self.value(position, &low), self.value(position, &high))
        else {
            return Err(Obstacle::WideDraw);
        };
        let count = (&(&high - &low) + &Q::ONE).max(Q::ZERO).to_i64().and_then(|count| usize::try_from(count).ok());
        let count = count.filter(|&count| count <= ENUMERATED).ok_or(Obstacle::WideDraw)?;
        let listed = || (0..count).map(|k| Q::chance(source, k, count)).collect();
        let weights = self.chances.entry((position.point.place(), count)).or_insert_with(listed).clone();
        // The checker computes the probabilities anew each time, and those of a wide `bin` are long.
        if !matches!(source, Distribution::Uniform(..)) {
            self.load.checking_work += (2 * count * count) as u64;
        }
        for (weight, offset) in weights.iter().zip(0..).filter(|(weight, _)| !weight.is_zero()) {
            self.outcome(position, target, &low + &Q::from(offset), &(chance * weight), into)?;
        }
        Ok(())
    }

    /// Ends a run at a loop's head, in the row for its state.
    fn arrive(&mut self, position: Position, chance: &Q, into: &mut Average) -> Explored {
        let place = position.point.place();
        let variables = &self.graph.heads[&place].variables;
        let value =
            |&variable: &Var| self.tracked.slot_of(variable).and_then(|slot| position.state[slot]).ok_or(variable);
        let key = variables.iter().map(value).collect::<Result<At, _>>().map(|at| (place, at));
        let rest = self.cut.filter(|cut| self.known.len() >= cut.states).and_then(|cut| cut.invariants.get(&place));
        let mut node = match (key.as_ref().ok().and_then(|key| self.known.get(key)), rest, key) {
            (Some(&node), ..) => node,
            (None, Some(invariant), _) => {
                self.unlisted.insert(place);
                into.pay(chance, self.tracked.put_into(&position.state, invariant));
                return Ok(());
            }
            (None, None, _) if self.graph.listed > 0 => return Err(Obstacle::TooManyTerms { widest: None }),
            (None, None, Ok(key)) => self.add_row(key)?,
            (None, None, Err(variable)) => return self.leave_symbolically(variable, position, chance, into),
        };
        // The row is a term in the other variables, so it must be told those that are known.
        for &variable in &self.uses.at_heads[&place] {
            let value = self.tracked.slot_of(variable).and_then(|slot| position.state[slot]);
            if let Some(value) = value.filter(|_| !self.graph.heads[&place].variables.contains(&variable)) {
                node = self.add(Node::Update(variable, Q::from(value).into(), node));
            }
        }
        into.next.push((chance.clone(), node));
        Ok(())
    }

    fn add_row(&mut self, (place, at): (Place, At)) -> Explored<NodeId> {
        // It stands in until the round has been run.
        let node = self.add(Node::Maximum(0, 0));
        let head = self.graph.heads.get_mut(&place).expect("each loop has a head");
        let state = self.tracked.state(&head.variables, &at);
        self.pending.push_back((node, Position { point: Point::head(place), state, returns: Vec::new(), depth: 0 }));
        head.rows.push(Origin { at: at.clone(), node });
        self.known.insert((place, at), node);
        let states = self.known.len();
        progress::report(Stage::Listing, states);
        if self.cut.is_none() {
            check_keys(self.model, &self.graph, states)?;
        }
        Ok(node)
    }

    /// Goes on from a head at which a key is symbolic, if the command ends there.
    fn leave_symbolically(&mut self, variable: Var, position: Position, chance: &Q, into: &mut Average) -> Explored {
        let place = position.point.place();
        match self.ways_on(&position) {
            [(Value::Number(stays), _), _] if stays.is_zero() && place == self.question.place => {
                self.graph.symbolic_exit = Some(variable);
                self.round(position, chance, into)
            }
            _ => Err(Obstacle::NotFinite((place, variable))),
        }
    }

    /// From a loop's head, the way into its body and the way out.
    fn ways_on(&mut self, position: &Position) -> [(Value, Point); 2] {
        let place = position.point.place();
        let Command::While { assumed, guard, body, .. } = &self.model.program[place] else {
            unreachable!("only a loop has a head");
        };
        [(true, Point::before(*body)), (false, self.model.flow.after(place))].map(|(stays, to)| {
            let names = &self.model.names;
            match (self.bracket(position, assumed, true), self.bracket(position, guard, stays)) {
                (Value::Number(assumed), Value::Number(guard)) => (Value::Number(&assumed * &guard), to),
                (_, inner) => {
                    (self.tracked.put_into(&position.state, &names.guard(assumed, true, &inner.into_term())), to)
                }
            }
        })
    }

    /// The way on from a loop's head, if the state decides it.
    fn certain_way(&mut self, position: &Position) -> Option<Point> {
        let place = position.point.place();
        let Command::While { assumed: Condition::Constant(true), guard, body, .. } = &self.model.program[place] else {
            return None;
        };
        let Value::Number(holds) = self.bracket(position, guard, true) else { return None };
        Some(if holds.is_one() { Point::before(*body) } else { self.model.flow.after(place) })
    }

    fn round(&mut self, position: Position, chance: &Q, into: &mut Average) -> Explored {
        if let Some(point) = self.certain_way(&position) {
            return self.follow(Position { point, depth: position.depth + 1, ..position }, chance, into);
        }
        let ways = self.ways_on(&position);
        ways.into_iter().try_for_each(|(weight, to)| self.weighted(weight, position.at(to), chance, into))
    }
}

fn positive_part(value: Value) -> Value {
    match value {
        Value::Number(number) => Value::Number(number.max(Q::ZERO)),
        Value::Term(term) => Value::Term(term.norm()),
    }
}
