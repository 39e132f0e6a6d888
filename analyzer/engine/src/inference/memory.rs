//! What a search remembers, within a round and from one round to the next.

use super::agenda::Agenda;
use super::answer::{Answer, Stop};
use crate::proof::Question;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Key;
use tickproof_certificate::syntax::Place;

#[derive(Clone)]
struct Remembered {
    answer: Answer,
    /// The round that gave it, if a later one might do better.
    provisional_in: Option<u32>,
}

#[derive(Default)]
pub struct Memory {
    pub agenda: Agenda,
    /// Each loop and call is analysed once for each question and round.
    answers: RefCell<FxHashMap<Question, Remembered>>,
    /// The commands whose questions are being answered, from the outermost in.
    in_progress: RefCell<Vec<Place>>,
    /// The fingerprints of the linear programs that have no solution.
    unsolvable: RefCell<FxHashSet<Key>>,
    unfinished: Cell<Option<Place>>,
}

impl Memory {
    pub fn start_next_round(&self) {
        self.agenda.start_next_round();
        self.unfinished.set(None);
    }

    /// The outermost loop or call on which this round has run out of work, if it has.
    pub fn unfinished(&self) -> Option<Place> {
        self.unfinished.get()
    }

    /// Answers a question without unknowns by `solve`, unless it has been asked before.
    pub fn answer(&self, question: &Question, solve: impl FnOnce() -> Answer) -> Answer {
        let earlier = self.answers.borrow().get(question).cloned();
        match &earlier {
            Some(Remembered { answer, provisional_in: None }) => return answer.clone(),
            Some(Remembered { answer, provisional_in }) if *provisional_in == Some(self.agenda.round()) => {
                self.agenda.defer();
                return answer.clone();
            }
            _ => {}
        }
        // A question that needs its own answer gets none.
        self.remember(question, Err(Stop::Defeated(question.place)), false);
        self.in_progress.borrow_mut().push(question.place);
        let (answer, is_provisional) =
            self.agenda.watch(|| work::attempt(u64::MAX, solve).unwrap_or(Err(Stop::Exhausted)));
        self.in_progress.borrow_mut().pop();
        if matches!(answer, Err(Stop::Exhausted)) {
            self.unfinished.set(work::check().is_err().then_some(question.place));
            self.answers.borrow_mut().remove(question);
            self.answers.borrow_mut().extend(earlier.map(|earlier| (question.clone(), earlier)));
            return answer;
        }
        let answer = answer.or_else(|stop| earlier.and_then(|earlier| earlier.answer.ok()).ok_or(stop));
        self.remember(question, answer.clone(), is_provisional);
        answer
    }

    fn remember(&self, question: &Question, answer: Answer, is_provisional: bool) {
        let provisional_in = is_provisional.then(|| self.agenda.round());
        self.answers.borrow_mut().insert(question.clone(), Remembered { answer, provisional_in });
    }

    /// The answer to this question, if there is one.
    pub fn recall(&self, question: &Question) -> Option<Answer> {
        Some(self.answers.borrow().get(question)?.answer.clone())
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
