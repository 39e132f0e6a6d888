//! What a search remembers, within a pass and from one pass to the next.

use super::answer::{Answer, Stop};
use crate::proof::{Question, Step};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use tickproof_algebra::budget::work::{self, Exhausted};
use tickproof_algebra::terms::Key;
use tickproof_certificate::syntax::Place;

/// What one run of the search spends its work on.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pass {
    /// It leaves out large templates. It improves its answers until the phase has done this much work, and then hurries.
    Quick(u64),
    /// It hurries from the start, keeps the bounds found so far, and tries large templates where there is none.
    Persistent,
    /// It tries everything, and seeks the hurried answers again.
    #[default]
    Thorough,
}

struct Remembered {
    answer: Answer,
    /// Whether the search was hurrying, so that there may be a better answer.
    is_hurried: bool,
}

#[derive(Default)]
pub struct Memory {
    /// Each loop and call is analysed once for each question.
    answers: RefCell<FxHashMap<Question, Remembered>>,
    /// The commands whose questions are being answered, from the outermost in.
    in_progress: RefCell<Vec<Place>>,
    /// The fingerprints of the linear programs that have no solution.
    unsolvable: RefCell<FxHashSet<Key>>,
    unfinished: Cell<Option<Place>>,
    pass: Cell<Pass>,
    has_hurried: Cell<bool>,
    /// How many searches of this pass have left out a large template that they needed.
    cut_short: Cell<usize>,
}

impl Memory {
    pub fn start_pass(&self, pass: Pass) {
        self.pass.set(pass);
        self.unfinished.set(None);
        self.cut_short.set(0);
        let persists = pass == Pass::Persistent;
        if self.has_hurried.replace(persists) {
            self.answers.borrow_mut().retain(|_, known| !known.is_hurried || persists && known.answer.is_ok());
        }
    }

    pub(super) fn refines(&self) -> bool {
        if matches!(self.pass.get(), Pass::Quick(work) if work::spent() >= work) {
            self.hurry();
        }
        !self.has_hurried.get()
    }

    /// Whether this pass leaves out large templates, as a later one will make up for it.
    pub(super) fn is_quick(&self) -> bool {
        matches!(self.pass.get(), Pass::Quick(_))
    }

    pub(super) fn note_cut_short(&self) {
        self.cut_short.set(self.cut_short.get() + 1);
        self.hurry();
    }

    /// How many searches of this pass might have found more with larger templates.
    pub fn searches_cut_short(&self) -> usize {
        self.cut_short.get()
    }

    fn hurry(&self) {
        self.has_hurried.set(true);
    }

    /// Tries to improve on an answer that is at hand. A pass that may hurry must not lose that answer over it.
    pub fn improving<T>(&self, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
        match self.pass.get() {
            Pass::Quick(end) => work::attempt(end.saturating_sub(work::spent()), run).inspect_err(|_| self.hurry()),
            Pass::Persistent => Err(Exhausted),
            Pass::Thorough => work::attempt(u64::MAX, run),
        }
    }

    /// Whether this pass has left out a way to a better bound.
    pub fn has_hurried(&self) -> bool {
        self.has_hurried.get()
    }

    /// The outermost loop or call on which this pass has run out of work, if it has.
    pub fn unfinished(&self) -> Option<Place> {
        self.unfinished.get()
    }

    /// Answers a question without unknowns by `solve`, unless it has been asked before.
    pub fn answer(&self, question: &Question, solve: impl FnOnce() -> Answer) -> Answer {
        if let Some(remembered) = self.answers.borrow().get(question) {
            return remembered.answer.clone();
        }
        // A question that needs its own answer gets none.
        self.remember(question, Err(Stop::Defeated(question.place)));
        self.in_progress.borrow_mut().push(question.place);
        let answer = work::attempt(u64::MAX, solve).unwrap_or(Err(Stop::Exhausted));
        self.in_progress.borrow_mut().pop();
        if matches!(answer, Err(Stop::Exhausted)) {
            self.unfinished.set(work::check().is_err().then_some(question.place));
            self.answers.borrow_mut().remove(question);
        } else {
            self.remember(question, answer.clone());
        }
        answer
    }

    fn remember(&self, question: &Question, answer: Answer) {
        self.answers.borrow_mut().insert(question.clone(), Remembered { answer, is_hurried: self.has_hurried() });
    }

    /// The step that has answered this question, if one has.
    pub fn recall(&self, question: &Question) -> Option<Rc<Step>> {
        self.answers.borrow().get(question)?.answer.clone().ok()
    }

    /// Has each loop and call analysed anew.
    pub fn forget_answers(&self) {
        self.answers.borrow_mut().clear();
    }

    /// How many questions about this command are being answered, each for the sake of the one before.
    pub fn questions_in_progress(&self, place: Place) -> usize {
        self.in_progress.borrow().iter().filter(|&&other| other == place).count()
    }

    pub fn is_unsolvable(&self, program: Key) -> bool {
        self.unsolvable.borrow().contains(&program)
    }

    pub fn note_unsolvable(&self, program: Key) {
        self.unsolvable.borrow_mut().insert(program);
    }
}
