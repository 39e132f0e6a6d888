//! Completing steps: proving their inequalities, or leaving them to the linear program.

use super::{Analyzer, Answer, Stop, tidy};
use crate::algebra::Poly;
use crate::inequality::Prover;
use crate::proof::{Goal, Operand, Question, Step};
use crate::work;
use std::rc::Rc;
use tickproof_certificate::Rule;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;

/// The work that an inequality may take when there is another way if it fails.
const TRIAL_WORK: u64 = 300_000;

impl Analyzer<'_> {
    pub(super) fn after(&self, question: &Question) -> Point {
        self.model.flow.after(question.place)
    }

    /// Proves each goal that has no unknowns, and adds the others to the linear program.
    pub(super) fn settle(&mut self, goals: &mut [Goal], place: Place) -> Result<(), Stop> {
        for goal in goals.iter_mut().filter(|goal| goal.proof.is_none()) {
            if let Some(system) = self.system.as_mut().filter(|_| goal.poly.has_unknowns()) {
                system.require(goal.clone());
            } else {
                let proof = Prover::default().prove(&goal.poly, self.model.invariant(goal.point));
                work::check()?;
                goal.proof = Some(proof.ok_or(Stop::Defeated(place))?.into());
            }
        }
        Ok(())
    }

    pub(super) fn complete(&mut self, mut step: Step) -> Answer {
        work::check()?;
        self.settle(&mut step.goals, step.question.place)?;
        let weights = if let Operand::Weights(weights) = &step.operand { &weights[..] } else { &[] };
        step.is_open |= step.premises.iter().any(|premise| premise.is_open)
            || step.goals.iter().any(|goal| goal.proof.is_none())
            || self.system.is_some()
                && [&step.question.post, &step.pre].into_iter().chain(weights).any(Poly::has_unknowns);
        Ok(Rc::new(step))
    }

    /// The goal with its proof, if one is found quickly.
    pub(super) fn proved(&self, point: Point, poly: Poly) -> Option<Goal> {
        let proof = work::attempt(TRIAL_WORK, || Prover::default().prove(&poly, self.model.invariant(point)));
        Some(Goal { point, poly, proof: Some(proof.ok()??.into()) })
    }

    pub(super) fn is_non_negative(&self, point: Point, poly: &Poly) -> bool {
        poly.is_evident() || self.proved(point, poly.clone()).is_some()
    }

    /// The step by monotonicity from `premise` to this post-expectation and bound.
    pub(super) fn weakening(&self, premise: Rc<Step>, post: &Poly, pre: Poly) -> Step {
        let question = premise.question.with_post(post.clone());
        let goals = vec![
            Goal::new(self.after(&question), question.slack(post, &premise.question.post)),
            Goal::new(Point::before(question.place), question.slack(&premise.pre, &pre)),
        ];
        Step::new(Rule::Weaken, &question, pre).from(vec![premise]).requiring(goals)
    }

    pub(super) fn weaken(&mut self, premise: Rc<Step>, post: &Poly, pre: Poly) -> Answer {
        if premise.question.post == *post && premise.pre == pre {
            return Ok(premise);
        }
        self.complete(self.weakening(premise, post, pre))
    }

    /// The polynomial with its `wanted` parts simplified on Γ, and the proof that this bounds it.
    fn simplified(
        &self,
        question: &Question,
        point: Point,
        poly: &Poly,
        wanted: impl Fn(&Poly) -> bool,
    ) -> Option<(Poly, Goal)> {
        let region = self.model.invariant(point);
        let changes = tidy::simplifications(poly, region, wanted);
        let simple = Some(tidy::applied(poly, &changes)).filter(|simple| simple != poly)?;
        let slacks: Vec<_> = changes.iter().map(|(old, new)| question.slack(old, new)).collect();
        let allowance = TRIAL_WORK * slacks.len() as u64;
        let proof = work::attempt(allowance, || Prover::prove_by_parts(&slacks, region)).ok()??;
        Some((simple.clone(), Goal { point, poly: question.slack(poly, &simple), proof: Some(proof.into()) }))
    }

    /// The step with the `wanted` parts of one summand of its bound simplified.
    pub(super) fn tidy_bound(&mut self, premise: Rc<Step>, summand: &Poly, wanted: impl Fn(&Poly) -> bool) -> Answer {
        let question = premise.question.clone();
        let Some((simple, goal)) = self.simplified(&question, Point::before(question.place), summand, wanted) else {
            return Ok(premise);
        };
        let mut step = self.weakening(premise.clone(), &question.post, &(&premise.pre - summand) + &simple);
        step.goals[1] = goal;
        self.complete(step)
    }

    /// Answers a question without unknowns by `solve`, with its post and its bound simplified. What
    /// the command only passes on is left as it is, so that a long program is not read over and over.
    pub(super) fn tidily(&mut self, question: &Question, solve: impl FnOnce(&mut Self, &Question) -> Answer) -> Answer {
        let (effects, is_main) = (self.model.effects(question.place), question.place == self.model.program.main());
        let is_changed = |part: &Poly| is_main || part.factors().any(|factor| effects.changes(factor));
        let step = match self.simplified(question, self.after(question), &question.post, is_changed) {
            None => solve(self, question)?,
            Some((post, goal)) => {
                let premise = solve(self, &question.with_post(post))?;
                let mut step = self.weakening(premise.clone(), &question.post, premise.pre.clone());
                step.goals[0] = goal;
                self.complete(step)?
            }
        };
        self.tidy_bound(step.clone(), &step.pre, |part| is_main || !part.is_part_of(&question.post))
    }
}
