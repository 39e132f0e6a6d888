//! Questions about the whole program, and the claims that their answers prove.

use super::extrema::shortest_text;
use super::search::Aim;
use super::{Analyzer, Stop};
use crate::algebra::{Inline, Naming, Poly};
use crate::linear::Region;
use crate::proof::{Derivation, Question, Step};
use crate::work;
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Expr;
use tickproof_certificate::{Claim, Side};

/// The work that fitting a bound under a stated one may take.
const COMPARING_WORK: u64 = 5_000_000;
/// The work that finding and proving a shorter text for a bound may take.
const SHORTENING_WORK: u64 = 1_500_000;

/// A bound on the whole program, as a step and as the text that a claim states.
#[derive(Clone)]
pub struct Bound {
    step: Rc<Step>,
    text: String,
}

impl Analyzer<'_> {
    fn whole_program(&self, side: Side, post: &Poly) -> Question {
        Question { place: self.model.program.main(), mode: self.mode, side, post: post.clone() }
    }

    /// The best bound found, written for people.
    pub fn bound(&mut self, side: Side, post: &Poly) -> Result<Bound, Stop> {
        let question = self.whole_program(side, post);
        let answer = self.tidily(&question, Self::answer);
        let step = self.or_zero(&question, answer)?;
        let (names, everywhere) = (&self.model.names, &Region::default());
        let short = work::attempt(SHORTENING_WORK, || self.stated(&step, shortest_text(&step.pre, everywhere, names)));
        match short {
            Ok(Ok(bound)) => Ok(bound),
            _ => self.stated(&step, Inline(names).inner(&step.pre)),
        }
    }

    /// The step's bound as the text states it. This fails if the text is too long to read back.
    fn stated(&mut self, step: &Rc<Step>, text: String) -> Result<Bound, Stop> {
        let meant = self.model.names.poly(&Expr::parse_term(&text).map_err(|_| Stop::Exhausted)?);
        Ok(Bound { step: self.weaken(step.clone(), &step.question.post, meant)?, text })
    }

    /// A proof of the stated upper bound: from the best bound found, or from invariants made to fit.
    pub fn prove_claim(
        &mut self,
        post: &Poly,
        text: &str,
        claimed: &Poly,
        best: Option<&Bound>,
    ) -> Result<Bound, Stop> {
        let question = self.whole_program(Side::Upper, post);
        let compared = best.and_then(|best| {
            work::attempt(COMPARING_WORK, || self.weaken(best.step.clone(), post, claimed.clone())).ok()?.ok()
        });
        let step = match compared {
            Some(step) => step,
            None => self.search(&question, Aim { any: true, ..Aim::default() }, &|this| {
                this.system().prescribed = Some(claimed.clone());
                let step = this.answer(&question)?;
                this.weaken(step, post, claimed.clone())
            })?,
        };
        Ok(Bound { step, text: text.into() })
    }

    /// The lower bound 0, which needs no search.
    pub fn trivial_lower_bound(&mut self, post: &Poly) -> Result<Bound, Stop> {
        let step = self.or_zero(&self.whole_program(Side::Lower, post), Err(Stop::Exhausted))?;
        Ok(Bound { step, text: "0".into() })
    }

    /// All that a certificate of these bounds needs, with a proof that they meet if there is one.
    pub fn derivation(&self, expect: Option<String>, upper: &Bound, lower: Option<&Bound>) -> Derivation {
        let start = Point::before(self.model.program.main());
        Derivation {
            claim: Claim { expect, bound: upper.text.clone(), lower: lower.map(|lower| lower.text.clone()) },
            upper: upper.step.clone(),
            lower: lower.map(|lower| lower.step.clone()),
            exact: lower.and_then(|lower| self.proved(start, &lower.step.pre - &upper.step.pre)),
            summaries: self.summaries.clone(),
        }
    }
}
