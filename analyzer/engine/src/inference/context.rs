//! What every part of the inference shares: the program, the answers so far, and a way to ask questions.

use super::answer::{Answer, Stop};
use super::memory::Memory;
use super::tabulation::Tabulation;
use super::templates::System;
use crate::proof::{Question, Step, Summary, SummaryId};
use crate::support::Model;
use std::cell::{OnceCell, RefCell};
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;
use tickproof_readers::Source;

/// What part the table of the whole program plays.
#[derive(Clone, Copy, PartialEq)]
pub enum Listing {
    /// It is tried after the other methods.
    Last,
    /// Nothing else is tried.
    Whole,
    /// It has the states near the start, and the other methods' invariants cover the rest.
    Body,
}

/// What a lower bound is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Bound,
    /// It should grow with `@size` beyond all bounds.
    Infinity,
    /// The program pays when its fuel `@size` runs out, and the bound should not depend on that.
    Divergence,
}

/// How to search.
#[derive(Clone, Copy)]
pub struct Strategy {
    /// Whether loops may be taken apart by the Split, Concave and Frame rules.
    pub modular: bool,
    /// Whether the invariants that the author wrote are meant for this query.
    pub uses_hints: bool,
    /// The work that large tables may take for one bound. The search does not pay for them.
    pub table_work: u64,
    pub listing: Listing,
    pub purpose: Purpose,
}

/// Where a step is being built.
pub enum Scope<'s> {
    /// On its own: it has no unknowns, and its inequalities are proved at once.
    Closed,
    /// Inside a linear program, which takes the inequalities that have unknowns.
    Open(&'s mut System),
}

impl Scope<'_> {
    /// Whether the steps are only a sketch, in which terms need not be shown non-negative.
    pub fn ignores_signs(&self) -> bool {
        matches!(self, Scope::Open(system) if system.ignores_signs)
    }

    /// The linear program, if the answer must share its unknowns.
    pub fn joint(&mut self, model: &Model, question: &Question) -> Option<&mut System> {
        let Scope::Open(system) = self else { return None };
        let is_joint = question.post.has_unknowns()
            || system.prescribed.is_some()
            || system.assumes_summary_in(model, question.place);
        is_joint.then_some(system)
    }
}

/// The way back in. A loop's body has loops of its own, so the lower layers must put questions to
/// the upper ones, which they do not import.
pub trait Route {
    fn answer(&self, cx: &Context, scope: &mut Scope, question: &Question) -> Answer;

    /// Adds its witness to a lower loop step whose invariant has just become known.
    fn add_witness(&self, cx: &Context, step: &mut Step) -> Result<(), Stop>;

    /// Writes the rows of a table whose post-expectation and bound have just become known.
    fn close_table(&self, cx: &Context, question: &Question, pre: Poly) -> Answer;
}

/// The state of the search for one program and query.
pub struct Context<'m> {
    /// For naming places in the trace.
    pub source: &'m Source,
    pub model: &'m Model<'m>,
    pub strategy: Strategy,
    /// The query's mode, which is the one that written invariants are meant for.
    pub mode: Mode,
    /// A bound that the user states, once the search has failed to prove it unaided.
    pub claim: OnceCell<Poly>,
    pub summaries: Summaries,
    pub memory: Memory,
    pub tabulation: Tabulation,
    pub router: &'m dyn Route,
}

impl<'m> Context<'m> {
    pub fn new(
        source: &'m Source,
        model: &'m Model<'m>,
        mode: Mode,
        strategy: Strategy,
        router: &'m dyn Route,
    ) -> Self {
        Context {
            source,
            model,
            strategy,
            mode,
            router,
            claim: OnceCell::new(),
            summaries: Summaries::default(),
            tabulation: Tabulation::default(),
            memory: Memory::default(),
        }
    }

    /// Whether to look for a better bound than one that is at hand. Ask this last: a no costs a further round.
    pub fn refines(&self) -> bool {
        self.memory.agenda.improves()
    }

    /// Runs the transformer on a question without unknowns.
    pub fn answer(&self, question: &Question) -> Answer {
        self.answer_in(&mut Scope::Closed, question)
    }

    /// Runs the transformer. The step has unknowns only if the scope is open.
    pub fn answer_in(&self, scope: &mut Scope, question: &Question) -> Answer {
        self.router.answer(self, scope, question)
    }

    /// The point after the question's command.
    pub fn after(&self, question: &Question) -> Point {
        self.model.flow.after(question.place)
    }
}

/// The procedures' summaries. One gets its number before its proof, which may cite it.
#[derive(Default)]
pub struct Summaries(RefCell<Vec<Option<Summary>>>);

impl Summaries {
    pub fn reserve(&self, scope: &mut Scope) -> SummaryId {
        let mut all = self.0.borrow_mut();
        let id = SummaryId(all.len());
        all.push(None);
        if let Scope::Open(system) = scope {
            system.summaries.push(id);
        }
        id
    }

    pub fn set(&self, id: SummaryId, summary: Summary) {
        self.0.borrow_mut()[id.0] = Some(summary);
    }

    pub fn get(&self, id: SummaryId) -> Option<Summary> {
        self.0.borrow()[id.0].clone()
    }

    pub fn to_vec(&self) -> Vec<Option<Summary>> {
        self.0.borrow().clone()
    }
}
