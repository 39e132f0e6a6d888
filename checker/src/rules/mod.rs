//! The proof rules: one function each, named as in the specification.

mod commands;
mod draws;
mod integrals;
mod loops;
mod modular;
mod procedures;
mod table;

use crate::algebra::Id;
use crate::context::{Context, Goal};
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure, ensure_identical};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Comparison, Condition, Distribution, Expr, Place, Variable};
use tickproof_certificate::{Certificate, Mode, Proof, Rule, Side, Step, StepId, Term};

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
    pub fn is_like(&self, wanted: Judgement) -> Checked {
        ensure(self.place == wanted.place, Reason::OtherCommand)?;
        ensure(self.mode == wanted.mode, Reason::OtherMode)?;
        ensure(self.side == wanted.side, Reason::OtherSide)
    }

    /// Requires all of `wanted` but its bound, and gives the bound.
    pub fn answers(&self, wanted: Judgement) -> Checked<Id> {
        self.is_like(wanted)?;
        ensure_identical(self.post, wanted.post, Reason::PostMismatch)?;
        Ok(self.pre)
    }
}

/// One step while it is checked.
struct Inference<'a, 'c> {
    context: &'a mut Context<'c>,
    certificate: &'c Certificate,
    /// What every step states.
    stated: &'a [Judgement],
    /// Which steps are closed.
    closed: &'a [bool],
    index: usize,
    step: &'c Step,
    /// What this step states.
    claim: Judgement,
    /// The step's premises that the rule has not yet taken.
    premises: Vec<Judgement>,
    goals: Vec<Goal>,
    /// The step's proofs that are for its goals.
    proofs: &'c [Proof],
}

/// Verifies every summary and step, and gives the steps' judgements.
pub fn derive<'c>(context: &mut Context<'c>, certificate: &'c Certificate) -> Result<Vec<Judgement>, CheckError> {
    let mut stated = Vec::new();
    for (index, step) in certificate.steps.iter().enumerate() {
        stated.push(context.at(Site::Step(index, step.rule), |context| {
            let Step { place, mode, side, .. } = *step;
            ensure(place <= context.program.main(), Reason::UnknownPlace(place.0))?;
            let post = context.term(&step.post)?;
            let pre = context.term(&step.pre)?;
            Ok(Judgement { place, mode, side, post, pre })
        })?);
    }
    for (index, summary) in certificate.summaries.iter().enumerate() {
        context.at(Site::Summary(index), |context| procedures::summary(context, &stated, summary))?;
    }
    let closed = procedures::closed_steps(certificate);
    for (index, step) in certificate.steps.iter().enumerate() {
        context.at(Site::Step(index, step.rule), |context| {
            let earlier = |id: &StepId| stated[..index].get(id.0).copied().ok_or(Reason::NotEarlier(id.0));
            let inference = Inference {
                context,
                certificate,
                stated: &stated,
                closed: &closed,
                index,
                step,
                claim: stated[index],
                premises: step.premises.iter().map(earlier).collect::<Result<_, _>>()?,
                goals: Vec::new(),
                proofs: &step.proofs,
            };
            inference.check()
        })?;
    }
    Ok(stated)
}

/// The judgement of a step that is named from outside the derivation.
pub fn cited(stated: &[Judgement], step: StepId) -> Checked<Judgement> {
    Ok(*stated.get(step.0).ok_or(Reason::UnknownStep(step.0))?)
}

impl<'c> Inference<'_, 'c> {
    fn check(mut self) -> Checked {
        let step = self.step;
        let takes_operand =
            matches!(step.rule, Rule::Uniform | Rule::Concave | Rule::Frame | Rule::Recursion | Rule::Rounds);
        let takes_summary = matches!(step.rule, Rule::Call | Rule::Recursion);
        ensure(step.operand.is_some() == takes_operand, Reason::Operand)?;
        ensure(step.summary.is_some() == takes_summary, Reason::Operand)?;
        ensure(step.pieces.is_empty() || step.rule == Rule::Integral, Reason::Operand)?;
        let pre = match step.rule {
            Rule::Skip => self.skip(),
            Rule::Halt => self.halt(),
            Rule::Tick => self.tick(),
            Rule::Assume => self.assume(),
            Rule::Assign => self.assign(),
            Rule::Draw => self.draw(),
            Rule::Uniform => self.uniform(),
            Rule::Integral => self.integral(),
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
            Rule::Coin => self.coin(),
            Rule::Add => self.add(),
            Rule::Recursion => self.recursion(),
            Rule::Table => self.table(),
            Rule::Rounds => self.rounds(),
            Rule::Markov => Err(Reason::TailShape.into()),
        }?;
        ensure(self.premises.is_empty(), Reason::PremiseCount(step.premises.len() - self.premises.len()))?;
        ensure_identical(self.claim.pre, pre, Reason::PreMismatch)?;
        self.context.discharge(self.goals, self.proofs)
    }

    /// Takes the premises, which must number `count`.
    fn take(&mut self, count: usize) -> Checked<Vec<Judgement>> {
        ensure(self.premises.len() == count, Reason::PremiseCount(count))?;
        Ok(std::mem::take(&mut self.premises))
    }

    fn operand(&self) -> Checked<&'c Term> {
        Ok(self.step.operand.as_ref().ok_or(Reason::Operand)?)
    }

    /// The operand as a value for `@depth`, on which the post-expectation must not depend.
    fn measure(&mut self) -> Checked<Id> {
        let measure = self.context.term(self.operand()?)?;
        let terms = &mut self.context.terms;
        ensure(terms.is_integer(measure), Reason::NotInteger)?;
        ensure(!terms.mentions(self.claim.post, |variable| *variable == Variable::depth())?, Reason::DepthMentioned)?;
        Ok(measure)
    }

    fn before(&self) -> Point {
        Point::before(self.claim.place)
    }

    fn after(&self) -> Point {
        self.context.flow.after(self.claim.place)
    }

    /// The one that must be the smaller on this step's side, and the larger.
    fn ordered<T>(&self, truth: T, bound: T) -> (T, T) {
        match self.claim.side {
            Side::Upper => (truth, bound),
            Side::Lower => (bound, truth),
        }
    }

    /// Requires `truth ≤ bound` of an upper step, and `truth ≥ bound` of a lower one.
    fn require_bound(&mut self, obligation: Obligation, point: Point, given: Condition, truth: Id, bound: Id) {
        let (low, high) = self.ordered(truth, bound);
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

/// The variable lies in the distribution's range.
pub fn within(target: &Variable, source: &Distribution) -> Condition {
    let (low, high) = source.range();
    let drawn = Expr::Variable(target.clone());
    Condition::And(vec![low.is(Comparison::AtMost, drawn.clone()), drawn.is(Comparison::AtMost, high)])
}
