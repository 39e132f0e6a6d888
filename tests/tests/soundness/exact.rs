//! The exact worst-case expectation where only finitely many states can be reached.
//!
//! The states and their moves form a Markov decision process, which policy iteration solves. This
//! interprets the core commands, where the library's evaluator runs the program as it is written. So
//! together they check the parser's reduction, and each other.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;
use tickproof_certificate::limits::Budget;
use tickproof_certificate::syntax::{Command, Condition, Expr, Place, Program, Query, Valuation, Variable};

const MOST_STATES: usize = 400;
/// The work for one expression. It keeps numbers short.
const STEP_WORK: u64 = 300;

#[derive(Debug, PartialEq, PartialOrd)]
pub enum Truth {
    Finite(BigRational),
    Infinite,
}

/// The expected cost or final value or, without an adversary, a moment; unless there are too many states.
pub fn truth(program: &Program, query: &Query, store: &Valuation) -> Option<Truth> {
    let process =
        |expect| explore(program, expect, State { tasks: vec![Task::Run(program.main())], store: store.clone() });
    match query {
        Query::Cost | Query::Debits => Some(solve(&process(None)?)),
        Query::Credits | Query::Rejections => truth(&program.metered(query)?, &Query::Cost, store),
        Query::Value(value) => Some(solve(&process(Some(value))?)),
        Query::Moment(order) => moment(process(None)?, *order),
        _ => None,
    }
}

fn value(expression: &Expr, store: &Valuation) -> Option<BigRational> {
    expression.evaluate(store, &mut Budget(STEP_WORK)).ok()
}

fn holds(condition: &Condition, store: &Valuation) -> Option<bool> {
    condition.evaluate(store, &mut Budget(STEP_WORK)).ok()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Run(Place),
    Restore(Valuation),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// The next is the last.
    tasks: Vec<Task>,
    store: Valuation,
}

/// What a state earns, and the adversary's choice of distributions over what comes next.
struct Moves<S> {
    reward: BigRational,
    choices: Vec<Vec<(BigRational, S)>>,
}

impl State {
    fn then(&self, places: &[Place]) -> Self {
        let mut next = self.clone();
        next.tasks.extend(places.iter().rev().map(|place| Task::Run(*place)));
        next
    }

    fn with(&self, variable: &Variable, value: BigRational) -> Option<Self> {
        let mut next = self.clone();
        value.numer().to_i32().and(value.denom().to_i32())?;
        next.store.insert(variable.clone(), value);
        Some(next)
    }

    fn moves(mut self, program: &Program, expect: Option<&Expr>) -> Option<Moves<State>> {
        let norm = |expression: &Expr, store: &Valuation| Some(value(expression, store)?.max(BigRational::zero()));
        let (reward, choices) = match self.tasks.pop() {
            None => (expect.map_or(Some(BigRational::zero()), |expect| norm(expect, &self.store))?, vec![vec![]]),
            Some(Task::Restore(saved)) => {
                self.store.extend(saved);
                (BigRational::zero(), vec![surely(self)])
            }
            Some(Task::Run(place)) => match &program[place] {
                Command::Tick(cost) if expect.is_none() => (norm(cost, &self.store)?, vec![surely(self)]),
                Command::Demonic(a, b) => {
                    (BigRational::zero(), vec![surely(self.then(&[*a])), surely(self.then(&[*b]))])
                }
                _ => (BigRational::zero(), vec![self.successors(program, place)?]),
            },
        };
        Some(Moves { reward, choices })
    }

    fn successors(mut self, program: &Program, place: Place) -> Option<Vec<(BigRational, State)>> {
        Some(match &program[place] {
            Command::Halt => Vec::new(),
            Command::Assume(assumed) | Command::While { assumed, .. } if !holds(assumed, &self.store)? => Vec::new(),
            Command::Assign(target, new) => surely(self.with(target, value(new, &self.store)?)?),
            Command::Draw(target, distribution) => {
                let (low, high) = distribution.range();
                let (low, high) = (value(&low, &self.store)?, value(&high, &self.store)?);
                let count = high - &low + BigRational::one();
                let count = if count.is_positive() { count.to_usize().filter(|n| *n < MOST_STATES)? } else { 0 };
                let outcome = |k: usize| {
                    Some((
                        distribution.probability(k, count),
                        self.with(target, &low + BigRational::from_integer(k.into()))?,
                    ))
                };
                (0..count).map(outcome).collect::<Option<_>>()?
            }
            Command::Sequence(parts) => surely(self.then(parts)),
            Command::If { guard, then, otherwise } => {
                surely(self.then(&[if holds(guard, &self.store)? { *then } else { *otherwise }]))
            }
            Command::Random(branches) => {
                branches.iter().map(|(p, branch)| (p.clone(), self.then(&[*branch]))).collect()
            }
            Command::While { guard, body, .. } if holds(guard, &self.store)? => surely(self.then(&[*body, place])),
            Command::Call(callee) => {
                let current = |local: &Variable| (local.clone(), self.store.get(local).cloned().unwrap_or_default());
                self.tasks.push(Task::Restore(program[*callee].locals.iter().map(current).collect()));
                surely(self.then(&[program[*callee].body]))
            }
            _ => surely(self),
        })
    }
}

fn surely(state: State) -> Vec<(BigRational, State)> {
    vec![(BigRational::one(), state)]
}

/// The moves of every state that is reached with positive probability, by number. The first is the start.
fn explore(program: &Program, expect: Option<&Expr>, start: State) -> Option<Vec<Moves<usize>>> {
    let (mut states, mut numbers, mut process) = (vec![start.clone()], BTreeMap::from([(start, 0)]), Vec::new());
    while let Some(state) = states.get(process.len()) {
        let Moves { reward, choices } = state.clone().moves(program, expect)?;
        let mut numbered = |(chance, state): (BigRational, State)| {
            let number = numbers.entry(state).or_insert_with_key(|state| {
                states.push(state.clone());
                states.len() - 1
            });
            (chance, *number)
        };
        let possible = |choice: Vec<(BigRational, State)>| choice.into_iter().filter(|(chance, _)| !chance.is_zero());
        let choices = choices.into_iter().map(|choice| possible(choice).map(&mut numbered).collect()).collect();
        process.push(Moves { reward, choices });
        if states.len() > MOST_STATES {
            return None;
        }
    }
    Some(process)
}

/// Improves a policy until no choice is strictly better. Its value is then a fixed point of the
/// Bellman equations, and as a policy's value it is not above the least one.
fn solve(process: &[Moves<usize>]) -> Truth {
    let mut policy = vec![0; process.len()];
    loop {
        let Some(values) = evaluate(process, &policy) else { return Truth::Infinite };
        let worth =
            |choice: &[(BigRational, usize)]| choice.iter().map(|(p, next)| p * &values[*next]).sum::<BigRational>();
        let mut improved = false;
        for (state, chosen) in process.iter().zip(&mut policy).filter(|(state, _)| state.choices.len() == 2) {
            if worth(&state.choices[1 - *chosen]) > worth(&state.choices[*chosen]) {
                (*chosen, improved) = (1 - *chosen, true);
            }
        }
        if !improved {
            return Truth::Finite(values[0].clone());
        }
    }
}

/// The k-th moment of the cost r + C from a state is Σ (k choose j)·rᵏ⁻ʲ·E[Cʲ]. With the lower moments
/// known, that is a mean again.
fn moment(mut process: Vec<Moves<usize>>, order: usize) -> Option<Truth> {
    process.iter().all(|state| state.choices.len() == 1).then_some(())?;
    let costs: Vec<_> = process.iter().map(|state| state.reward.clone()).collect();
    // For each j, E[Cʲ] for the cost C after each state's own step.
    let mut later = vec![vec![BigRational::one(); process.len()]];
    loop {
        let k = later.len();
        for (index, state) in process.iter_mut().enumerate() {
            let ways = |j| BigRational::from_integer((0..j).fold(1, |ways, i| ways * (k - i) / (i + 1)).into());
            state.reward = (0..k).map(|j| ways(j) * costs[index].pow((k - j) as i32) * &later[j][index]).sum();
        }
        let Some(values) = evaluate(&process, &vec![0; process.len()]) else { return Some(Truth::Infinite) };
        if k == order {
            return Some(Truth::Finite(values[0].clone()));
        }
        later.push(
            process.iter().map(|state| state.choices[0].iter().map(|(p, next)| p * &values[*next]).sum()).collect(),
        );
    }
}

/// The least solution of a policy's linear equations, by elimination, or `None` if it is infinite.
fn evaluate(process: &[Moves<usize>], policy: &[usize]) -> Option<Vec<BigRational>> {
    // Once done, row i gives the i-th value as a constant plus multiples of earlier values.
    let mut rows = vec![(BigRational::zero(), BTreeMap::<usize, BigRational>::new()); process.len()];
    for (i, state) in process.iter().enumerate().rev() {
        let (mut constant, mut row) = (state.reward.clone(), BTreeMap::<usize, BigRational>::new());
        state.choices[policy[i]].iter().for_each(|(chance, next)| *row.entry(*next).or_default() += chance);
        while let Some((later, weight)) =
            row.last_entry().filter(|last| *last.key() > i).map(|last| last.remove_entry())
        {
            constant += &weight * &rows[later].0;
            rows[later].1.iter().for_each(|(j, multiple)| *row.entry(*j).or_default() += &weight * multiple);
        }
        let leaves = BigRational::one() - row.remove(&i).unwrap_or_default();
        if !leaves.is_zero() {
            rows[i] = (constant / &leaves, row.into_iter().map(|(j, weight)| (j, weight / &leaves)).collect());
        } else if !constant.is_zero() {
            return None;
        }
    }
    let mut values: Vec<BigRational> = Vec::new();
    for (constant, row) in rows {
        values.push(row.iter().fold(constant, |sum, (j, multiple)| sum + multiple * &values[*j]));
    }
    Some(values)
}

#[test]
fn known_expectations() {
    let finite = |value: &str| Some(Truth::Finite(value.parse().unwrap()));
    for (program, expect, expected) in [
        ("x := 3; while (0 < x && x < 10) { tick(1); x := x + 2*ber(1/2) - 1 }", None, finite("21")),
        ("x := 3; while (0 < x && x < 10) { x := x + 2*ber(1/2) - 1 }", Some("[x == 0]"), finite("7/10")),
        ("while (x == 0) { { skip } <> { tick(1); x := ber(1/3) } }", None, finite("3")),
        ("while (x == 0) { { skip } <> { x := 5 } }", Some("x"), finite("5")),
        ("while (x == 0) { { x := 1 } <> { tick(1) } }", None, Some(Truth::Infinite)),
        ("while (x == 0) { tick(1); x := ber(1/2) }", Some(r#"{"moment": 3}"#), finite("26")),
        ("while (true) { skip }", Some("1"), finite("0")),
        ("while (true) { x := x + 1 }", None, None),
    ] {
        let query = tickproof_tests::query(expect);
        assert_eq!(truth(&Program::parse(program).unwrap(), &query, &Valuation::new()), expected, "{program}");
    }
}
