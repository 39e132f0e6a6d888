//! The types of terms. They contain one another, so they are defined together.

use super::{Key, Q};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A program variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

/// A coefficient that a linear program is to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unknown(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Factor {
    Var(Var),
    Guarded(Rc<Guarded>),
    /// Sorts last, and occurs at most once in a monomial.
    Unknown(Unknown),
}

impl Factor {
    pub fn guarded(&self) -> Option<&Rc<Guarded>> {
        match self {
            Factor::Guarded(guarded) => Some(guarded),
            _ => None,
        }
    }

    pub fn variables(&self) -> &[Var] {
        match self {
            Factor::Var(variable) => std::slice::from_ref(variable),
            Factor::Guarded(guarded) => &guarded.variables,
            Factor::Unknown(_) => &[],
        }
    }

    pub fn has_unknowns(&self) -> bool {
        match self {
            Factor::Var(_) => false,
            Factor::Guarded(guarded) => guarded.has_unknowns,
            Factor::Unknown(_) => true,
        }
    }

    pub fn degree(&self) -> usize {
        match self {
            Factor::Var(_) => 1,
            Factor::Guarded(guarded) => guarded.degree,
            Factor::Unknown(_) => 0,
        }
    }
}

/// Sorted factors, with repetition.
pub type Monomial = SmallVec<[Factor; 2]>;

/// Distinct monomials in order, each with a coefficient other than 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly(pub(super) Rc<[(Monomial, Q)]>);

/// `body` where `margin ≥ 0`, and 0 elsewhere. Both have coprime integer coefficients.
#[derive(Debug)]
pub struct Guarded {
    pub margin: Poly,
    pub body: Poly,
    /// `margin ≥ 0` as a test, if the margin is a plain polynomial.
    pub test: Option<Test>,
    pub key: Key,
    pub variables: Vec<Var>,
    pub has_unknowns: bool,
    pub degree: usize,
    /// Whether the checker sees from its shape that it is never negative.
    pub evident: bool,
    /// Whether it is max(0, body).
    pub is_norm: bool,
    /// Roughly the number of symbols that it takes to write.
    pub size: usize,
    pub(super) depth: usize,
}

impl PartialEq for Guarded {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Guarded {}

impl Ord for Guarded {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl PartialOrd for Guarded {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Guarded {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sense {
    AtLeast,
    AtMost,
}

/// `form ≥ bound` or `form ≤ bound`. The form has coprime integer coefficients, the first of them
/// positive, and no constant; the bound is an integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    /// The form's key.
    pub key: Key,
    pub sense: Sense,
    pub bound: Q,
    pub form: Poly,
}
