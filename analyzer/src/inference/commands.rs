//! The expectation transformer.

use super::effort::Demon;
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Poly, Q};
use crate::linear::Spread;
use crate::proof::{Question, Step};
use crate::stack::with_stack;
use crate::work;
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Mode, Rule, Side};

impl Analyzer<'_> {
    /// A step that answers the question. It has unknowns only if a linear program is being collected.
    pub(super) fn answer(&mut self, question: &Question) -> Answer {
        use Command::{Call, Demonic, Draw, If, Random, While};
        work::check()?;
        let step = with_stack(|| self.transform(question))?;
        match self.model.program[question.place] {
            If { .. } | Random(_) | Demonic(..) | Draw(..) | While { .. } | Call(_) => self.keep_cases_few(step),
            _ => Ok(step),
        }
    }

    fn transform(&mut self, question: &Question) -> Answer {
        let (model, post) = (self.model, &question.post);
        let names = &model.names;
        let step = |rule, pre| Step::new(rule, question, pre);
        if post.is_zero() && (question.mode == Mode::Value || !model.effects(question.place).ticks) {
            return self.complete(step(Rule::Zero, Poly::zero()));
        }
        let step = match &model.program[question.place] {
            Command::Skip => step(Rule::Skip, post.clone()),
            Command::Halt => step(Rule::Halt, Poly::zero()),
            Command::Tick(_) if question.mode == Mode::Value => step(Rule::Tick, post.clone()),
            Command::Tick(amount) => return self.tick(question, &names.poly(amount)),
            Command::Assume(assumed) => step(Rule::Assume, names.guard(assumed, true, post)),
            Command::Assign(target, value) => {
                step(Rule::Assign, post.substitute(names.var(target), &names.poly(value)))
            }
            Command::Sequence(parts) => self.sequence(question, parts)?,
            Command::If { guard, then, otherwise } => {
                let branches = self.branches(question, &[*then, *otherwise])?;
                let change = names.guard(guard, true, &(&branches[0].pre - &branches[1].pre));
                step(Rule::If, &branches[1].pre + &change).from(branches)
            }
            command @ Command::Random(chances) => {
                let branches = self.branches(question, &command.parts())?;
                let weighted =
                    branches.iter().zip(chances).map(|(branch, (chance, _))| branch.pre.scale(&chance.into()));
                step(Rule::Random, weighted.sum()).from(branches)
            }
            Command::Demonic(left, right) => self.demonic(question, *left, *right)?,
            Command::Draw(target, source) => return self.draw(question, names.var(target), source),
            Command::While { .. } => return self.repetition(question),
            Command::Call(callee) => return self.call(question, *callee),
        };
        self.complete(step)
    }

    fn tick(&mut self, question: &Question, amount: &Poly) -> Answer {
        let paid = amount.norm();
        let step = self.complete(Step::new(Rule::Tick, question, &paid + &question.post))?;
        // A test on a product makes every later inequality harder, and is often needless.
        if amount.is_linear() { Ok(step) } else { self.tidy_bound(step, &paid, |_| true) }
    }

    fn branches(&mut self, question: &Question, places: &[Place]) -> Result<Vec<Rc<Step>>, Stop> {
        places.iter().map(|&place| self.answer(&question.about(place))).collect()
    }

    fn sequence(&mut self, question: &Question, parts: &[Place]) -> Result<Step, Stop> {
        let (mut premises, mut post) = (Vec::new(), question.post.clone());
        for &place in parts.iter().rev() {
            let premise = self.answer(&Question { place, post, ..*question })?;
            post = premise.pre.clone();
            premises.push(premise);
        }
        premises.reverse();
        Ok(Step::new(Rule::Sequence, question, post).from(premises))
    }

    fn demonic(&mut self, question: &Question, left: Place, right: Place) -> Result<Step, Stop> {
        let branches = match (question.side, &self.system) {
            (Side::Lower, Some(system)) if question.post.has_unknowns() => {
                self.branches(question, &[if system.effort.demon == Demon::Left { left } else { right }])?
            }
            (Side::Lower, _) => {
                let mut branches = self.branches(question, &[left, right])?;
                let region = self.model.invariant(Point::before(question.place));
                let samples = region.samples(&[Spread::Large(0), Spread::Large(1)], 1);
                branches.sort_by_cached_key(|branch| {
                    samples.iter().fold(Q::ZERO, |sum, sample| &sum - &sample.of(&branch.pre))
                });
                branches.truncate(1);
                branches
            }
            (Side::Upper, _) => self.branches(question, &[left, right])?,
        };
        let pre = branches[1..].iter().fold(branches[0].pre.clone(), |pre, other| pre.max(&other.pre));
        Ok(Step::new(Rule::Demonic, question, pre).from(branches))
    }

    /// From below, 0 is always an answer.
    pub(super) fn or_zero(&mut self, question: &Question, answer: Answer) -> Answer {
        match answer {
            Err(_) if question.side == Side::Lower => self.complete(Step::new(Rule::Zero, question, Poly::zero())),
            answer => answer,
        }
    }
}
