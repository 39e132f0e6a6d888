//! The main job: from a program and a query to a checked certificate.

use crate::algebra::{Names, Poly};
use crate::inference::{Analyzer, Bound, Stop, Strategy};
use crate::input::Source;
use crate::outcome::{AnalysisError, Certified, Failure, Outcome, Refutation};
use crate::overreach::Suspect;
use crate::proof::{with_draws_as_tables, write_certificate};
use crate::stack::with_stack;
use crate::support::{Model, unmetered_place};
use crate::tail::{self, Markov};
use crate::{ceiling, claim, semantics, work};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tickproof_certificate::flow::Point;
use tickproof_certificate::limits::{DEGREE, Limit};
use tickproof_certificate::syntax::{Expr, Query, SyntaxError, Variable};
use tickproof_certificate::{Certificate, Mode, Side};
use tickproof_checker::Reason;

/// The work that each phase may take on any program, and the more for each of its commands.
const PHASE_WORK: (u64, u64) = (80_000_000, 100_000);
/// However large the program, a phase takes no more than this, which also bounds its memory.
const MOST_WORK: u64 = 250_000_000;
/// The work for each phase of a moment that only sharpens a tail.
const FURTHER_MOMENT_WORK: u64 = 6_000_000;
/// The work for searching again with stronger supporting invariants, and the more for each command.
const SECOND_SEARCH_WORK: (u64, u64) = (1_000_000, 50_000);

/// What to ask of a program. The default asks for an upper bound on its expected cost.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Bound the expected final value of max(0, this cost expression), and not the cost.
    pub expect: Option<String>,
    /// Bound the expectation of the total cost to this power, and not the mean.
    pub moment: Option<usize>,
    /// Bound the probability that the total cost is at least this cost expression, read in the initial store.
    pub tail: Option<String>,
    /// Prove this upper bound on the program's [`Domain`](crate::Domain), and not the analyzer's own.
    pub claim: Option<String>,
    /// Certify a lower bound too.
    pub lower: bool,
    /// Stop searching after this long, and keep the best bound found by then.
    pub timeout: Option<Duration>,
    /// Do without the Split, Concave and Frame rules on loops: a baseline for benchmarks.
    pub monolithic: bool,
}

impl Options {
    /// What these options ask of a program.
    pub fn query(&self, source: &Source) -> Result<Query, AnalysisError> {
        let value = read(source.final_variables(), self.expect.as_deref(), AnalysisError::Expect)?;
        let threshold = read(source.variables(), self.tail.as_deref(), AnalysisError::Tail)?;
        match (value, self.moment, threshold) {
            (None, None, None) => Ok(Query::Cost),
            (Some(value), None, None) => Ok(Query::Value(value)),
            (None, Some(order @ 1..=DEGREE), None) => Ok(Query::Moment(order)),
            (None, Some(_), None) => Err(AnalysisError::Moment),
            (None, None, Some(threshold)) if !self.lower => Ok(Query::Tail(threshold)),
            _ => Err(AnalysisError::Conflict),
        }
    }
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
    let query = &options.query(source)?;
    let claim = read(source.variables(), options.claim.as_deref(), AnalysisError::Claim)?;
    let job = Job { source, options, query, claim, deadline, most_work: MOST_WORK };
    with_stack(|| job.run())
}

/// Whether some upper bound is certified with no more than this work in each phase.
pub(crate) fn is_quickly_bounded(source: &Source, asked: &Options, most_work: u64, deadline: Option<Instant>) -> bool {
    let options = &Options { claim: None, lower: false, ..asked.clone() };
    options.query(source).is_ok_and(|query| {
        let job = Job { source, options, query: &query, claim: None, deadline, most_work };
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

/// Has the checker verify a certificate, in a form that is allowed more work if it runs out.
fn checked(certificate: Certificate) -> Result<Certified, AnalysisError> {
    let checked = match tickproof_checker::check_any(&certificate) {
        Ok(theorem) => Ok(Certified::new(certificate, theorem)),
        Err(error) if error.reason == Reason::Limit(Limit::Work) => {
            with_draws_as_tables(certificate).and_then(|wider| Certified::check_any(wider).ok()).ok_or(error)
        }
        Err(error) => Err(error),
    };
    checked.map_err(|error| AnalysisError::NotAccepted(error.into()))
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
    query: &'a Query,
    claim: Option<Expr>,
    deadline: Option<Instant>,
    most_work: u64,
}

impl Job<'_> {
    /// The expression whose final value is asked for.
    fn expect(&self) -> Option<&Expr> {
        if let Query::Value(value) = self.query { Some(value) } else { None }
    }

    /// The query, as a claim states it.
    fn stated_query(&self) -> Option<String> {
        match self.query {
            Query::Moment(order) => Some(format!("@moment {order}")),
            Query::Exponential { base, scale } => Some(format!("@exponential {base} {scale}")),
            _ => self.options.expect.clone(),
        }
    }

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

    fn failure(&self, model: &Model, stop: Stop) -> Result<Failure, AnalysisError> {
        let unmetered = |place| unmetered_place(self.source.program(), model.program, place);
        match stop {
            Stop::Defeated(place) => Ok(Failure::Defeated(unmetered(place))),
            Stop::Hint(place, violation) => Ok(Failure::Hint(unmetered(place), violation)),
            Stop::Exhausted => Err(self.out_of_work()),
        }
    }

    fn run(&self) -> Result<Outcome, AnalysisError> {
        if let (Query::Tail(threshold), Some(text)) = (self.query, &self.options.tail) {
            return self.run_tail(threshold, text);
        }
        let (program, metered) = (self.source.program(), self.source.metered(self.query));
        let searched = metered.as_ref().unwrap_or(self.source);
        let prepare = || {
            let names = Names::new(searched.program(), self.expect().into_iter().chain(&self.claim));
            let post = self.expect().map_or(Poly::zero(), |value| names.poly(value).norm());
            let model = Model::new(searched.program(), names, &post.variables());
            work::check()?;
            Ok((model, post))
        };
        let (model, post) = self.phase(self.deadline, prepare).map_err(|_| self.out_of_work())?;
        let first = self.best_bound(searched, &model, &post);
        let stronger = matches!(first.1, Err(Stop::Defeated(_) | Stop::Hint(..)))
            .then(|| self.phase(self.deadline, || Ok(prepare()?.0.strengthened())).ok()?)
            .flatten();
        let second = stronger.as_ref().and_then(|model| Some((model, self.second_bound(searched, model, &post)?)));
        let (model, (analyzer, best)) = second.unwrap_or((&model, first));
        let (Some(claim), Some(text)) = (&self.claim, &self.options.claim) else {
            return match best {
                Ok(upper) => self.certify(model, &analyzer, &post, &upper, Author::Analyzer).map(Outcome::Certified),
                Err(stop) => self.failure(model, stop).map(Outcome::Unknown),
            };
        };
        let stated = || claim::on_every_store(program, &model.names, text, claim);
        let prove = || {
            let (text, claimed) = stated();
            analyzer.prove_claim(&post, &text, &claimed, best.as_ref().ok())
        };
        if let Ok(upper) = self.phase(self.deadline, prove) {
            return self.certify(model, &analyzer, &post, &upper, Author::User).map(Outcome::Certified);
        }
        if let Some(refutation) = semantics::refute(program, self.query, claim) {
            return Ok(Outcome::Refuted(refutation.into()));
        }
        if let Some(refutation) = self.refute_by_lower_bound(model, claim) {
            return Ok(Outcome::Refuted(refutation.into()));
        }
        let pursue = || {
            let (text, claimed) = stated();
            analyzer.pursue_claim(&post, &text, &claimed)
        };
        if let Ok(upper) = self.phase(self.deadline, pursue) {
            return self.certify(model, &analyzer, &post, &upper, Author::User).map(Outcome::Certified);
        }
        Ok(Outcome::Undecided(match best {
            Ok(upper) => Ok(self.certify(model, &analyzer, &post, &upper, Author::Analyzer)?),
            Err(stop) => Err(self.failure(model, stop)?),
        }))
    }

    /// A tail rests on moments, each of which is a job of its own.
    fn run_tail(&self, threshold: &Expr, text: &str) -> Result<Outcome, AnalysisError> {
        let program = self.source.program();
        let moment = |query: &Query, most_work| Job { query, claim: None, most_work, ..*self }.run();
        let further = |query: &Query| match moment(query, self.most_work.min(FURTHER_MOMENT_WORK)) {
            Ok(Outcome::Certified(certified)) => Some(*certified),
            _ => None,
        };
        let moments = match moment(&Query::Moment(1), self.most_work)? {
            Outcome::Certified(mean) => Ok([vec![*mean], tail::further_moments(program, threshold, &further)].concat()),
            Outcome::Unknown(failure) => Err(failure),
            other => return Ok(other),
        };
        let names = || Names::new(program, [threshold].into_iter().chain(&self.claim));
        let model = self.phase(None, || Ok(Model::new(program, names(), &BTreeSet::new())));
        let markov = Markov { source: self.source, model: &model.map_err(|_| AnalysisError::Work)?, threshold, text };
        let best = || match &moments {
            Ok(moments) => {
                let certificate = self.phase(None, || Ok(markov.best(moments)));
                checked(certificate.ok().flatten().ok_or(AnalysisError::Work)?).map(|certified| Ok(certified.into()))
            }
            Err(failure) => Ok(Err(failure.clone())),
        };
        let (Some(claim), Some(text)) = (&self.claim, &self.options.claim) else {
            return Ok(best()?.map_or_else(Outcome::Unknown, Outcome::Certified));
        };
        let prove = || Ok(markov.prove(moments.as_deref().unwrap_or_default(), text, claim));
        if let Ok(Some(certificate)) = self.phase(self.deadline, prove) {
            return Ok(Outcome::Certified(checked(certificate)?.into()));
        }
        match semantics::refute(program, self.query, claim) {
            Some(refutation) => Ok(Outcome::Refuted(refutation.into())),
            None => best().map(Outcome::Undecided),
        }
    }

    fn refute_by_lower_bound(&self, model: &Model, claim: &Expr) -> Option<Refutation> {
        let (program, start) = (self.source.program(), Point::before(model.program.main()));
        let mut variables = program.inputs();
        variables.retain(|variable| {
            program.rational_variables().contains(variable) || model.is_live(start, model.names.var(variable))
        });
        variables.extend(claim.variables().into_iter().chain(self.expect().into_iter().flat_map(Expr::variables)));
        let variables = variables.intersection(self.source.variables()).cloned().collect();
        let options = &Options { claim: None, lower: true, ..self.options.clone() };
        let lower_bound = |source: &Source| {
            let outcome = Job { source, options, claim: None, ..*self }.run();
            if let Ok(Outcome::Certified(certified)) = outcome { Some(certified) } else { None }
        };
        Suspect { source: self.source, query: self.query, claim, variables }.refute(&lower_bound)
    }

    /// The refined search's bound or, if that search is cut short, the first bound that can be found.
    fn best_bound<'m>(
        &self,
        searched: &'m Source,
        model: &'m Model<'m>,
        post: &Poly,
    ) -> (Analyzer<'m>, Result<Bound, Stop>) {
        let search = |refine| {
            let mode = if self.expect().is_some() { Mode::Value } else { Mode::Cost };
            let analyzer = Analyzer::new(searched, model, mode, Strategy { modular: !self.options.monolithic, refine });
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

    /// A bound from stronger supporting invariants, if a short search finds one.
    fn second_bound<'m>(
        &self,
        searched: &'m Source,
        model: &'m Model<'m>,
        post: &Poly,
    ) -> Option<(Analyzer<'m>, Result<Bound, Stop>)> {
        tracing::debug!("searching again, with disjunctions and products among the supporting invariants");
        let allowance = SECOND_SEARCH_WORK.0 + SECOND_SEARCH_WORK.1 * model.program.places().len() as u64;
        let job = Job { claim: None, most_work: self.most_work.min(allowance), ..*self };
        Some(job.best_bound(searched, model, post)).filter(|(_, bound)| bound.is_ok())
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
                let mut derivation = analyzer.derivation(self.stated_query(), upper, lower);
                if let (Some(value), Author::Analyzer) = (self.expect(), author) {
                    ceiling::lower_to_maximum(model, value, &mut derivation);
                }
                let certificate = write_certificate(self.source, model, &derivation);
                work::check()?;
                Ok(certificate)
            });
            let mut certified = checked(certificate.ok().flatten().ok_or(AnalysisError::Work)?)?;
            certified.is_unrefined = matches!(author, Author::Analyzer) && analyzer.is_unrefined();
            Ok(Box::new(certified))
        };
        if !self.options.lower {
            return finish(analyzer, None);
        }
        let lower = self.phase(self.deadline, || analyzer.bound(Side::Lower, post));
        match lower.map(|lower| finish(analyzer, Some(&lower))) {
            Ok(Err(AnalysisError::NotAccepted(error))) if matches!(error.reason, Reason::Limit(_)) => {}
            Ok(Err(AnalysisError::Work)) | Err(_) => {}
            Ok(result) => return result,
        }
        let lower = self.phase(None, || analyzer.trivial_lower_bound(post)).map_err(|_| AnalysisError::Work)?;
        finish(analyzer, Some(&lower))
    }
}
