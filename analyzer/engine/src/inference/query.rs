//! Questions about the whole program, and the claims that their answers prove.

use super::answer::Stop;
use super::context::{Context, Listing, Scope, Strategy};
use super::cycle::Cycle;
use super::memory::Memory;
use super::refinement::{by_refinement, meeting_claim};
use super::router::Router;
use super::rules::{or_zero, proved, weaken, with_simplified_terms};
use super::search::{Aim, search};
use super::simplify::{shortest_text, with_short_coefficients};
use super::solving::advice;
use super::tables::{tabulate_program, whole_table, with_body_listed};
use super::templates::{NEGLIGIBLE, System, gain};
use super::trace::show_question;
use super::verdicts;
use crate::proof::{Derivation, Goal, Question, Step};
use crate::support::Model;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Inline, Naming, Poly, Q};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Expr, Place, ProcedureId};
use tickproof_certificate::{Claim, Mode, Side, StatedQuery};
use tickproof_readers::Source;
use tickproof_readers::print::SOURCE;
use tracing::debug_span;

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

impl Bound {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its value, if that is the same on all stores.
    pub fn constant(&self) -> Option<Q> {
        self.step.pre.as_constant()
    }
}

/// Answers questions about one whole program.
pub struct Analyzer<'m> {
    cx: Context<'m>,
}

impl<'m> Analyzer<'m> {
    pub fn new(source: &'m Source, model: &'m Model<'m>, mode: Mode, strategy: Strategy) -> Self {
        Analyzer { cx: Context::new(source, model, mode, strategy, &Router) }
    }

    pub fn memory(&self) -> &Memory {
        &self.cx.memory
    }

    /// Whether the first upper bound is below the second at typical stores.
    pub fn is_better(&self, first: &Bound, second: &Bound) -> bool {
        gain(self.cx.model, Side::Upper, &first.step, &second.step) > NEGLIGIBLE
    }

    fn whole_program(&self, side: Side, post: &Poly) -> Question {
        Question { place: self.cx.model.program.main(), mode: self.cx.mode, side, post: post.clone() }
    }

    /// The best bound found, written for people.
    pub fn bound(&self, side: Side, post: &Poly) -> Result<Bound, Stop> {
        let question = self.whole_program(side, post);
        let _span = debug_span!("query", "{}", show_question(&self.cx, &question)).entered();
        self.cx.tabulation.renew_allowance();
        let answer = with_simplified_terms(&self.cx, &question, |question| match self.cx.strategy.listing {
            Listing::Last => tabulate_program(&self.cx, question, self.cx.answer(question)),
            Listing::Whole => whole_table(&self.cx, question),
            Listing::Body => self.cx.answer(question).map(|step| with_body_listed(&self.cx, question, step)),
        });
        let step = or_zero(&self.cx, &mut Scope::Closed, &question, answer)?;
        let (names, everywhere) = (&self.cx.model.names, &Region::default());
        // A claim can speak only of the variables that the author wrote.
        if !step.pre.variables().into_iter().all(|variable| names.name(variable).is_input()) {
            return Err(Stop::Defeated(question.place));
        }
        let short = work::attempt(SHORTENING_WORK, || self.stated(&step, shortest_text(&step.pre, everywhere, names)));
        match short {
            Ok(Ok(bound)) => Ok(bound),
            _ => self.stated(&step, Inline(names).inner(&step.pre)),
        }
    }

    /// The step's bound as the text states it. This fails if the text is too long to read back.
    fn stated(&self, step: &Rc<Step>, text: String) -> Result<Bound, Stop> {
        let meant = self.cx.model.names.poly(&Expr::parse_term(&text).map_err(|_| Stop::Exhausted)?);
        Ok(Bound { step: weaken(&self.cx, &mut Scope::Closed, step.clone(), &step.question.post, meant)?, text })
    }

    /// The bound with short coefficients, if it has long ones and that loses next to nothing.
    pub fn rounded(&self, bound: &Bound) -> Option<Bound> {
        let (exact, side) = (Expr::parse_term(&bound.text).ok()?, bound.step.question.side);
        let text = SOURCE.expression(&Some(with_short_coefficients(&exact, side)).filter(|short| *short != exact)?);
        let rounded = work::attempt(SHORTENING_WORK, || self.stated(&bound.step, text)).ok()?.ok()?;
        (gain(self.cx.model, side, &bound.step, &rounded.step) < NEGLIGIBLE * NEGLIGIBLE).then_some(rounded)
    }

    /// A proof of the stated upper bound: from the best bound found, or from invariants made to fit.
    pub fn prove_claim(&self, post: &Poly, text: &str, claimed: &Poly, best: Option<&Bound>) -> Result<Bound, Stop> {
        let question = self.whole_program(Side::Upper, post);
        let _span = debug_span!("claim", "the claim {text}").entered();
        let step = match best.and_then(|best| self.compared(best, claimed)) {
            Some(step) => step,
            None => {
                let fit = |system: &mut System| meeting_claim(&self.cx, system, &question, claimed);
                search(&self.cx, &question, Aim::any_solution(), &fit)?.step
            }
        };
        Ok(Bound { step, text: text.into() })
    }

    /// A proof of a stated bound on either side, by a search in which it suggests invariants.
    pub fn follow_claim(&self, side: Side, post: &Poly, text: &str, claimed: &Poly) -> Result<Bound, Stop> {
        let _span = debug_span!("claim", "the claim {text}, as a guide").entered();
        self.cx.claim.get_or_init(|| claimed.clone());
        self.cx.memory.forget_answers();
        self.restated(&self.bound(side, post)?, text, claimed)
    }

    /// The stated bound, if it follows from this one.
    pub fn restated(&self, bound: &Bound, text: &str, claimed: &Poly) -> Result<Bound, Stop> {
        let step = self.compared(bound, claimed).ok_or(Stop::Defeated(bound.step.question.place))?;
        Ok(Bound { step, text: text.into() })
    }

    /// A proof of a claim that needs more than the usual search: tables where a bound seemed tight, or finer templates.
    pub fn pursue_claim(&self, post: &Poly, text: &str, claimed: &Poly) -> Result<Bound, Stop> {
        let _span = debug_span!("claim", "the claim {text}, with more effort").entered();
        let tabulated = self.cx.tabulation.insist().then(|| {
            self.cx.memory.forget_answers();
            self.compared(&self.bound(Side::Upper, post).ok()?, claimed)
        });
        let step = match tabulated.flatten() {
            Some(step) => step,
            None => by_refinement(&self.cx, &self.whole_program(Side::Upper, post), claimed)?,
        };
        Ok(Bound { step, text: text.into() })
    }

    /// The step for the claim, if it is no stronger than this bound.
    fn compared(&self, bound: &Bound, claimed: &Poly) -> Option<Rc<Step>> {
        let step = &bound.step;
        let compare = || weaken(&self.cx, &mut Scope::Closed, step.clone(), &step.question.post, claimed.clone());
        work::attempt(COMPARING_WORK, compare).ok()?.ok()
    }

    /// A lower bound on the cost that proves the verdict which the strategy seeks, and the term that is positive where it does.
    pub fn verdict(&self, query: StatedQuery) -> Option<(Derivation, Poly)> {
        let (step, weight) = verdicts::from_below(&self.cx, &self.whole_program(Side::Lower, &Poly::zero()))?;
        let derivation = Derivation::of(Claim::new(query, None, None));
        Some((Derivation { lower: Some(step), summaries: self.cx.summaries.to_vec(), ..derivation }, weight))
    }

    /// A proof that the program ends: by its loops and calls one by one, or else by this bound on their number.
    pub fn termination(&self, bound: Option<&Bound>) -> Result<Derivation, Stop> {
        let ending = match bound {
            Some(bound) => vec![verdicts::by_finite_cost(bound.step.clone())],
            None => verdicts::endings(&self.cx)?,
        };
        let derivation = Derivation::of(Claim::new(StatedQuery::Terminates, None, None));
        Ok(Derivation { ending, summaries: self.cx.summaries.to_vec(), ..derivation })
    }

    /// What to tell a person of the loop or the recursion at this place.
    pub fn advice(&self, place: Place) -> Vec<String> {
        let (model, question) = (self.cx.model, self.whole_program(Side::Upper, &Poly::zero()).about(place));
        let recursive = |id: &ProcedureId| model.is_recursive(*id);
        let callee = match model.program[place] {
            Command::While { .. } => return advice(|| Cycle::of_loop(&self.cx, &question)),
            Command::Call(callee) => Some(callee),
            _ => model.program.procedures().iter().position(|procedure| procedure.body == place).map(ProcedureId),
        };
        let Some(callee) = callee.filter(recursive) else { return Vec::new() };
        advice(|| Cycle::of_recursion(&self.cx, &question.about(model.program[callee].body), &model.cut_points(callee)))
    }

    /// Whether the templates have left slack in some loop.
    pub fn has_slack(&self) -> bool {
        self.cx.tabulation.has_open_loops()
    }

    /// Whether some loop has kept its symbolic bound because it has too many states.
    pub fn is_unrefined(&self) -> bool {
        self.cx.tabulation.is_unrefined()
    }

    /// The lower bound 0, which needs no search.
    pub fn trivial_lower_bound(&self, post: &Poly) -> Result<Bound, Stop> {
        let step = or_zero(&self.cx, &mut Scope::Closed, &self.whole_program(Side::Lower, post), Err(Stop::Exhausted))?;
        Ok(Bound { step, text: "0".into() })
    }

    /// A proof that the bounds are equal.
    pub fn meeting(&self, upper: &Bound, lower: &Bound) -> Option<Goal> {
        proved(&self.cx, Point::before(self.cx.model.program.main()), &lower.step.pre - &upper.step.pre)
    }

    /// All that a certificate of these bounds needs, with a proof that they meet if there is one.
    pub fn derivation(&self, query: StatedQuery, upper: &Bound, lower: Option<&Bound>) -> Derivation {
        let claim = Claim::new(query, Some(upper.text.clone()), lower.map(|lower| lower.text.clone()));
        Derivation {
            upper: Some(upper.step.clone()),
            lower: lower.map(|lower| lower.step.clone()),
            exact: lower.and_then(|lower| self.meeting(upper, lower)),
            summaries: self.cx.summaries.to_vec(),
            ..Derivation::of(claim)
        }
    }
}
