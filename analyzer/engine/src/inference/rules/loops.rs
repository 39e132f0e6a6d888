//! The loop rule: Park's induction, for an invariant that someone else has chosen.

use super::goals::complete;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::proof::{Goal, Question, Step};
use crate::support::{Effects, Model};
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Condition, Expr, Place};
use tickproof_certificate::{Rule, Side};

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

    /// The question of what the invariant is worth one iteration earlier.
    pub fn iteration(&self, invariant: &Poly) -> Question {
        Question { place: self.body, post: invariant.clone(), ..self.question }
    }
}

/// The loop rule for this invariant, with its inequalities not yet settled.
pub fn loop_rule(cx: &Context, scope: &mut Scope, the_loop: &Loop, invariant: Poly) -> Result<Step, Stop> {
    let question = &the_loop.question;
    let body = cx.answer_in(scope, &the_loop.iteration(&invariant))?;
    let kept = the_loop.while_running(&question.slack(&body.pre, &invariant));
    if let Scope::Open(system) = scope {
        system.inductive.push(kept.poly.key());
    }
    let exit = the_loop.once_stopped(&question.slack(&the_loop.finished, &invariant));
    let mut goals = vec![Goal::new(the_loop.head, invariant.clone()), kept, exit];
    if scope.ignores_signs() {
        goals.remove(0);
    }
    let step = Step::new(Rule::Loop, question, invariant).from(vec![body]).requiring(goals);
    // A lower invariant still needs its witness.
    Ok(Step { is_open: question.side == Side::Lower, ..step })
}

/// The loop rule for this invariant, completed.
pub fn by_invariant(cx: &Context, scope: &mut Scope, the_loop: &Loop, invariant: Poly) -> Answer {
    let step = loop_rule(cx, scope, the_loop, invariant)?;
    complete(cx, scope, step)
}
