//! The calls that one run of a procedure's body makes, found by running it forwards on terms.
//! This only suggests measures and shapes, so it may overlook things.

use crate::support::Model;
use std::collections::BTreeMap;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Function, Poly, Q, Test, Unknown, Var};
use tickproof_certificate::syntax::{Command, Distribution, Place};

/// The most commands that are run, over all branches.
const MOST_COMMANDS: usize = 600;

/// Values in terms of those on entry. An [`Unknown`] stands for a value that was lost.
#[derive(Clone, Default)]
pub struct State(BTreeMap<Var, Poly>);

impl State {
    /// The term's value here.
    pub fn of(&self, term: &Poly) -> Poly {
        let known = term.variables().into_iter().filter_map(|x| Some((x, self.0.get(&x)?.clone())));
        term.substitute_all(&known.collect::<Vec<_>>())
    }
}

/// What remains of a run.
#[derive(Default)]
pub enum Run {
    End(State),
    #[default]
    Halt,
    /// A call within the recursion. Each variable that it assigns then has the value `result`.
    Call {
        state: State,
        result: Factor,
        then: Box<Run>,
    },
    Average(Vec<(Q, Run)>),
    /// The store or an adversary chooses.
    Either(Box<Run>, Box<Run>),
}

/// The runs of a body, and what they have met.
#[derive(Default)]
pub struct Outline {
    pub run: Run,
    /// The tests that the body makes of its entry store, in order.
    pub tests: Vec<Test>,
    /// What it ticks, where that is known.
    pub ticks: Vec<Poly>,
    /// The size of each range that it draws from, unless that is constant.
    pub ranges: Vec<Poly>,
    /// The probabilities of its coins that read the store.
    pub chances: Vec<Poly>,
}

struct Walker<'a> {
    model: &'a Model<'a>,
    /// The body whose calls are not entered.
    body: Place,
    outline: Outline,
    lost: u32,
    commands: usize,
}

impl Outline {
    pub fn of(model: &Model, body: Place) -> Outline {
        let mut walker = Walker { model, body, outline: Outline::default(), lost: 0, commands: 0 };
        let run = walker.run(vec![body], State::default());
        Outline { run, ..walker.outline }
    }

    /// The states in which the body is called again.
    pub fn calls(&self) -> Vec<&State> {
        let (mut pending, mut calls) = (vec![&self.run], Vec::new());
        while let Some(run) = pending.pop() {
            match run {
                Run::End(_) | Run::Halt => {}
                Run::Call { state, then, .. } => {
                    calls.push(state);
                    pending.push(then);
                }
                Run::Average(branches) => pending.extend(branches.iter().map(|(_, branch)| branch)),
                Run::Either(left, right) => pending.extend([&**left, &**right]),
            }
        }
        calls
    }
}

impl Walker<'_> {
    /// Runs the pending commands, the last one first.
    fn run(&mut self, mut pending: Vec<Place>, mut state: State) -> Run {
        let (program, names) = (self.model.program, &self.model.names);
        while let Some(place) = pending.pop() {
            self.commands += 1;
            work::spend(4);
            match &program[place] {
                _ if self.commands > MOST_COMMANDS => return Run::Halt,
                Command::Halt => return Run::Halt,
                Command::Skip | Command::Assume(_) => {}
                Command::Tick(amount) => self.outline.ticks.extend(known(&state, &names.poly(amount))),
                Command::Assign(target, value) => {
                    let value = self.value(&state, &names.poly(value));
                    state.0.insert(names.var(target), value);
                }
                Command::Draw(target, source) => {
                    if let Distribution::Uniform(low, high) = source {
                        self.note_draw(&state, [low, high].map(|end| names.poly(end)));
                    }
                    state.0.insert(names.var(target), self.lose().into());
                }
                Command::Sequence(parts) => pending.extend(parts.iter().rev()),
                Command::If { guard, then, otherwise } => {
                    match self.decide(&state, &names.guard(guard, true, &Poly::one())) {
                        Some(holds) => pending.push(if holds { *then } else { *otherwise }),
                        None => return self.either(&pending, &state, [*then, *otherwise]),
                    }
                }
                Command::Demonic(left, right) => return self.either(&pending, &state, [*left, *right]),
                Command::Random(branches) => {
                    let each =
                        branches.iter().map(|(share, part)| (share.into(), self.branch(&pending, &state, *part)));
                    return Run::Average(each.collect());
                }
                Command::While { guard, body, .. } => {
                    let running = known(&state, &names.guard(guard, true, &Poly::one()));
                    match running.and_then(|running| running.as_constant()) {
                        Some(running) if running.is_zero() => {}
                        Some(_) if self.recurs(*body) => pending.extend([place, *body]),
                        // One iteration stands for all.
                        _ => {
                            self.forget(&mut state, place);
                            pending.extend(self.recurs(*body).then_some(*body));
                        }
                    }
                }
                Command::Call(callee) if program[*callee].body == self.body => {
                    let mut after = state.clone();
                    let result = self.forget(&mut after, place);
                    return Run::Call { state, result, then: Box::new(with_stack(|| self.run(pending, after))) };
                }
                Command::Call(callee) if self.recurs(place) => pending.push(program[*callee].body),
                Command::Call(_) => drop(self.forget(&mut state, place)),
            }
        }
        Run::End(state)
    }

    fn recurs(&self, place: Place) -> bool {
        self.model.effects(place).calls.iter().any(|&callee| self.model.program[callee].body == self.body)
    }

    fn branch(&mut self, pending: &[Place], state: &State, first: Place) -> Run {
        with_stack(|| self.run([pending, &[first]].concat(), state.clone()))
    }

    fn either(&mut self, pending: &[Place], state: &State, branches: [Place; 2]) -> Run {
        let [left, right] = branches.map(|first| Box::new(self.branch(pending, state, first)));
        Run::Either(left, right)
    }

    fn note_draw(&mut self, state: &State, ends: [Poly; 2]) {
        let [Some(low), Some(high)] = ends.map(|end| known(state, &end)) else { return };
        let size = (&high - &low).shift(1);
        match size.factors().find_map(Factor::applied) {
            Some(coin) if coin.function == Function::Denominator => {
                self.outline.chances.push(coin.arguments[0].clone())
            }
            _ if size.as_constant().is_some() => {}
            _ => self.outline.ranges.push(size.clone()),
        }
    }

    /// The truth of a 0/1 term, if it is the same for all stores. Its tests are noted.
    fn decide(&mut self, state: &State, condition: &Poly) -> Option<bool> {
        let margins = condition.tests().into_iter().filter_map(|test| known(state, &test.margin()));
        self.outline.tests.extend(margins.filter(|margin| margin.as_constant().is_none()).map(|m| Test::new(&m)));
        Some(!known(state, condition)?.as_constant()?.is_zero())
    }

    /// Lost values are kept in linear terms only.
    fn value(&mut self, state: &State, term: &Poly) -> Poly {
        let linear = term.is_linear().then(|| state.of(term));
        linear.or_else(|| known(state, term)).unwrap_or_else(|| self.lose().into())
    }

    fn lose(&mut self) -> Factor {
        self.lost += 1;
        Factor::Unknown(Unknown(self.lost))
    }

    fn forget(&mut self, state: &mut State, place: Place) -> Factor {
        let lost = self.lose();
        state.0.extend(self.model.effects(place).assigned.iter().map(|&x| (x, lost.clone().into())));
        lost
    }
}

/// The term's value, unless it reads one that was lost.
pub fn known(state: &State, term: &Poly) -> Option<Poly> {
    let is_lost = |x: &Var| state.0.get(x).is_some_and(Poly::has_unknowns);
    (!term.variables().iter().any(is_lost)).then(|| state.of(term))
}
