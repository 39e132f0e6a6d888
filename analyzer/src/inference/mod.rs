//! Finding a derivation: the transformer works backwards, and templates stand in for what it
//! cannot compute.

mod calls;
mod closing;
mod commands;
mod cuts;
mod draws;
mod effort;
mod extrema;
mod goals;
mod hints;
mod invariants;
mod loops;
mod lower;
mod modular;
mod quality;
mod query;
mod recursion;
mod search;
mod slack;
mod splits;
mod survey;
mod system;
mod template;
mod tidy;

pub use query::Bound;

use crate::Violation;
use crate::proof::{Question, Step, Summary};
use crate::support::Model;
use crate::work::Exhausted;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use system::System;
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Place;

/// Why a question has no answer.
#[derive(Clone, Debug)]
pub enum Stop {
    /// No template fits this command.
    Defeated(Place),
    /// The invariant written on this loop could not be proved.
    Hint(Place, Box<Violation>),
    Exhausted,
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Stop {
        Stop::Exhausted
    }
}

type Answer = Result<Rc<Step>, Stop>;

/// How to search.
#[derive(Clone, Copy)]
pub struct Strategy {
    /// Whether loops may be taken apart by the Split, Concave and Frame rules.
    pub modular: bool,
    /// Whether to look for a better bound once there is one.
    pub refine: bool,
}

/// The state of the search for one program and query.
pub struct Analyzer<'m> {
    model: &'m Model<'m>,
    strategy: Strategy,
    /// The query's mode, which is the one that written invariants are meant for.
    mode: Mode,
    /// The linear program that is being collected, if any.
    system: Option<System>,
    /// Each loop and call is analysed once for each question.
    answers: FxHashMap<Question, Answer>,
    summaries: Vec<Option<Summary>>,
}

impl<'m> Analyzer<'m> {
    pub fn new(model: &'m Model<'m>, mode: Mode, strategy: Strategy) -> Self {
        Analyzer { model, strategy, mode, system: None, answers: FxHashMap::default(), summaries: Vec::new() }
    }

    /// Runs `work` outside the present linear program, so that its result has no unknowns.
    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.system.take();
        let result = work(self);
        self.system = outer;
        result
    }

    /// Answers a question without unknowns by `solve`, unless it has been asked before.
    fn remembered(&mut self, question: &Question, solve: impl FnOnce(&mut Self) -> Answer) -> Answer {
        if let Some(answer) = self.answers.get(question) {
            return answer.clone();
        }
        // A question that needs its own answer gets none.
        self.answers.insert(question.clone(), Err(Stop::Defeated(question.place)));
        let answer = crate::work::attempt(u64::MAX, || self.apart(solve)).unwrap_or(Err(Stop::Exhausted));
        match &answer {
            Err(Stop::Exhausted) => self.answers.remove(question),
            _ => self.answers.insert(question.clone(), answer.clone()),
        };
        answer
    }
}
