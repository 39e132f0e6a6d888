//! The rules that apply to any command.

use super::{Inference, Judgement};
use crate::algebra::Id;
use crate::error::{Checked, Obligation, Reason, ensure, ensure_identical};
use num_traits::Signed;
use tickproof_certificate::syntax::{Condition, Expr};
use tickproof_certificate::{Mode, Side};

/// How a monotone context depends on its placeholders, from the mildest way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Constant,
    Concave,
    Monotone,
}

/// The shape of a context, or the reason why it is none.
fn shape(context: &Expr) -> Checked<Shape> {
    let shapes = |parts: &[Expr]| parts.iter().map(shape).collect::<Checked<Vec<_>>>();
    let worst = |shapes: Vec<Shape>| shapes.into_iter().fold(Shape::Constant, Shape::max);
    match context {
        Expr::Number(number) if !number.is_negative() => Ok(Shape::Constant),
        Expr::Reference(_) => Ok(Shape::Concave),
        Expr::Sum(parts) => Ok(worst(shapes(parts)?)),
        Expr::Min(a, b) => Ok(shape(a)?.max(shape(b)?)),
        Expr::Product(parts) => {
            let mut varying = shapes(parts)?;
            varying.retain(|shape| *shape != Shape::Constant);
            Ok(if varying.len() > 1 { Shape::Monotone } else { worst(varying) })
        }
        Expr::Max(a, b) => Ok(worst(vec![shape(a)?, shape(b)?, Shape::Monotone])),
        Expr::Power(base, _) => Ok(shape(base)?.max(Shape::Monotone)),
        Expr::Number(_) | Expr::Variable(_) | Expr::Apply(_) | Expr::Bracket(_) => Err(Reason::NotMonotone.into()),
    }
}

impl Inference<'_, '_> {
    fn upper_only(&self, mode: Mode) -> Checked {
        ensure(self.claim.side == Side::Upper, Reason::UpperOnly)?;
        ensure(self.claim.mode == mode, Reason::WrongMode)
    }

    /// Monotonicity: from et[C](f′) ≤ g′, f ≤ f′ and g′ ≤ g follows et[C](f) ≤ g.
    pub fn weaken(&mut self) -> Checked<Id> {
        let premise = self.take(1)?[0];
        let claim = self.claim;
        let always = Condition::Constant(true);
        premise.is_like(claim)?;
        self.require_bound(Obligation::WeakerPost, self.after(), always.clone(), claim.post, premise.post);
        self.require_bound(Obligation::WeakerPre, self.before(), always, premise.pre, claim.pre);
        Ok(claim.pre)
    }

    /// et[C](f) ≥ 0; and et[C](0) ≤ 0 if no tick counts.
    pub fn zero(&mut self) -> Checked<Id> {
        let zero = self.context.terms.zero;
        match self.claim.side {
            Side::Lower => {}
            Side::Upper => {
                ensure_identical(self.claim.post, zero, Reason::PostMismatch)?;
                let free = self.claim.mode == Mode::Value || !self.context.effects(self.claim.place)?.ticks;
                ensure(free, Reason::Ticks)?;
            }
        }
        Ok(zero)
    }

    /// ect[C](f) ≤ ect[C](0) + evt[C](f).
    pub fn split(&mut self) -> Checked<Id> {
        self.upper_only(Mode::Cost)?;
        let premises = self.take(2)?;
        let cost = premises[0].answers(Judgement { post: self.context.terms.zero, ..self.claim })?;
        let value = premises[1].answers(Judgement { mode: Mode::Value, ..self.claim })?;
        Ok(self.context.terms.plus(cost, value)?)
    }

    /// et[C](f + f′) ≤ et[C](f) + evt[C](f′) for f, f′ ≥ 0. Without `<>` the two sides are equal.
    pub fn add(&mut self) -> Checked<Id> {
        let holds = self.claim.side == Side::Upper || !self.context.effects(self.claim.place)?.demonic;
        ensure(holds, Reason::Demonic)?;
        let premises = self.take(2)?;
        premises[0].is_like(self.claim)?;
        premises[1].is_like(Judgement { mode: Mode::Value, ..self.claim })?;
        for premise in &premises {
            self.require_non_negative(Obligation::PostSign, self.after(), premise.post);
        }
        let post = self.context.terms.plus(premises[0].post, premises[1].post)?;
        ensure_identical(self.claim.post, post, Reason::PostMismatch)?;
        Ok(self.context.terms.plus(premises[0].pre, premises[1].pre)?)
    }

    /// evt[C](K(g₀, …)) ≤ K(evt[C](g₀), …), if every gᵢ ≥ 0 and K is monotone, and concave if C
    /// is probabilistic. In K, `$i` is the placeholder for premise i.
    pub fn concave(&mut self) -> Checked<Id> {
        self.upper_only(Mode::Value)?;
        let context = self.context.parse(self.operand()?)?;
        let concave = shape(&context)? <= Shape::Concave;
        ensure(concave || !self.context.effects(self.claim.place)?.probabilistic, Reason::NotConcave)?;
        let premises = std::mem::take(&mut self.premises);
        for premise in &premises {
            premise.is_like(self.claim)?;
            self.require_non_negative(Obligation::PostSign, self.after(), premise.post);
        }
        let (posts, bounds): (Vec<_>, Vec<_>) = premises.iter().map(|p| (p.post, p.pre)).unzip();
        let post = self.context.terms.translate(&context, &posts)?;
        ensure_identical(self.claim.post, post, Reason::PostMismatch)?;
        self.context.terms.translate(&context, &bounds)
    }

    /// evt[C](u·g) = u·evt[C](g), if u ≥ 0, g ≥ 0 and C assigns none of u's variables. With no
    /// premise g is 1, and evt[C](1) ≤ 1.
    pub fn frame(&mut self) -> Checked<Id> {
        ensure(self.claim.side == Side::Upper || !self.premises.is_empty(), Reason::UpperOnly)?;
        ensure(self.claim.mode == Mode::Value, Reason::WrongMode)?;
        let factor = self.context.term(self.operand()?)?;
        let effects = self.context.effects(self.claim.place)?;
        let assigned = self.context.terms.mentions(factor, |variable| effects.assigned.contains(variable))?;
        ensure(!assigned, Reason::FactorAssigned)?;
        self.require_non_negative(Obligation::FactorSign, self.before(), factor);
        let mut post = factor;
        let mut pre = factor;
        if !self.premises.is_empty() {
            let premise = self.take(1)?[0];
            premise.is_like(self.claim)?;
            self.require_non_negative(Obligation::PostSign, self.after(), premise.post);
            post = self.context.terms.times(factor, premise.post)?;
            pre = self.context.terms.times(factor, premise.pre)?;
        }
        ensure_identical(self.claim.post, post, Reason::PostMismatch)?;
        Ok(pre)
    }
}
