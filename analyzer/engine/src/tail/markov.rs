//! The certificate of a tail: one `markov` step on the certificates of moments.

use super::pruning::without_needless;
use crate::outcome::Certified;
use crate::proof::claim;
use crate::proof::{Derivation, Goal, Question, Step, write_certificate};
use crate::support::Model;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::{Factored, Inline, Names, Naming, Poly, Q, length};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Comparison, Expr, Query};
use tickproof_certificate::{Certificate, Claim, Mode, Rule, Side, StatedQuery};
use tickproof_readers::Source;

/// The work of comparing a stated bound with what some moments give.
const COMPARING_WORK: u64 = 3_000_000;

/// Markov's inequality for one program and threshold.
pub struct Markov<'a> {
    pub source: &'a Source,
    pub model: &'a Model<'a>,
    pub threshold: &'a Expr,
    /// The threshold as the user wrote it.
    pub text: &'a str,
}

impl Markov<'_> {
    fn names(&self) -> &Names {
        &self.model.names
    }

    /// The bound that follows from one moment, as the checker builds it.
    fn term(&self, moment: &Certified) -> Option<Poly> {
        let (bound, threshold) = (self.names().poly(moment.theorem().upper()?), self.names().poly(self.threshold));
        match moment.theorem().query() {
            Query::Exponential { base, scale } => {
                let exponent = &self.names().poly(&Expr::integer(scale.clone())) * &threshold;
                Some(&bound * &Poly::from(Q::from(base).recip()).raised_to(&exponent))
            }
            Query::Moment(order) => {
                let positive = self.threshold.clone().is(Comparison::Greater, Expr::integer(0));
                let quotient = &bound * &threshold.reciprocal().power(*order);
                Some(
                    &self.names().guard(&positive, false, &Poly::one())
                        + &self.names().guard(&positive, true, &quotient),
                )
            }
            _ => None,
        }
    }

    /// That bound in a short text. An exponent that is no integer has none.
    fn written(&self, moment: &Certified) -> Option<(String, Expr)> {
        let (bound, threshold) = (moment.certificate().claim.bound.as_ref()?, self.names().poly(self.threshold));
        let plain = Inline(self.names()).inner(&threshold);
        let texts = match moment.theorem().query() {
            Query::Exponential { base, scale } => {
                let exponent = &self.names().poly(&Expr::integer(scale.clone())) * &threshold;
                vec![format!("({})^({})*({bound})", base.recip(), Inline(self.names()).inner(&exponent))]
            }
            // The parser takes a divisor apart if it is a product, which the last form prevents.
            Query::Moment(order) => {
                let over = |divisor: &str| {
                    if *order == 1 {
                        format!("({bound})/({divisor})")
                    } else {
                        format!("({bound})/({divisor})^{order}")
                    }
                };
                let guarded = |divisor: &str| format!("[{plain} <= 0] + [{plain} > 0]*({})", over(divisor));
                vec![guarded(&plain), guarded(&format!("{plain} + 0"))]
            }
            _ => Vec::new(),
        };
        let term = self.term(moment)?;
        let parsed = |text: String| Expr::parse(&text).ok().map(|parsed| (text, parsed));
        let texts =
            texts.into_iter().chain([Factored::new(self.names()).inner(&term), Inline(self.names()).inner(&term)]);
        texts
            .filter_map(parsed)
            .filter(|(_, parsed)| self.names().poly(parsed) == term)
            .min_by_key(|(text, _)| length(text))
    }

    /// The least of 1 and what the moments give.
    pub fn best(&self, moments: &[Certified]) -> Option<Certificate> {
        let candidate = |moment: &Certified| self.written(moment).map(|(text, bound)| ((moment.clone(), text), bound));
        let useful = without_needless(self.model.program, moments.iter().filter_map(candidate).collect());
        let (moments, texts): (Vec<_>, Vec<_>) = useful.into_iter().unzip();
        let bound = texts.iter().fold("1".to_string(), |least, text| format!("min({least}, {text})"));
        self.certificate(&moments, &bound, &self.names().poly(&Expr::parse(&bound).ok()?))
    }

    /// A proof of a stated bound: from one moment if that will do, as each more multiplies the cases.
    pub fn prove(&self, moments: &[Certified], text: &str, stated: &Expr) -> Option<Certificate> {
        let (text, stated) = &claim::on_every_store(self.model.program, self.names(), text, stated);
        let mut choices = [&moments[..0]].into_iter().chain(moments.chunks(1)).chain([moments]);
        choices.find_map(|chosen| work::attempt(COMPARING_WORK, || self.certificate(chosen, text, stated)).ok()?)
    }

    fn certificate(&self, moments: &[Certified], text: &str, bound: &Poly) -> Option<Certificate> {
        let least = moments.iter().try_fold(Poly::one(), |least, moment| Some(least.min(&self.term(moment)?)))?;
        let main = self.model.program.main();
        let mut goal = Goal::new(Point::before(main), bound - &least);
        goal.proof = Some(Prover::default().prove(&goal.poly, self.model.invariant(goal.point))?.into());
        let question = Question { place: main, mode: Mode::Cost, side: Side::Upper, post: Poly::zero() };
        let upper = Some(Rc::new(Step::new(Rule::Markov, &question, bound.clone()).requiring(vec![goal])));
        let derivation = Derivation {
            upper,
            ..Derivation::of(Claim::new(StatedQuery::Tail(self.text.into()), Some(text.into()), None))
        };
        let parts = moments.iter().map(Certified::as_part).collect();
        Some(Certificate { parts, ..write_certificate(self.source, self.model, &derivation)? })
    }
}
