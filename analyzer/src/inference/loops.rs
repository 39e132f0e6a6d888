//! Loops: an invariant from a template, by Park's rule.

use super::search::{Aim, Detail, Effort};
use super::splits::{add_distinct, add_new_forms, value_splits};
use super::survey::{Shape, varying_tests};
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Factor, Poly, Test, Var};
use crate::proof::{Goal, Question, Step};
use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Condition, Expr, Place};
use tickproof_certificate::{Mode, Rule, Side};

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

/// Expectations that an invariant is likely to resemble, besides the post-expectation.
#[derive(Clone, Default)]
pub struct Clues {
    pub sources: Vec<Poly>,
    /// Whether they account for the cost of the loop's body.
    pub are_complete: bool,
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
            let answer = this.tidily(question, |this, question| this.in_parts_or_whole(question, Self::whole_loop));
            this.or_zero(question, answer)
        })
    }

    /// An invariant of its own for a question without unknowns.
    fn whole_loop(&mut self, question: &Question) -> Answer {
        let the_loop = Loop::new(self.model, question);
        let (clue, ceiling) = match question.side {
            _ if !self.strategy.modular => (None, None),
            // An inner loop that has no bound by itself has none in company either.
            Side::Upper => match self.answer(&the_loop.iteration(&question.post)) {
                Ok(step) => (Some(&step.pre - &question.post), None),
                Err(Stop::Hint(..)) => (None, None),
                Err(stop) => return Err(stop),
            },
            Side::Lower => {
                let upper = self.answer(&Question { side: Side::Upper, ..question.clone() })?.pre.clone();
                (Some(upper.clone()), Some(upper))
            }
        };
        let clues = Clues { are_complete: clue.is_some(), sources: clue.into_iter().collect() };
        let additive = self.strategy.modular
            && question.side == Side::Upper
            && question.post.variables().intersection(&self.assigned_by_inner(&the_loop)).next().is_some();
        let aim = Aim { additive, ceiling: ceiling.as_ref(), any: false };
        self.search(question, aim, &|this| {
            let invariant = this.invariant_template(&the_loop, &clues)?;
            let step = this.park(&the_loop, invariant)?;
            this.complete(step)
        })
    }

    /// An invariant whose unknowns join those of the enclosing template.
    fn joint_invariant(&mut self, the_loop: &Loop<'m>) -> Answer {
        let question = &the_loop.question;
        let mut clues = Clues {
            sources: Vec::from_iter(self.system().prescribed.clone()),
            are_complete: question.mode == Mode::Value,
        };
        if question.mode == Mode::Cost && self.strategy.modular && !self.calls_open_summary(question.place) {
            match self.apart(|this| this.answer(&question.own_cost())) {
                Ok(cost) => (clues.are_complete, _) = (true, clues.sources.push(cost.pre.clone())),
                Err(_) if self.system().prescribed.is_some() => {}
                Err(stop) => return self.or_zero(question, Err(stop)),
            }
        }
        let outer = self.system().opaque.clone();
        let invariant = self.invariant_template(the_loop, &clues)?;
        let step = self.park(the_loop, invariant).and_then(|step| self.complete(step));
        self.system().opaque = outer;
        step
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
        let goals = vec![Goal::new(the_loop.head, invariant.clone()), kept, exit];
        let step = Step::new(Rule::Loop, question, invariant).from(vec![body]).requiring(goals);
        // A lower invariant still needs its witness.
        Ok(Step { is_open: question.side == Side::Lower, ..step })
    }

    /// The variables that the loops and calls inside a loop assign.
    fn assigned_by_inner(&self, the_loop: &Loop) -> BTreeSet<Var> {
        let inner = the_loop.effects.commands[1..].iter().filter(|&&place| match self.model.program[place] {
            Command::While { .. } => true,
            Command::Call(callee) => self.model.is_recursive(callee),
            _ => false,
        });
        inner.flat_map(|&place| self.model.effects(place).assigned.iter().copied()).collect()
    }

    pub(super) fn invariant_template(&mut self, the_loop: &Loop<'m>, clues: &Clues) -> Result<Poly, Stop> {
        let detail = self.system().effort.detail;
        let splits = self.loop_splits(the_loop, clues, detail)?;
        let shape = self.loop_shape(the_loop, clues, splits, detail);
        Ok(self.template(the_loop.head, &shape, &the_loop.running, &the_loop.finished))
    }

    fn loop_shape(&self, the_loop: &Loop, clues: &Clues, splits: Vec<Test>, detail: Detail) -> Shape {
        let (effects, post) = (the_loop.effects, &the_loop.question.post);
        // What the loop cannot change, and is sure to reach, it passes on as it is.
        let (varying, offset) = match detail {
            Detail::Additive => (Poly::zero(), post.clone()),
            _ if effects.may_halt || the_loop.running.as_constant().is_some() => (post.clone(), Poly::zero()),
            _ => post.partition(|monomial, _| {
                effects.touches(monomial) || monomial.len() <= 1 && !post.has_unknowns() && post.terms().len() < 8
            }),
        };
        let sources = [&clues.sources[..], std::slice::from_ref(&varying)].concat();
        let mut seeds = BTreeSet::new();
        if !clues.are_complete {
            seeds = self.cost_variables(effects);
        }
        let mut variables = self.active_variables(the_loop.head, effects, seeds, &sources, &splits);
        if detail == Detail::Additive {
            variables = &variables - &self.assigned_by_inner(the_loop);
        }
        let changing = |term: &Poly| {
            !term.has_unknowns() && term.factors().any(|f| matches!(f, Factor::Guarded(_)) && effects.changes(f))
        };
        let extras = varying.terms().iter().map(|term| Poly::from(term.0.clone())).filter(changing).collect();
        Shape { splits, extras, offset: Some(offset), ..Shape::matching(&sources, variables, effects) }
    }

    fn loop_splits(&mut self, the_loop: &Loop<'m>, clues: &Clues, detail: Detail) -> Result<Vec<Test>, Stop> {
        let (effects, post) = (the_loop.effects, &the_loop.question.post);
        let mut splits = Vec::new();
        add_distinct(&mut splits, the_loop.running.tests());
        let varying = post.partition(|monomial, _| effects.may_halt || effects.touches(monomial)).0;
        if detail >= Detail::Branches || post.has_unknowns() {
            add_distinct(&mut splits, varying_tests(&varying, effects));
        }
        let clued = clues.sources.iter().flat_map(|source| varying_tests(source, effects));
        let clued: Vec<_> =
            clued.filter(|test| test.form.variables().iter().all(|&v| self.model.is_live(the_loop.head, v))).collect();
        if the_loop.question.side == Side::Lower && detail >= Detail::Branches {
            add_distinct(&mut splits, clued.iter().cloned());
        }
        if detail < Detail::Branches {
            // The tests of the post-expectation have extra terms that stand in for them.
            let post_forms: Vec<_> = varying.tests().iter().map(|test| test.key).collect();
            let is_constant = |test: &Test| !test.form.factors().any(|factor| effects.changes(factor));
            add_new_forms(
                &mut splits,
                clued
                    .into_iter()
                    .filter(|test| !post_forms.contains(&test.key) && (detail == Detail::Guard || is_constant(test))),
            );
            return Ok(splits);
        }
        let found = self.tests_of_one_iteration(the_loop, clues)?;
        self.add_branches(&mut splits, [clued, found].concat(), effects);
        let more = match detail {
            Detail::Crossings => self.crossings(the_loop, &splits),
            Detail::States => {
                let shape = self.loop_shape(the_loop, clues, splits.clone(), detail);
                let guards = the_loop.running.tests();
                let variables = shape.variables.intersection(&effects.assigned).map(|&variable| Poly::from(variable));
                let mut region = self.model.invariant(Point::before(the_loop.body)).clone();
                self.model.invariant(the_loop.head).tests().for_each(|test| region.assume(&test));
                value_splits(variables.chain(guards.into_iter().map(|test| test.form).filter(Poly::is_linear)), &region)
            }
            _ => Vec::new(),
        };
        add_distinct(&mut splits, more);
        Ok(splits)
    }

    /// The tests on the store at the head that the plainest template meets on its way through the body.
    fn tests_of_one_iteration(&mut self, the_loop: &Loop<'m>, clues: &Clues) -> Result<Vec<Test>, Stop> {
        let recursion = self.system().recursion.clone();
        let demon = self.system().effort.demon;
        let (body, _) = self.collect(Effort { demon, ..Effort::LEAST }, |this| {
            this.system().recursion = recursion;
            let invariant = this.invariant_template(the_loop, clues)?;
            this.answer(&the_loop.iteration(&invariant))
        });
        let tests = varying_tests(&body?.pre, the_loop.effects);
        Ok(tests
            .into_iter()
            .filter(|test| test.form.variables().iter().all(|&v| self.model.is_live(the_loop.head, v)))
            .collect())
    }
}
