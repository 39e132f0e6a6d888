//! The main job: from a program and a query to a checked certificate.

use crate::algebra::{Names, Poly};
use crate::inference::{Analyzer, Bound, Stop, Strategy};
use crate::input::Source;
use crate::outcome::{AnalysisError, Certified, Failure, Outcome};
use crate::proof::write_certificate;
use crate::stack::with_stack;
use crate::support::Model;
use crate::{ceiling, claim, semantics, work};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tickproof_certificate::syntax::{Expr, SyntaxError, Variable};
use tickproof_certificate::{Mode, Side};

/// The work that each phase may take on any program, and the more for each of its commands.
const PHASE_WORK: (u64, u64) = (80_000_000, 100_000);
/// However large the program, a phase takes no more than this, which also bounds its memory.
const MOST_WORK: u64 = 250_000_000;

/// What to ask of a program. The default asks for an upper bound on its expected cost.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Bound the expected final value of max(0, this cost expression), and not the cost.
    pub expect: Option<String>,
    /// Prove this upper bound on the program's [`Domain`](crate::Domain), and not the analyzer's own.
    pub claim: Option<String>,
    /// Certify a lower bound too.
    pub lower: bool,
    /// Stop searching after this long, and keep the best bound found by then.
    pub timeout: Option<Duration>,
    /// Do without the Split, Concave and Frame rules on loops: a baseline for benchmarks.
    pub monolithic: bool,
}

/// Looks for a bound and has the checker verify it.
///
/// ```
/// use tickproof::{Options, Outcome, Source, analyze};
///
/// let source = Source::from_pw("while (x > 0) { tick(1); x := x - ber(1/2) }")?;
/// let Outcome::Certified(result) = analyze(&source, &Options::default())? else { panic!("no bound") };
/// assert_eq!(result.certificate().claim.bound, "2*max(0, x)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn analyze(source: &Source, options: &Options) -> Result<Outcome, AnalysisError> {
    if work::CAN_UNWIND {
        return analyze_here(source, options);
    }
    let (source, options) = (source.clone(), options.clone());
    work::on_own_thread(move || analyze_here(&source, &options)).unwrap_or(Err(AnalysisError::Work))
}

fn analyze_here(source: &Source, options: &Options) -> Result<Outcome, AnalysisError> {
    let deadline = options.timeout.and_then(|timeout| work::now().checked_add(timeout));
    let expect = read(source.final_variables(), options.expect.as_deref(), AnalysisError::Expect)?;
    let claim = read(source.variables(), options.claim.as_deref(), AnalysisError::Claim)?;
    let job = Job { source, options, expect, claim, deadline, most_work: MOST_WORK };
    with_stack(|| job.run())
}

/// Whether some upper bound is certified with no more than this work in each phase.
pub(crate) fn is_quickly_bounded(source: &Source, asked: &Options, most_work: u64, deadline: Option<Instant>) -> bool {
    let options = &Options { claim: None, lower: false, ..asked.clone() };
    read(source.final_variables(), options.expect.as_deref(), AnalysisError::Expect).is_ok_and(|expect| {
        let job = Job { source, options, expect, claim: None, deadline, most_work };
        matches!(with_stack(|| job.run()), Ok(Outcome::Certified(_)))
    })
}

fn read(
    allowed: &BTreeSet<Variable>,
    text: Option<&str>,
    wrap: fn(SyntaxError) -> AnalysisError,
) -> Result<Option<Expr>, AnalysisError> {
    let expression = text.map(Expr::parse).transpose().map_err(wrap)?;
    match expression.iter().flat_map(Expr::variables).find(|variable| !allowed.contains(variable)) {
        Some(stranger) => Err(AnalysisError::UnknownVariable(stranger.name().into())),
        None => Ok(expression),
    }
}

/// Whose bound is certified. A user's is stated as it was given.
#[derive(Clone, Copy)]
enum Author {
    Analyzer,
    User,
}

struct Job<'a> {
    source: &'a Source,
    options: &'a Options,
    expect: Option<Expr>,
    claim: Option<Expr>,
    deadline: Option<Instant>,
    most_work: u64,
}

impl Job<'_> {
    /// Runs one phase of the job on a fresh allowance of work.
    fn phase<T>(&self, deadline: Option<Instant>, run: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
        let commands = self.source.program().places().len() as u64;
        work::phase(self.most_work.min(PHASE_WORK.0 + PHASE_WORK.1 * commands), deadline, run)?
    }

    fn out_of_work(&self) -> AnalysisError {
        if self.deadline.is_some_and(|deadline| work::now() >= deadline) {
            AnalysisError::Timeout
        } else {
            AnalysisError::Work
        }
    }

    fn failure(&self, stop: Stop) -> Result<Failure, AnalysisError> {
        match stop {
            Stop::Defeated(place) => Ok(Failure::Defeated(place)),
            Stop::Hint(place, violation) => Ok(Failure::Hint(place, violation)),
            Stop::Exhausted => Err(self.out_of_work()),
        }
    }

    fn run(&self) -> Result<Outcome, AnalysisError> {
        let program = self.source.program();
        let prepared = self.phase(self.deadline, || {
            let names = Names::new(program, self.expect.iter().chain(&self.claim));
            let post = self.expect.as_ref().map_or(Poly::zero(), |value| names.poly(value).norm());
            let model = Model::new(program, names, &post.variables());
            work::check()?;
            Ok((model, post))
        });
        let (model, post) = prepared.map_err(|_| self.out_of_work())?;
        let (analyzer, best) = self.best_bound(&model, &post);
        let (Some(claim), Some(text)) = (&self.claim, &self.options.claim) else {
            return match best {
                Ok(upper) => self.certify(&model, &analyzer, &post, &upper, Author::Analyzer).map(Outcome::Certified),
                Err(stop) => self.failure(stop).map(Outcome::Unknown),
            };
        };
        let prove = || {
            let (text, claimed) = claim::on_every_store(program, &model.names, text, claim);
            analyzer.prove_claim(&post, &text, &claimed, best.as_ref().ok())
        };
        if let Ok(upper) = self.phase(self.deadline, prove) {
            return self.certify(&model, &analyzer, &post, &upper, Author::User).map(Outcome::Certified);
        }
        if let Some(refutation) = semantics::refute(program, &semantics::mean(self.expect.as_ref()), claim) {
            return Ok(Outcome::Refuted(refutation.into()));
        }
        Ok(Outcome::Undecided(match best {
            Ok(upper) => Ok(self.certify(&model, &analyzer, &post, &upper, Author::Analyzer)?),
            Err(stop) => Err(self.failure(stop)?),
        }))
    }

    /// The refined search's bound or, if that search is cut short, the first bound that can be found.
    fn best_bound<'m>(&'m self, model: &'m Model<'m>, post: &Poly) -> (Analyzer<'m>, Result<Bound, Stop>) {
        let search = |refine| {
            let mode = if self.expect.is_some() { Mode::Value } else { Mode::Cost };
            let analyzer =
                Analyzer::new(self.source, model, mode, Strategy { modular: !self.options.monolithic, refine });
            let bound = self.phase(self.deadline, || analyzer.bound(Side::Upper, post));
            (analyzer, bound)
        };
        // Against the clock the quick search must come first, to have something to fall back on.
        let quick = self.deadline.map(|_| search(false));
        match search(true) {
            (_, Err(Stop::Exhausted)) => quick.unwrap_or_else(|| search(false)),
            refined => refined,
        }
    }

    /// Adds a lower bound if one is wanted, writes the certificate, and has it checked.
    fn certify(
        &self,
        model: &Model,
        analyzer: &Analyzer,
        post: &Poly,
        upper: &Bound,
        author: Author,
    ) -> Result<Box<Certified>, AnalysisError> {
        let finish = |analyzer: &Analyzer, lower: Option<&Bound>| {
            let certificate = self.phase(None, || {
                let mut derivation = analyzer.derivation(self.options.expect.clone(), upper, lower);
                if let (Some(value), Author::Analyzer) = (&self.expect, author) {
                    ceiling::lower_to_maximum(model, value, &mut derivation);
                }
                let certificate = write_certificate(self.source, model, &derivation);
                work::check()?;
                Ok(certificate)
            });
            let checked = Certified::check(certificate.ok().flatten().ok_or(AnalysisError::Work)?);
            checked.map(Box::new).map_err(|error| AnalysisError::NotAccepted(error.into()))
        };
        if !self.options.lower {
            return finish(analyzer, None);
        }
        let lower = self.phase(self.deadline, || analyzer.bound(Side::Lower, post));
        match lower.map(|lower| finish(analyzer, Some(&lower))) {
            Ok(Err(AnalysisError::NotAccepted(error)))
                if matches!(error.reason, tickproof_checker::Reason::Limit(_)) => {}
            Ok(Err(AnalysisError::Work)) | Err(_) => {}
            Ok(result) => return result,
        }
        let lower = self.phase(None, || analyzer.trivial_lower_bound(post)).map_err(|_| AnalysisError::Work)?;
        finish(analyzer, Some(&lower))
    }
}
