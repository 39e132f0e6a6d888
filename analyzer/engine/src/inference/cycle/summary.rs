//! A question that needs a fixed point, and the probes that say what a round does.

use super::exits::{implied_by_guard, is_needed, last_rounds, needed_for};
use super::images::Images;
use crate::inference::answer::Stop;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, induct};
use crate::inference::templates::{System, add_distinct};
use crate::proof::Question;
use crate::support::{Effects, Execution, LOST, Model};
use std::cell::OnceCell;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Mode, Side};

/// How the cycle is written. Only the rule that closes it depends on this.
#[derive(Clone)]
pub enum Form<'m> {
    Loop(Loop<'m>),
    /// The bodies whose calls count as rounds. The question is about one of them.
    Recursion(Vec<Place>),
}

#[derive(Clone)]
pub struct Cycle<'m> {
    pub cx: &'m Context<'m>,
    pub form: Form<'m>,
    pub question: Question,
    /// The point that a round leads back to.
    pub head: Point,
    pub effects: &'m Effects,
    /// The tests that end it, each the way round in which it goes on.
    pub exits: Vec<Test>,
    /// What is known where a round starts.
    pub inside: Region,
    /// 1 where an invariant has to be found, and 0 where the cycle is worth `finished`.
    pub running: Poly,
    pub finished: Poly,
    /// The formula of `finished` at the first exit. An invariant is this plus what the rounds add.
    pub post: Poly,
    /// The exits that `running` has besides a loop's guard.
    gates: Vec<Test>,
    /// If the means are over the calls of just one of the bodies, that one.
    callee: Option<Place>,
    tests: OnceCell<Vec<Test>>,
}

impl<'m> Cycle<'m> {
    pub fn of_loop(cx: &'m Context<'m>, question: &Question) -> Self {
        let the_loop = Loop::new(cx.model, question);
        let (written, implied) =
            (the_loop.guard_tests(), implied_by_guard(&the_loop, cx.model.invariant(the_loop.head)));
        // Γ lacks the guard's tests on variables that the body overwrites.
        let needed = written.iter().filter(|test| is_needed(&the_loop.running, test)).chain(&implied);
        let inside = needed.fold(cx.model.invariant(Point::before(the_loop.body)).clone(), |all, test| all.and(test));
        let cycle = Cycle {
            cx,
            question: question.clone(),
            head: the_loop.head,
            effects: the_loop.effects,
            inside,
            running: implied.iter().fold(the_loop.running.clone(), |running, test| running.given(test)),
            finished: the_loop.finished.clone(),
            post: question.post.clone(),
            exits: [&written[..], &implied].concat(),
            gates: implied,
            form: Form::Loop(the_loop),
            callee: None,
            tests: OnceCell::new(),
        };
        cycle.with_inner_exits()
    }

    pub fn of_recursion(cx: &'m Context<'m>, question: &Question, bodies: &[Place]) -> Self {
        let head = Point::before(question.place);

        let cycle = Cycle {
            cx,
            form: Form::Recursion(bodies.to_vec()),
            question: question.clone(),
            head,
            effects: cx.model.effects(question.place),
            exits: Vec::new(),
            gates: Vec::new(),
            callee: None,
            inside: cx.model.invariant(head).clone(),
            running: Poly::one(),
            finished: Poly::zero(),
            post: handed_in(cx.model, question),
            tests: OnceCell::new(),
        };
        cycle.with_inner_exits()
    }

    /// Adds the exits that the body takes.
    fn with_inner_exits(mut self) -> Self {
        let found = self.cx.memory.agenda.probe(|| {
            let mut tests = needed_for(&self.chance_of_round(), &self.inside);
            // The others are a known exit, one round earlier.
            tests
                .retain(|test| self.exits.iter().all(|exit| exit.form.variables().is_disjoint(&test.form.variables())));
            let round = || self.execution(self.question.mode, &LOST.into()).before(self.body(), &self.question.post);
            let values = if tests.is_empty() { None } else { last_rounds(&round(), &tests, &self.inside) };
            (tests, values)
        });
        let (tests, values) = found.unwrap_or_default();
        if let Some(values) = values {
            let last = tests.iter().zip(&values).rev().fold(None, |later: Option<Poly>, (test, value)| {
                Some(later.map_or(value.clone(), |later| later.or_else(test, value)))
            });
            self.finished = &self.finished + &(&self.running * &(&last.unwrap_or_default() - &self.finished));
            self.running = tests.iter().fold(self.running, |running, test| running.given(test));
            self.post = values[0].clone();
            self.gates.extend(tests.iter().cloned());
        }
        tests.iter().for_each(|test| self.inside.assume(test));
        self.exits.extend(tests);
        self
    }

    /// A term that is 0 where the round is surely the last.
    pub fn chance_of_round(&self) -> Poly {
        match &self.form {
            Form::Loop(the_loop) => Execution::new(self.model(), Mode::Value).before(the_loop.body, &the_loop.running),
            Form::Recursion(_) => Execution { result: Poly::zero(), ..self.execution(Mode::Value, &Poly::one()) }
                .before(self.body(), &Poly::zero()),
        }
    }

    /// The same cycle, with an invariant to be found exactly where this 0/1 term is 1, and 0 elsewhere.
    pub fn running_where(&self, running: Poly) -> Self {
        Cycle { running, finished: Poly::zero(), ..self.clone() }
    }

    /// The invariant that is this term while the cycle runs.
    pub fn invariant(&self, running: &Poly) -> Poly {
        let gain = self.gates.iter().fold(self.as_started(&(running - &self.finished)), |gain, test| gain.given(test));
        match &self.form {
            Form::Loop(the_loop) => &self.finished + &the_loop.while_running(&gain).poly,
            Form::Recursion(_) => &self.finished + &gain,
        }
    }

    pub fn model(&self) -> &'m Model<'m> {
        self.cx.model
    }

    /// The command of one round.
    pub fn body(&self) -> Place {
        match &self.form {
            Form::Loop(the_loop) => the_loop.body,
            Form::Recursion(_) => self.question.place,
        }
    }

    /// The same question of each other head, for procedures that call each other.
    pub fn peers(&self) -> Vec<Cycle<'m>> {
        let Form::Recursion(bodies) = &self.form else { return Vec::new() };
        let others = bodies.iter().filter(|&&body| body != self.question.place);
        others.map(|&body| Cycle::of_recursion(self.cx, &self.question.about(body), bodies)).collect()
    }

    /// The same cycle, with only the calls of this peer counted in its means.
    pub fn towards(&self, peer: &Cycle) -> Self {
        Cycle { callee: Some(peer.question.place), ..self.clone() }
    }

    /// Whether a round may change the term.
    pub fn changes(&self, term: &Poly) -> bool {
        term.factors().any(|factor| self.effects.changes(factor))
    }

    /// The variables that one round changes and hands to the next.
    pub fn carried(&self) -> impl Iterator<Item = Var> {
        self.effects.assigned.iter().copied().filter(|&variable| self.model().is_live(self.head, variable))
    }

    /// The linear terms that are 1 in the last round before each exit.
    pub fn distances(&self) -> Vec<Poly> {
        let is_flag = |test: &Test| self.inside.interval(test.key).is_some_and(|interval| interval.is_point());
        let closed = self.exits.iter().map(Test::closed);
        let moving = closed.filter(|test| test.form.is_linear() && self.changes(&test.form) && !is_flag(test));
        // The tests of `a != b` are those of `a == b`, and the cycle runs on the other side of one.
        let oriented =
            |test: Test| if self.inside.decide(&test) == Some(false) { test.negated().closed() } else { test };
        moving.map(|test| oriented(test).margin().shift(1)).collect()
    }

    /// The distances to the exits, and to the other tests on which going on depends, that some round lowers.
    pub fn thresholds(&self) -> Vec<Poly> {
        let mut thresholds = self.distances();
        let tests = self.chance_of_round().tests();
        let tests = tests.iter().filter(|test| test.form.is_linear() && self.changes(&test.form));
        for distance in tests.flat_map(|test| [test.margin().shift(1), test.negated().margin().shift(1)]) {
            let is_wide = self.inside.range(&distance).1.is_none_or(|most| most > Q::ONE);
            let is_new = thresholds.iter().all(|known| (known - &distance).as_constant().is_none());
            let falls = || {
                self.images(&distance)
                    .values()
                    .any(|image| (&image - &distance).as_constant().is_none_or(|step| step.is_negative()))
            };
            if is_wide && is_new && falls() {
                thresholds.push(distance);
            }
        }
        thresholds
    }

    /// The loops and other recursions inside a round, but for those that make a draw.
    pub fn inner_cycles(&self) -> impl Iterator<Item = Place> {
        let (model, own) = (self.model(), self.question.place);
        self.effects.commands.iter().copied().filter(move |&place| match model.program[place] {
            Command::While { .. } => place != own && !model.is_counting(place),
            Command::Call(callee) => model.is_recursive(callee) && !model.effects(place).commands.contains(&own),
            _ => false,
        })
    }

    /// Whether an inner cycle changes what a round hands on, so that probes must solve it.
    pub fn is_entangled(&self) -> bool {
        self.inner_cycles().any(|inner| self.carried().any(|x| self.model().effects(inner).assigned.contains(&x)))
    }

    /// An execution of the body in which each recursive call is worth `bound`.
    fn execution(&self, mode: Mode, bound: &Poly) -> Execution<'m> {
        let Form::Recursion(bodies) = &self.form else { return Execution::new(self.model(), mode) };
        let counts = |body: Place| self.callee.is_none_or(|callee| callee == body);
        let assumed =
            bodies.iter().map(|&body| (body, if counts(body) { bound.clone() } else { Poly::zero() })).collect();
        Execution { assumed, result: self.question.post.clone(), ..Execution::new(self.model(), mode) }
    }

    /// The sum of the term over the next rounds, with [`LOST`] for what cannot be followed.
    pub(super) fn followed(&self, term: &Poly) -> Poly {
        let Form::Recursion(_) = self.form else { return self.execution(Mode::Value, term).before(self.body(), term) };
        // What a call adds to a result that it is handed comes on top of what earlier calls have added.
        let handed = handed_in(self.model(), &self.question);
        let round = |bound: &Poly| self.execution(Mode::Value, bound).before(self.body(), &self.question.post);
        &round(&(term + &handed)) - &round(&handed)
    }

    /// The term's mean at the start of the next round, summed over the calls of a recursion.
    pub fn mean(&self, term: &Poly) -> Option<Poly> {
        Some(self.followed(term)).filter(|mean| !mean.mentions(LOST))
    }

    /// A bound on that mean, by solving the inner loops if need be. They take only a term that is never negative.
    pub fn solved_mean(&self, term: &Poly, non_negative: &Poly) -> Option<Poly> {
        let bound = || match &self.form {
            Form::Loop(the_loop) => {
                let question = self.question.upper_value(non_negative.clone()).about(the_loop.body);
                Some(self.cx.answer_in(&mut Scope::Open(&mut System::probe()), &question).ok()?.pre.clone())
            }
            Form::Recursion(_) => {
                let round = |bound: &Poly| self.under_hypothesis(&mut System::probe(), bound).ok();
                Some(&round(non_negative)? - &round(&Poly::zero())?)
            }
        };
        self.mean(term).or_else(|| bound().filter(|bound| !bound.has_unknowns()))
    }

    /// The values that a round may give to the term.
    pub fn images(&self, term: &Poly) -> Images {
        Images::of(self, term)
    }

    /// What the body is worth if each recursive call is worth `bound`.
    pub fn under_hypothesis(&self, system: &mut System, bound: &Poly) -> Result<Poly, Stop> {
        let Form::Recursion(bodies) = &self.form else { unreachable!("a loop makes no recursive call") };
        let question = Question { side: Side::Upper, ..self.question.clone() };
        let steps = induct(self.cx, system, &question, bodies, vec![bound.clone(); bodies.len()])?;
        let own = steps.iter().find(|step| step.question.place == question.place).expect("it is one of the bodies");
        Ok(own.premises[0].pre.clone())
    }

    /// A bound on what one round pays and adds to `post`. It has unknowns only if calls are made inside loops.
    pub fn added(&self) -> Result<Poly, Stop> {
        let before = match &self.form {
            Form::Loop(the_loop) => {
                let post = &self.question.post + &(&the_loop.running * &(&self.post - &self.question.post));
                self.cx.answer(&Question { side: Side::Upper, ..the_loop.iteration(&post) })?.pre.clone()
            }
            Form::Recursion(_) => {
                let solved = self.under_hypothesis(&mut System::probe(), &self.post)?;
                let followed =
                    || self.execution(self.question.mode, &self.post).before(self.body(), &self.question.post);
                solved.has_unknowns().then(followed).filter(|followed| !followed.mentions(LOST)).unwrap_or(solved)
            }
        };
        Ok(self.as_started(&(&before - &self.post)))
    }

    /// The term where no exit that the body takes is due.
    fn as_started(&self, term: &Poly) -> Poly {
        self.exits
            .iter()
            .filter(|exit| is_needed(&self.running, exit))
            .fold(term.clone(), |term, exit| term.cofactor(exit))
    }

    /// The tests on which a round's cost, its effect or its going on depend.
    pub fn tests(&self) -> &[Test] {
        self.tests.get_or_init(|| {
            // Unequal weights keep the changes of two variables from cancelling.
            let weighted = self.carried().zip(1..).map(|(x, k): (Var, i64)| Poly::from(x).scale(&Q::from(k * k + 1)));
            let state = weighted.sum::<Poly>().shift(1);
            let post = if let Form::Loop(_) = self.form { &state } else { &self.question.post };
            let round = self.inside.resolve(&self.execution(self.question.mode, &state).before(self.body(), post));
            let mut tests = Vec::new();
            add_distinct(&mut tests, round.tests().into_iter().filter(|test| !test.form.mentions(LOST)));
            tests
        })
    }
}

/// The post-expectation of a procedure's body, if it has a value on entry too, and otherwise 0.
fn handed_in(model: &Model, question: &Question) -> Poly {
    let is_known = question.post.variables().iter().all(|&x| model.is_live(Point::before(question.place), x));
    if is_known { question.post.clone() } else { Poly::zero() }
}
