//! What a generator proposes.

use crate::inference::cycle::Cycle;
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Function, Poly, Test, Var};

/// A method, by its name in the trace. It is given what one round adds, and lists its proposals, the likeliest first.
pub struct Generator {
    pub name: &'static str,
    pub propose: fn(&Cycle, &Poly) -> Vec<Proposal>,
}

pub enum Proposal {
    Candidate(Candidate),
    Template(Basis),
}

/// A whole invariant.
pub struct Candidate {
    pub invariant: Poly,
    /// About how many rounds are left, by which the slack of one is multiplied.
    pub rounds: Poly,
}

/// What a template has besides polynomials.
#[derive(Clone, Default, PartialEq)]
pub struct Basis {
    /// The terms that it must be able to match.
    pub sources: Vec<Poly>,
    /// Whether the cost of a round may read more than the sources show.
    pub is_partial: bool,
    /// Terms with applications. Each is multiplied by a polynomial, and by what the cycle leaves alone.
    pub atoms: Vec<Poly>,
    /// Further terms, each with one coefficient.
    pub extras: Vec<Poly>,
    /// Tests on which it always splits.
    pub splits: Vec<Test>,
    /// Variables that may occur in atoms and extras only.
    pub excluded: BTreeSet<Var>,
    /// The least degree of its polynomials.
    pub degree: usize,
    /// Whether its coefficients differ from one state of the flags and retry counters to the next.
    pub needs_states: bool,
    /// Whether a base stands for an irrational one.
    pub is_rounded: bool,
    /// Whether it only sharpens a bound that a polynomial could give.
    pub is_optional: bool,
}

impl Basis {
    pub fn matching(source: &Poly) -> Basis {
        Basis { sources: vec![source.clone()], ..Basis::default() }
    }

    pub fn with_atoms(self, atoms: Vec<Poly>) -> Basis {
        Basis { atoms, ..self }
    }

    /// Whether it has a power, whose values at large stores would drown all else.
    pub fn has_powers(&self) -> bool {
        let mut applications = self.atoms.iter().chain(&self.extras).flat_map(Poly::applications);
        applications.any(|atom| atom.function == Function::Power && atom.arguments[1].is_linear())
    }
}
