//! What a term comes to in one case of a proof.

use std::collections::HashMap;
use tickproof_algebra::terms::{Key, Poly, Test};

/// The facts in force, as a stack that follows the proof's tree.
#[derive(Default)]
pub struct Assumptions {
    forms: Vec<Key>,
    /// The assumptions about each form.
    tests: HashMap<Key, Vec<Test>>,
}

impl Assumptions {
    pub fn depth(&self) -> usize {
        self.forms.len()
    }

    /// Forgets all but the first `depth` assumptions.
    pub fn rewind(&mut self, depth: usize) {
        for form in self.forms.drain(depth..) {
            self.tests.get_mut(&form).and_then(Vec::pop);
        }
    }

    pub fn assume(&mut self, test: Test) {
        self.forms.push(test.key);
        self.tests.entry(test.key).or_default().push(test);
    }

    /// Whether the test follows from one assumption about the same form.
    pub fn knows(&self, test: &Test) -> bool {
        self.tests.get(&test.key).into_iter().flatten().any(|known| known.implies(test))
    }

    fn decide(&self, test: &Test) -> Option<bool> {
        if self.knows(test) { Some(true) } else { self.knows(&test.negated()).then_some(false) }
    }

    /// A term that equals `term` wherever the facts hold, without the guards that they decide.
    pub fn resolve(&self, term: &Poly) -> Poly {
        let mut term = term.resolve(|test| self.decide(test));
        // That leaves the guards whose tests hold guards themselves.
        for guarded in term.guarded_terms().iter().filter(|guarded| guarded.test.is_none()) {
            if let Some(truth) = self.decide(&Test::new(&guarded.margin)) {
                term = term.suppose(guarded.key, truth);
            }
        }
        term
    }
}
