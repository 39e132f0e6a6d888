//! The proof rules: one function each, named as in the specification.

mod commands;
mod loops;
mod modular;
mod procedures;

use crate::algebra::Id;
use crate::context::{Context, Goal};
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Comparison, Condition, Distribution, Expr, Place, Variable};
use tickproof_certificate::{Certificate, Mode, Rule, Side, Step, StepId, Term};

/// On every store of Γ before `place`: `et_mode[place](post) ≤ pre`, or `≥` on the lower side.
/// An upper judgement is made on the condition that `post ≥ 0` on Γ after `place`.
#[derive(Clone, Copy)]
pub struct Judgement {
    pub place: Place,
    pub mode: Mode,
    pub side: Side,
    pub post: Id,
    pub pre: Id,
}

impl Judgement {
    /// Requires the command, mode and side of `wanted`.
    fn is_like(&self, wanted: Judgement) -> Checked {
        ensure(self.place == wanted.place, Reason::OtherCommand)?;
        ensure(self.mode == wanted.mode, Reason::OtherMode)?;
        ensure(self.side == wanted.side, Reason::OtherSide)
    }

    /// Requires all of `wanted` but its bound, and gives the bound.
    pub fn answers(&self, wanted: Judgement) -> Checked<Id> {
        self.is_like(wanted)?;
        ensure(self.post == wanted.post, Reason::PostMismatch)?;
        Ok(self.pre)
    }
}

/// One step while it is checked.
struct Inference<'a, 'c> {
    context: &'a mut Context<'c>,
    certificate: &'c Certificate,
    /// What every step states.
    stated: &'a [Judgement],
    index: usize,
    step: &'c Step,
    /// What this step states.
    claim: Judgement,
    /// The step's premises that the rule has not yet taken.
    premises: Vec<Judgement>,
    goals: Vec<Goal>,
}

/// Verifies every summary and step, and gives the steps' judgements.
pub fn derive<'c>(context: &mut Context<'c>, certificate: &'c Certificate) -> Result<Vec<Judgement>, CheckError> {
    let mut stated = Vec::new();
    for (index, step) in certificate.steps.iter().enumerate() {
        stated.push(context.at(Site::Step(index, step.rule), |context| {
            let Step { place, mode, side, .. } = *step;
            ensure(place <= context.program.main(), Reason::UnknownPlace(place.0))?;
            Ok(Judgement { place, mode, side, post: context.term(&step.post)?, pre: context.term(&step.pre)? })
        })?);
    }
    for (index, summary) in certificate.summaries.iter().enumerate() {
        context.at(Site::Summary(index), |context| procedures::summary(context, &stated, summary))?;
    }
    for (index, step) in certificate.steps.iter().enumerate() {
        context.at(Site::Step(index, step.rule), |context| {
            let earlier = |id: &StepId| stated[..index].get(id.0).copied().ok_or(Reason::NotEarlier(id.0));
            let premises = step.premises.iter().map(earlier).collect::<Checked<_>>()?;
            let (stated, claim, goals) = (&stated[..], stated[index], Vec::new());
            Inference { context, certificate, stated, index, step, claim, premises, goals }.check()
        })?;
    }
    Ok(stated)
}

/// The judgement of a step that is named from outside the derivation.
pub fn cited(stated: &[Judgement], step: StepId) -> Checked<Judgement> {
    stated.get(step.0).copied().ok_or(Reason::UnknownStep(step.0))
}

impl<'c> Inference<'_, 'c> {
    fn check(mut self) -> Checked {
        let step = self.step;
        let takes_operand = matches!(step.rule, Rule::Uniform | Rule::Concave | Rule::Frame);
        ensure(step.operand.is_some() == takes_operand, Reason::Operand)?;
        ensure(step.summary.is_some() == (step.rule == Rule::Call), Reason::Operand)?;
        let pre = match step.rule {
            Rule::Skip => self.skip(),
            Rule::Halt => self.halt(),
            Rule::Tick => self.tick(),
            Rule::Assume => self.assume(),
            Rule::Assign => self.assign(),
            Rule::Draw => self.draw(),
            Rule::Uniform => self.uniform(),
            Rule::Sequence => self.sequence(),
            Rule::If => self.conditional(),
            Rule::Random => self.random(),
            Rule::Demonic => self.demonic(),
            Rule::Loop => self.invariant(),
            Rule::Call => self.call(),
            Rule::Weaken => self.weaken(),
            Rule::Zero => self.zero(),
            Rule::Split => self.split(),
            Rule::Concave => self.concave(),
            Rule::Frame => self.frame(),
            _ => Err(Reason::Version),
        }?;
        ensure(self.premises.is_empty(), Reason::PremiseCount(step.premises.len() - self.premises.len()))?;
        ensure(pre == self.claim.pre, Reason::PreMismatch)?;
        self.context.discharge(self.goals, &step.proofs)
    }

    /// Takes the premises, which must number `count`.
    fn take(&mut self, count: usize) -> Checked<Vec<Judgement>> {
        ensure(self.premises.len() == count, Reason::PremiseCount(count))?;
        Ok(std::mem::take(&mut self.premises))
    }

    fn operand(&self) -> Checked<&'c Term> {
        self.step.operand.as_ref().ok_or(Reason::Operand)
    }

    fn before(&self) -> Point {
        Point::before(self.claim.place)
    }

    fn after(&self) -> Point {
        self.context.flow.after(self.claim.place)
    }

    /// Requires `truth ≤ bound` of an upper step, and `truth ≥ bound` of a lower one.
    fn require_bound(&mut self, obligation: Obligation, point: Point, given: Condition, truth: Id, bound: Id) {
        let (low, high) = match self.claim.side {
            Side::Upper => (truth, bound),
            Side::Lower => (bound, truth),
        };
        self.goals.push(Goal { given, ..self.context.goal(obligation, point, low, high) });
    }

    fn require_non_negative(&mut self, obligation: Obligation, point: Point, term: Id) {
        self.goals.push(self.context.non_negative(obligation, point, term));
    }
}

/// `assumed` holds and `guard` has the given value.
pub fn both(assumed: &Condition, guard: &Condition, value: bool) -> Condition {
    let guard = if value { guard.clone() } else { Condition::Not(guard.clone().into()) };
    Condition::And(vec![assumed.clone(), guard])
}

fn at_most(low: Expr, high: Expr) -> Condition {
    Condition::Compare(low.into(), Comparison::AtMost, high.into())
}

/// The variable lies in the distribution's range.
pub fn within(target: &Variable, source: &Distribution) -> Condition {
    let ((low, high), drawn) = (source.range(), Expr::Variable(target.clone()));
    Condition::And(vec![at_most(low, drawn.clone()), at_most(drawn, high)])
}
