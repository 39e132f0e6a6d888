//! Putting one question to one program.

use super::remedy::helpful_assumption;
use super::variance::{self, Variance};
use crate::analysis::{Options, analyze_with};
use crate::faults::{self, Settled};
use crate::outcome::{AnalysisError, Certified, Failure, Outcome};
use crate::semantics::has_admitted_store;
use crate::survey::{self, Domain};
use num_traits::Signed;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;
use tickproof_algebra::budget::progress::{Monitor, monitored};
use tickproof_algebra::budget::with_stack;
use tickproof_certificate::{Certificate, Side};
use tickproof_readers::Source;

/// The answer to a question.
#[derive(Clone, Debug)]
pub struct Reply {
    /// The program that the outcome is about: the given one, after the precondition if there is one.
    pub source: Source,
    /// The condition that was assumed because a run from some other store faults.
    pub precondition: Option<String>,
    /// What came of the analysis.
    pub outcome: Outcome,
    /// Why a claim that holds of the program's text is undecided all the same, or a lower bound is not given.
    pub reservation: Option<&'static str>,
    /// What follows from a second moment.
    pub variance: Option<Variance>,
    /// For a claim that is refuted only where it is negative, the certificate of max(0, claim).
    pub positive_part: Option<Box<Certified>>,
    /// Where there is no bound, a condition under which there is one.
    pub remedy: Option<String>,
}

const MAY_FAULT: &str = "the claim may hold only because a fault cuts runs short";
const MAY_BE_VACUOUS: &str = "no store was found that satisfies the assumptions, and without one any claim holds";
const REFUNDS: &str = "a refund may make the cost lower than this program pays, so nothing is said of it from below";

/// Answers a question about a program. The monitor hears of progress, and may cancel the call.
///
/// ```
/// use std::sync::Arc;
/// use tickproof_algebra::budget::progress::Unattended;
/// use tickproof_engine::{Options, Outcome, ask};
/// use tickproof_readers::Source;
///
/// let source = Source::from_pw("tick(unif(1, n))")?;
/// let reply = ask(&source, &Options::default(), Arc::new(Unattended))?;
/// assert_eq!(reply.precondition.as_deref(), Some("n >= 1"));
/// assert!(matches!(reply.outcome, Outcome::Certified(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn ask(source: &Source, options: &Options, monitor: Arc<dyn Monitor>) -> Result<Reply, AnalysisError> {
    // A bug that one program meets must not cost a front end its other work.
    let call = || monitored(monitor.clone(), || with_stack(|| reply(source, options)));
    let reply = catch_unwind(AssertUnwindSafe(call)).unwrap_or(Err(AnalysisError::Panic));
    if monitor.is_cancelled() { Err(AnalysisError::Cancelled) } else { reply }
}

fn reply(source: &Source, asked: &Options) -> Result<Reply, AnalysisError> {
    let deadline = asked.deadline();
    let source = &asked.with_threshold(source.clone());
    let mut options = asked.clone().or_own_question(source);
    options.lower |= options.claim_side == Side::Lower;
    options.query(source)?;
    refuse_vacuous(source, options.claimed(source)?.is_some())?;
    let has_refund = options.expect.is_none() && survey::refund(source).is_some();
    let mut reservation = (has_refund && options.lower).then_some(REFUNDS);
    options.lower &= !has_refund;
    let is_withheld = has_refund && options.claim_side == Side::Lower;
    if is_withheld {
        (options.claim, options.claim_side) = (None, Side::Upper);
    }
    let Settled { source, precondition, proof } = faults::settle(source, deadline)?;
    options.stores.retain(|store| source.program().complete(store, []).is_ok());
    let mean = if has_refund { Vec::new() } else { variance::mean(&source, &options) };
    let inquiry = Inquiry { source: &source, options, deadline, parts: proof.into_iter().chain(mean).collect() };
    let mut outcome = inquiry.outcome(inquiry.options.claim.clone())?;
    if let Outcome::Certified(certified) = &outcome
        && let Some(doubt) = inquiry.options.claim.as_ref().and_then(|_| doubt_about_claim(certified))
    {
        (outcome, reservation) = (Outcome::Undecided(Ok(certified.clone())), Some(doubt));
    } else if is_withheld || has_refund && matches!(outcome, Outcome::Refuted(_)) {
        (outcome, reservation) = (inquiry.undecided()?, Some(REFUNDS));
    }
    let variance = if let Outcome::Certified(certified) = &outcome { Variance::of(certified) } else { None };
    let (positive_part, remedy) = (inquiry.positive_part(&outcome), inquiry.remedy(&outcome));
    Ok(Reply { source, precondition, outcome, reservation, variance, positive_part, remedy })
}

fn refuse_vacuous(source: &Source, has_claim: bool) -> Result<(), AnalysisError> {
    if Domain::of(source.program()).is_seen_empty() {
        return Err(AnalysisError::NoStore);
    }
    let never_passed = if has_claim { survey::never_passed(source) } else { Vec::new() };
    never_passed.first().map_or(Ok(()), |place| Err(AnalysisError::NeverPassed(*place)))
}

fn doubt_about_claim(certified: &Certified) -> Option<&'static str> {
    if certified.theorem().open_hazards().next().is_some() {
        return Some(MAY_FAULT);
    }
    (!has_admitted_store(certified.theorem().program())).then_some(MAY_BE_VACUOUS)
}

/// A question whose program is settled.
struct Inquiry<'s> {
    source: &'s Source,
    options: Options,
    deadline: Option<Instant>,
    parts: Vec<Certificate>,
}

impl Inquiry<'_> {
    fn outcome(&self, claim: Option<String>) -> Result<Outcome, AnalysisError> {
        analyze_with(self.source, &Options { claim, ..self.options.clone() }, self.deadline, &self.parts)
    }

    fn undecided(&self) -> Result<Outcome, AnalysisError> {
        Ok(match self.outcome(None)? {
            Outcome::Certified(best) => Outcome::Undecided(Ok(best)),
            Outcome::Unknown(failure) => Outcome::Undecided(Err(failure)),
            other => other,
        })
    }

    /// max(0, claim) is what a claim that goes negative usually means.
    fn positive_part(&self, outcome: &Outcome) -> Option<Box<Certified>> {
        let is_negative = matches!(outcome, Outcome::Refuted(refutation) if refutation.claimed.is_negative() && refutation.side() == Side::Lower);
        let claim = self.options.claim.as_ref().filter(|_| is_negative)?;
        let Ok(Outcome::Certified(certified)) = self.outcome(Some(format!("max(0, {claim})"))) else { return None };
        doubt_about_claim(&certified).is_none().then_some(certified)
    }

    fn remedy(&self, outcome: &Outcome) -> Option<String> {
        let (Outcome::Unknown(failure) | Outcome::Undecided(Err(failure))) = outcome else { return None };
        let (Failure::Defeated(place, _) | Failure::Unfinished(place, _)) = failure else { return None };
        helpful_assumption(self.source, &self.options, *place, self.deadline)
    }
}
