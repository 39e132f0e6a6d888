//! The variance of the cost, from an upper bound on its second moment and a lower bound on its mean.

use crate::analysis::{Options, analyze};
use crate::inference::shortest_text;
use crate::outcome::{Certified, Outcome};
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::Names;
use tickproof_certificate::limits::PARTS;
use tickproof_certificate::syntax::{Expr, Query, Valuation};
use tickproof_certificate::{Certificate, Side};
use tickproof_checker::Verified;
use tickproof_readers::Source;

const SIMPLIFYING_WORK: u64 = 3_000_000;

/// A bound on the variance that follows from one certificate.
#[derive(Clone, Debug)]
pub struct Variance {
    least_mean: Expr,
    text: String,
    upper: Expr,
}

/// The parts with lower bounds on the mean, if the question is for the second moment and that bound is not just 0. There are
/// none for a program with an adversary, as the worst mean need not be that of the worst variance.
pub(super) fn mean(source: &Source, options: &Options) -> Vec<Certificate> {
    let program = source.program();

    if options.moment != Some(2) || program.has_adversary() {
        return Vec::new();
    }
    let timeout = options.timeout.map(|timeout| timeout / 2);
    let options = Options { lower: true, moment: None, claim: None, timeout, ..options.clone() };
    let Ok(Outcome::Certified(mean)) = analyze(source, &options) else { return Vec::new() };
    let all = [mean.as_part()].into_iter().chain(mean.certificate().parts.iter().take(PARTS / 2).cloned());
    all.filter(|part| part.claim.lower.as_ref().is_some_and(|lower| lower != "0")).collect()
}

impl Variance {
    /// U − max(0, L)², for the bound U on the second moment and the part's lower bound L on the mean.
    pub(super) fn of(second: &Certified) -> Option<Self> {
        let (certificate, program) = (second.certificate(), second.theorem().program());
        let mut parts = certificate.parts.iter().zip(second.theorem().parts());
        let fits = |mean: &Verified| {
            *mean.query() == Query::Cost && mean.scope().is_none_or(|scope| Some(scope) == second.theorem().scope())
        };
        let lower = parts.find(|(_, mean)| fits(mean))?.0.claim.lower.as_ref()?;
        let plain = format!("({}) - max(0, {lower})^2", certificate.claim.bound.as_ref()?);
        let difference = Expr::parse(&plain).ok()?;
        let simplify = || simplified(&Names::new(program, [&difference]), &difference);
        let simple = with_stack(|| work::phase(SIMPLIFYING_WORK, None, simplify).ok()?);
        let (text, upper) = simple.unwrap_or((plain, difference));
        Some(Variance { least_mean: Expr::parse(lower).ok()?, text, upper })
    }

    /// The best bound that the theorem of the second moment and its parts give at a store.
    pub fn at(second: &Verified, store: &Valuation) -> Option<Expr> {
        let mean = second.best_at(&Query::Cost, store, Side::Lower).unwrap_or(Expr::integer(0));
        let square = Expr::Power(mean.norm().into(), 2);
        Some(second.best_at(second.query(), store, Side::Upper)?.plus(square.negated()))
    }

    /// The lower bound on the mean that this rests on.
    pub fn least_mean(&self) -> &Expr {
        &self.least_mean
    }

    /// The bound.
    pub fn upper(&self) -> &Expr {
        &self.upper
    }

    /// The bound, as a cost expression's text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// A short text that is proved to be at least the difference.
fn simplified(names: &Names, difference: &Expr) -> Option<(String, Expr)> {
    let (difference, everywhere) = (names.poly(difference), Region::default());
    let text = shortest_text(&crate::inference::simplified(&difference, &everywhere), &everywhere, names);
    let short = Expr::parse(&text).ok()?;
    Prover::default().prove(&(&names.poly(&short) - &difference), &everywhere)?;
    Some((text, short))
}
