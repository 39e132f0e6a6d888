//! What the search remembers of its attempts to list states.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work::{self, Exhausted};
use tickproof_certificate::syntax::Place;

#[derive(Default)]
pub struct Tabulation {
    /// The commands that have more states than the limit.
    too_large: RefCell<BTreeSet<Place>>,
    /// The loops whose bounds a table of the whole program might improve.
    open: RefCell<BTreeSet<Place>>,
    /// The loops on which a table has beaten the other solvers.
    gained: RefCell<BTreeSet<Place>>,
    /// The inner loops that a linear program takes by their exits, and not by a template.
    joint: RefCell<BTreeSet<Place>>,
    /// Whether a table was left out, or given one bound for all its initial states, as that seemed good enough.
    has_spared: Cell<bool>,
    /// The work that large tables have taken for the present bound.
    work: Cell<u64>,
    is_unrefined: Cell<bool>,
    is_insistent: Cell<bool>,
}

impl Tabulation {
    /// Makes a large table on a meter of its own, with what the others have left of `all`.
    pub fn aside<T>(&self, all: u64, run: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let start = work::total();
        let result = work::aside(all.saturating_sub(self.work.get()), run);
        self.work.set(self.work.get() + work::total() - start);
        result
    }

    pub fn renew_allowance(&self) {
        self.work.set(0);
    }

    pub fn note_too_many_states(&self, place: Place) {
        self.too_large.borrow_mut().insert(place);
    }

    pub fn has_too_many_states(&self, place: Place) -> bool {
        self.too_large.borrow().contains(&place)
    }

    /// Whether some symbolic bound stands because there are too many states.
    pub fn is_unrefined(&self) -> bool {
        self.is_unrefined.get()
    }

    pub fn note_unrefined(&self) {
        self.is_unrefined.set(true);
    }

    pub fn note_open(&self, place: Place) {
        self.open.borrow_mut().insert(place);
    }

    pub fn note_settled(&self, place: Place) {
        self.open.borrow_mut().remove(&place);
    }

    pub fn has_open_loops(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    pub fn note_gain(&self, place: Place) {
        self.gained.borrow_mut().insert(place);
    }

    pub fn has_gained(&self, place: Place) -> bool {
        self.gained.borrow().contains(&place)
    }

    /// False if it had been admitted before.
    pub fn admit_jointly(&self, place: Place) -> bool {
        self.joint.borrow_mut().insert(place)
    }

    pub fn is_admitted_jointly(&self, place: Place) -> bool {
        self.joint.borrow().contains(&place)
    }

    pub fn note_spared(&self) {
        self.has_spared.set(true);
    }

    /// From now on nothing is spared, since a claim asks for more. False if that changes nothing.
    pub fn insist(&self) -> bool {
        self.is_insistent.set(true);
        self.has_spared.get()
    }

    pub fn is_insistent(&self) -> bool {
        self.is_insistent.get()
    }
}
