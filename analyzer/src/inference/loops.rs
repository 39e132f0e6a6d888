//! Loops: an invariant from a template, by Park's rule.

use super::effort::Detail;
use super::invariants::Clues;
use super::search::{Aim, Build, VERY_LOOSE};
use super::{Analyzer, Answer, Stop, tidy};
use crate::algebra::{Poly, Test, Var};
use crate::proof::{Goal, Question, Step};
use crate::support::{Effects, Model};
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Condition, Expr, Place};
use tickproof_certificate::{Mode, Rule, Side};

/// With so many inner loops that work on the outer one's state, piecewise templates get too large.
const MANY_ENTANGLED_LOOPS: usize = 3;

/// A loop, and a question about it.
#[derive(Clone)]
pub struct Loop<'m> {
    model: &'m Model<'m>,
    assumed: &'m Condition,
    guard: &'m Condition,
    pub hint: Option<&'m Expr>,
    pub body: Place,
    pub head: Point,
    pub effects: &'m Effects,
    pub question: Question,
    /// 1 where the body is entered, and 0 elsewhere.
    pub running: Poly,
    /// What the loop is worth where the body is not entered.
    pub finished: Poly,
}

impl<'m> Loop<'m> {
    pub fn new(model: &'m Model<'m>, question: &Question) -> Self {
        let Command::While { assumed, guard, hint, body } = &model.program[question.place] else {
            unreachable!("the question is about a loop");
        };
        Loop {
            model,
            assumed,
            guard,
            hint: hint.as_ref(),
            body: *body,
            head: Point::head(question.place),
            effects: model.effects(question.place),
            question: question.clone(),
            running: model.names.guard(assumed, true, &model.names.guard(guard, true, &Poly::one())),
            finished: model.names.guard(assumed, true, &question.post),
        }
    }

    /// The guard's tests, each the way round in which it keeps the loop running.
    pub fn guard_tests(&self) -> Vec<Test> {
        [self.assumed, self.guard].into_iter().flat_map(|condition| self.model.names.tests(condition, true)).collect()
    }

    /// The goal that `poly ≥ 0` where the body is entered.
    pub fn while_running(&self, poly: &Poly) -> Goal {
        Goal::new(
            self.head,
            self.model.names.guard(self.assumed, true, &self.model.names.guard(self.guard, true, poly)),
        )
    }

    /// The goal that `poly ≥ 0` where it is not.
    pub fn once_stopped(&self, poly: &Poly) -> Goal {
        let both = Condition::And(vec![self.assumed.clone(), self.guard.clone()]);
        Goal::new(self.head, self.model.names.guard(&both, false, poly))
    }

    pub fn iteration(&self, invariant: &Poly) -> Question {
        Question { place: self.body, post: invariant.clone(), ..self.question }
    }
}

impl<'m> Analyzer<'m> {
    pub(super) fn repetition(&mut self, question: &Question) -> Answer {
        let the_loop = Loop::new(self.model, question);
        if let Some(hint) = the_loop.hint.filter(|_| question.side == Side::Upper && question.mode == self.mode) {
            return self.hinted(&the_loop, &self.model.names.poly(hint));
        }
        if self.is_joint(question) {
            return self.framed_or(question, |this| this.joint_invariant(&the_loop));
        }
        self.remembered(question, |this| {
            let answer = this.tidily(question, |this, question| match question.side {
                Side::Upper => this.in_parts_or_whole(question, Self::upper_loop),
                Side::Lower => this.lower_loop(question),
            });
            this.or_zero(question, answer)
        })
    }

    /// An invariant of its own for a question without unknowns.
    fn upper_loop(&mut self, question: &Question) -> Answer {
        let the_loop = Loop::new(self.model, question);
        let may_probe = self.strategy.modular || self.model.effects(the_loop.body).is_straight();
        // What one iteration adds. An inner loop that has no bound by itself has none in company either.
        let clues = match may_probe.then(|| self.answer(&the_loop.iteration(&question.post))) {
            Some(Ok(step)) => Clues::new(vec![&step.pre - &question.post], true),
            Some(Err(Stop::Hint(..))) | None => Clues::new(Vec::new(), false),
            Some(Err(stop)) => return Err(stop),
        };
        let first = match self.entangled_inner_loops(&the_loop) {
            MANY_ENTANGLED_LOOPS.. => Some(Detail::Norms),
            _ => (!question.post.is_zero() && !the_loop.effects.may_halt).then_some(Detail::Additive),
        };
        let build = |this: &mut Self| {
            let step = this.templated_park(&the_loop, &clues)?;
            this.complete(step)
        };
        let step = self.search(question, Aim { first, ..Aim::default() }, &build)?;
        Ok(self.capped(&the_loop, &step, &build).unwrap_or(step))
    }

    /// A loop that now and then stops early has a constant bound, but one that its counter may beat
    /// by far. The minimum of two invariants is one too.
    fn capped(&mut self, the_loop: &Loop, constant: &Step, build: Build<'_, 'm>) -> Option<Rc<Step>> {
        let (question, inside) = (&the_loop.question, self.model.invariant(Point::before(the_loop.body)));
        let is_far = |test: &Test| inside.range(&test.margin()).1.is_none();
        let added = &constant.pre - &question.post;
        (self.strategy.refine && added.degree() <= 1 && the_loop.guard_tests().iter().any(is_far)).then_some(())?;
        self.typical_for(question, &[&the_loop.running]).is_level(&added).then_some(())?;
        let counted = self.search(question, Aim { modest: true, ..Aim::default() }, build).ok()?;
        let least = tidy::simplified(&counted.pre.min(&constant.pre), self.model.invariant(the_loop.head));
        let gain = self.typical_for(question, &[&counted.pre, &constant.pre]).gain(Side::Upper, &least, &constant.pre);
        (gain.usual > VERY_LOOSE).then(|| self.with_prescribed_invariant(the_loop, &least).ok())?
    }

    /// The number of inner loops whose guard reads what an earlier iteration has left.
    fn entangled_inner_loops(&self, the_loop: &Loop) -> usize {
        let is_carried = |variable: &Var| {
            the_loop.effects.assigned.contains(variable) && self.model.is_live(the_loop.head, *variable)
        };
        self.inner_guards(the_loop).filter(|guard| guard.variables().iter().any(is_carried)).count()
    }

    /// The guards of the loops inside a loop, as 0/1 terms.
    pub(super) fn inner_guards(&self, the_loop: &Loop) -> impl Iterator<Item = Poly> {
        the_loop.effects.commands[1..].iter().filter_map(|&place| match &self.model.program[place] {
            Command::While { guard, .. } => Some(self.model.names.guard(guard, true, &Poly::one())),
            _ => None,
        })
    }

    /// An invariant whose unknowns join those of the enclosing template.
    fn joint_invariant(&mut self, the_loop: &Loop) -> Answer {
        let question = &the_loop.question;
        let (mut sources, mut are_complete) =
            (Vec::from_iter(self.system().prescribed.clone()), question.mode == Mode::Value);
        if question.mode == Mode::Cost
            && self.system().effort.detail != Detail::Norms
            && self.strategy.modular
            && !self.calls_open_summary(question.place)
        {
            match self.apart(|this| this.answer(&question.own_cost())) {
                Ok(cost) => {
                    sources.push(cost.pre.clone());
                    are_complete = question.side == Side::Upper || self.model.effects(the_loop.body).is_straight();
                }
                Err(_) if self.system().prescribed.is_some() => {}
                Err(stop) => return self.or_zero(question, Err(stop)),
            }
        }
        let outer = self.system().opaque.clone();
        let step =
            self.templated_park(the_loop, &Clues::new(sources, are_complete)).and_then(|step| self.complete(step));
        self.system().opaque = outer;
        step
    }

    /// The loop rule for a given invariant, with those of the inner loops made to fit it.
    pub(super) fn with_prescribed_invariant(&mut self, the_loop: &Loop, invariant: &Poly) -> Answer {
        self.search(&the_loop.question, Aim { any: true, ..Aim::default() }, &|this| {
            this.system().prescribed = Some(invariant.clone());
            let step = this.park(the_loop, invariant.clone())?;
            this.complete(step)
        })
    }

    pub(super) fn templated_park(&mut self, the_loop: &Loop, clues: &Clues) -> Result<Step, Stop> {
        let invariant = self.invariant_template(the_loop, clues)?;
        self.park(the_loop, invariant)
    }

    /// The loop rule for this invariant, with its inequalities not yet settled.
    pub(super) fn park(&mut self, the_loop: &Loop, invariant: Poly) -> Result<Step, Stop> {
        let question = &the_loop.question;
        let body = self.answer(&the_loop.iteration(&invariant))?;
        let kept = the_loop.while_running(&question.slack(&body.pre, &invariant));
        if let Some(system) = &mut self.system {
            system.inductive.push(kept.poly.key());
        }
        let exit = the_loop.once_stopped(&question.slack(&the_loop.finished, &invariant));
        let mut goals = vec![Goal::new(the_loop.head, invariant.clone()), kept, exit];
        if self.system.as_ref().is_some_and(|system| system.ignores_signs) {
            goals.remove(0);
        }
        let step = Step::new(Rule::Loop, question, invariant).from(vec![body]).requiring(goals);
        // A lower invariant still needs its witness.
        Ok(Step { is_open: question.side == Side::Lower, ..step })
    }
}
