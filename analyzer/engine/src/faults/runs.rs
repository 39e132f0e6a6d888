//! Concolic execution of core commands: one run on numbers and, where that is wanted, on terms in the inputs too.

use crate::outcome::FaultingRun;
use crate::semantics::Random;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Names, Poly};
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{
    Command, Comparison, Condition, Distribution, Expr, Origin, Place, Program, Valuation, Variable,
};

/// A run is left after this many commands.
const LONGEST_RUN: usize = 12_000;
/// A command takes about as long as so many units of work.
const WORK_PER_COMMAND: usize = 10;

/// A policy picks one of so many stretches of an interval.
const STRETCHES: u64 = 100;
/// The value is one of so many in that stretch.
const STEPS: u64 = 10_000;

/// How a run settles its draws and choices. Faults lie mostly at the ends of ranges.
#[derive(Clone, Copy)]
pub enum Policy {
    Last,
    First,
    Seeded(u64),
}

/// What became of a run.
pub struct Run {
    pub fault: Option<FaultingRun>,
    /// The hazards at which it did not fault.
    pub passed: BTreeSet<Place>,
    /// Whether another policy could have gone another way.
    pub has_chosen: bool,
    /// If it was traced: what it compared with 0, in terms of the inputs and in order.
    pub path: Vec<(Poly, Comparison)>,
}

/// What is still to be done. The next is the last.
enum Task<'p> {
    Command(Place),
    Restore(&'p Variable, BigRational, Option<Poly>),
}

#[derive(PartialEq)]
enum Step {
    Moved,
    Over,
    Faulted(Place),
}

struct Runner<'p> {
    program: &'p Program,
    store: Valuation,
    /// Present if the run is traced. A variable without a term is as it was at the start.
    names: Option<&'p Names>,
    terms: BTreeMap<Variable, Poly>,
    policy: Policy,
    random: Random,
    tasks: Vec<Task<'p>>,
    choices: Vec<(Place, BigRational)>,
    run: Run,
}

/// Makes one run. With `names` it is traced.
pub fn run(program: &Program, start: &Valuation, policy: Policy, names: Option<&Names>) -> Run {
    let mut runner = Runner {
        program,
        store: start.clone(),
        names,
        terms: BTreeMap::new(),
        policy,
        random: Random::new(if let Policy::Seeded(seed) = policy { seed } else { 0 }),
        tasks: vec![Task::Command(program.main())],
        choices: Vec::new(),
        run: Run { fault: None, passed: BTreeSet::new(), has_chosen: false, path: Vec::new() },
    };
    if let Some(Step::Faulted(place)) = (0..LONGEST_RUN).map(|_| runner.step()).find(|step| *step != Step::Moved) {
        let hazard = &program.hazards()[&place];
        let read = hazard.safe.operands().into_iter().flat_map(Expr::variables);
        let end =
            read.map(|variable| (variable.clone(), runner.store.get(&variable).cloned().unwrap_or_default())).collect();
        runner.run.fault =
            Some(FaultingRun { start: start.clone(), choices: runner.choices, place, kind: hazard.kind, end });
    }
    runner.run
}

impl<'p> Runner<'p> {
    fn step(&mut self) -> Step {
        work::spend(WORK_PER_COMMAND);
        work::checkpoint();
        let place = match self.tasks.pop() {
            None => return Step::Over,
            Some(Task::Command(place)) => place,
            Some(Task::Restore(local, value, term)) => {
                self.store.insert(local.clone(), value);
                self.terms.extend(term.map(|term| (local.clone(), term)));
                return Step::Moved;
            }
        };
        if let Some(hazard) = self.program.hazards().get(&place) {
            match self.test(&hazard.safe) {
                None => return Step::Over,
                Some(false) => return Step::Faulted(place),
                Some(true) => self.run.passed.insert(place),
            };
        }
        self.command(place).map_or(Step::Over, |()| Step::Moved)
    }

    /// Nothing where the run halts, or a number outgrows its limit.
    fn command(&mut self, place: Place) -> Option<()> {
        let program = self.program;
        match (program.origin(place), &program[place]) {
            (Some(Origin::Coin { target, chance, .. }), _) => {
                let chance = chance.value(&self.store).ok()?;
                let [low, high] = [chance.is_one(), !chance.is_zero()].map(Expr::integer);
                self.draw(place, target, &low, &high)?;
            }
            (Some(Origin::Draw(target, Draw::Any(Some((low, high))))), _) => self.draw(place, target, low, high)?,
            (_, Command::Draw(target, Distribution::Continuous(low, high))) => {
                self.between(place, target, low, high)?
            }
            (_, Command::Draw(target, source)) => {
                let (low, high) = support(source);
                self.draw(place, target, &low, &high)?;
            }
            (_, Command::Skip | Command::Tick(_)) => {}
            (_, Command::Halt) => return None,
            (_, Command::Assume(assumed)) => self.test(assumed)?.then_some(())?,
            (_, Command::Assign(target, value)) => self.assign(target, value)?,
            (_, Command::Sequence(parts)) => self.tasks.extend(parts.iter().rev().copied().map(Task::Command)),
            (_, Command::If { guard, then, otherwise }) => {
                let branch = if self.test(guard)? { then } else { otherwise };
                self.tasks.push(Task::Command(*branch));
            }
            (_, Command::Random(branches)) => {
                let possible = (1..).zip(branches).filter(|(_, (chance, _))| !chance.is_zero());
                self.choose(place, &Vec::from_iter(possible.map(|(number, (_, branch))| (number, *branch))));
            }
            (_, Command::Demonic(left, right)) => self.choose(place, &[(1, *left), (2, *right)]),
            (_, Command::While { assumed, guard, body, .. }) => {
                self.test(assumed)?.then_some(())?;
                if self.test(guard)? {
                    self.tasks.extend([place, *body].map(Task::Command));
                }
            }
            (_, Command::Call(callee)) => {
                for local in &program[*callee].locals {
                    let value = self.store.get(local).cloned().unwrap_or_default();
                    self.tasks.push(Task::Restore(local, value, self.terms.get(local).cloned()));
                }
                self.tasks.push(Task::Command(program[*callee].body));
            }
        }
        Some(())
    }

    /// One of 0 to `last`.
    fn pick(&mut self, last: u64) -> u64 {
        self.run.has_chosen |= last > 0;
        match self.policy {
            Policy::First => 0,
            Policy::Last => last,
            Policy::Seeded(_) => self.random.index(last.saturating_add(1)),
        }
    }

    fn choose(&mut self, place: Place, branches: &[(i32, Place)]) {
        let (number, branch) = branches[self.pick(branches.len() as u64 - 1) as usize];
        self.choices.push((place, BigRational::from_integer(number.into())));
        self.tasks.push(Task::Command(branch));
    }

    fn draw(&mut self, place: Place, target: &Variable, low: &Expr, high: &Expr) -> Option<()> {
        let width = (high.value(&self.store).ok()? - low.value(&self.store).ok()?).to_integer();
        let width = u64::try_from(width).unwrap_or(u64::MAX);
        // The upper end keeps its own term, so that a condition on it holds for the whole range.
        let value = match self.pick(width) {
            offset if offset == width && !matches!(self.policy, Policy::First) => high.clone(),
            offset => Expr::Sum(vec![low.clone(), Expr::integer(offset)]),
        };
        self.assign(target, &value)?;
        self.choices.push((place, self.store[target].clone()));
        Some(())
    }

    /// A fault at single points has the probability 0, so the value is a random one, and near an end at most.
    fn between(&mut self, place: Place, target: &Variable, low: &Expr, high: &Expr) -> Option<()> {
        let stretch = self.pick(STRETCHES - 1);
        let step = stretch * STEPS + 1 + self.random.index(STEPS - 1);
        let share = BigRational::new(step.into(), (STRETCHES * STEPS).into());
        let (least, most) = (low.value(&self.store).ok()?, high.value(&self.store).ok()?);
        // It has the term of the nearer end, so that a condition on it holds for the whole range.
        self.assign(target, if 2 * stretch < STRETCHES { low } else { high })?;
        self.store.insert(target.clone(), &least + (most - &least) * share);
        self.choices.push((place, self.store[target].clone()));
        Some(())
    }

    fn assign(&mut self, target: &Variable, value: &Expr) -> Option<()> {
        self.store.insert(target.clone(), value.value(&self.store).ok()?);
        self.terms.extend(self.term(value).map(|term| (target.clone(), term)));
        Some(())
    }

    fn term(&self, expression: &Expr) -> Option<Poly> {
        let names = self.names?;
        let changed =
            expression.variables().into_iter().filter_map(|x| Some((names.var(&x), self.terms.get(&x)?.clone())));
        Some(names.poly(expression).substitute_all(&changed.collect::<Vec<_>>()))
    }

    /// The condition's value. Evaluation stops early, so the last comparison on the path is one that settled it.
    fn test(&mut self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::Constant(value) => Some(*value),
            Condition::Not(inner) => Some(!self.test(inner)?),
            Condition::And(parts) => parts.iter().try_fold(true, |all, part| Some(all && self.test(part)?)),
            Condition::Or(parts) => parts.iter().try_fold(false, |any, part| Some(any || self.test(part)?)),
            Condition::Compare(left, comparison, right) => {
                let gap = self.term(left).zip(self.term(right)).map(|(left, right)| &left - &right);
                self.run.path.extend(gap.map(|gap| (gap, *comparison)));
                condition.holds(&self.store).ok()
            }
        }
    }
}

/// The ends of the values that have a positive probability.
fn support(source: &Distribution) -> (Expr, Expr) {
    match source {
        Distribution::Uniform(..) | Distribution::Continuous(..) => source.range(),
        Distribution::Binomial { trials, chance } => {
            [chance.is_one(), !chance.is_zero()].map(|is_all| Expr::integer(if is_all { *trials } else { 0 })).into()
        }
        Distribution::Hypergeometric { population, successes, draws } => {
            let least = (successes + draws - population).max(0.into());
            (Expr::integer(least), Expr::integer(successes.clone().min((*draws).into())))
        }
    }
}
