//! The types of terms. They contain one another, so they are defined together.

use super::{Key, Q};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A program variable: its number, and what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub u32, pub Sort);

/// The values that a variable can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    /// It holds integers.
    Integer,
    /// It holds any number, and is typically a probability or a rate.
    Parameter,
    /// It holds any number, and is typically a size.
    Real,
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// A coefficient that a linear program is to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unknown(pub u32);

/// An indeterminate of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    /// A variable of the program.
    Var(Var),
    /// A term under a test.
    Guarded(Rc<Guarded>),
    /// A function of terms.
    Applied(Rc<Applied>),
    /// Sorts last, and occurs at most once in a monomial.
    Unknown(Unknown),
}

/// The order of monomials depends on these numbers, and with it which of two equally good bounds is found.
impl Hash for Factor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Factor::Var(variable) => (0usize, variable).hash(state),
            Factor::Guarded(guarded) => (1usize, guarded).hash(state),
            Factor::Unknown(unknown) => (2usize, unknown).hash(state),
            Factor::Applied(applied) => (3usize, applied).hash(state),
        }
    }
}

impl Factor {
    /// The application, if it is one.
    pub fn applied(&self) -> Option<&Rc<Applied>> {
        match self {
            Factor::Applied(applied) => Some(applied),
            _ => None,
        }
    }

    /// Whether the checker knows that its value is an integer.
    pub fn is_integer(&self) -> bool {
        match self {
            Factor::Var(variable) => variable.1 == Sort::Integer,
            Factor::Guarded(guarded) => guarded.is_integer,
            Factor::Applied(applied) => applied.function.is_integer(),
            Factor::Unknown(_) => false,
        }
    }

    /// Whether it is an application, or has one inside.
    pub fn has_applications(&self) -> bool {
        match self {
            Factor::Var(_) | Factor::Unknown(_) => false,
            Factor::Guarded(guarded) => guarded.has_applications,
            Factor::Applied(_) => true,
        }
    }

    /// Whether it is a guarded term, or has one inside.
    pub fn has_guards(&self) -> bool {
        match self {
            Factor::Var(_) | Factor::Unknown(_) => false,
            Factor::Guarded(_) => true,
            Factor::Applied(applied) => applied.has_guards,
        }
    }

    /// Roughly the number of symbols that it takes to write.
    pub fn size(&self) -> usize {
        match self {
            Factor::Var(_) | Factor::Unknown(_) => 1,
            Factor::Guarded(guarded) => guarded.size,
            Factor::Applied(applied) => applied.size,
        }
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Factor::Var(_) | Factor::Unknown(_) => 0,
            Factor::Guarded(guarded) => guarded.depth,
            Factor::Applied(applied) => applied.depth,
        }
    }

    /// The guarded term, if it is one.
    pub fn guarded(&self) -> Option<&Rc<Guarded>> {
        match self {
            Factor::Guarded(guarded) => Some(guarded),
            _ => None,
        }
    }

    /// Its variables at any depth, in order.
    pub fn variables(&self) -> &[Var] {
        match self {
            Factor::Var(variable) => std::slice::from_ref(variable),
            Factor::Guarded(guarded) => &guarded.variables,
            Factor::Applied(applied) => &applied.variables,
            Factor::Unknown(_) => &[],
        }
    }

    /// Whether it is an unknown, or has one inside.
    pub fn has_unknowns(&self) -> bool {
        match self {
            Factor::Var(_) => false,
            Factor::Guarded(guarded) => guarded.has_unknowns,
            Factor::Applied(applied) => applied.has_unknowns,
            Factor::Unknown(_) => true,
        }
    }

    /// An application counts as an indeterminate, however it grows.
    pub fn degree(&self) -> usize {
        match self {
            Factor::Var(_) | Factor::Applied(_) => 1,
            Factor::Guarded(guarded) => guarded.degree,
            Factor::Unknown(_) => 0,
        }
    }
}

/// Sorted factors, with repetition.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(pub(super) SmallVec<[Factor; 2]>);

/// Distinct monomials in order, each with a coefficient other than 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly(pub(super) Rc<[(Monomial, Q)]>);

/// The distinct variables of an atom, in order.
pub type Variables = SmallVec<[Var; 4]>;

/// `body` where `margin ≥ 0`, and 0 elsewhere. Both have coprime integer coefficients, but for
/// the constant of a margin that is not discrete.
#[derive(Debug)]
pub struct Guarded {
    /// The guard holds where this is at least 0.
    pub margin: Poly,
    /// The value where the guard holds.
    pub body: Poly,
    /// `margin ≥ 0` as a test, if the margin has neither guards nor unknowns.
    pub test: Option<Test>,
    /// Its fingerprint.
    pub key: Key,
    /// The variables of the margin and the body.
    pub variables: Variables,
    /// Whether an unknown occurs in it.
    pub has_unknowns: bool,
    /// Whether an application occurs in it.
    pub has_applications: bool,
    /// Whether the body is an integer term.
    pub is_integer: bool,
    /// The body's degree.
    pub degree: usize,
    /// Whether the checker sees from its shape that it is never negative.
    pub evident: bool,
    /// Whether it is max(0, body).
    pub is_norm: bool,
    /// Roughly the number of symbols that it takes to write.
    pub size: usize,
    pub(super) depth: usize,
}

/// The functions that stay in a normal form. `mod` and `abs` are written with others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    /// `a div b`.
    Quotient,
    /// `1/b`, for a b with coprime integer coefficients.
    Reciprocal,
    /// `H(n)`.
    Harmonic,
    /// `bits(n)`.
    Bits,
    /// `isqrt(n)`.
    Root,
    /// `b^e`.
    Power,
    /// The denominator of a coin's probability. No certificate can write it.
    Denominator,
}

/// A function of normal forms, as an atom.
#[derive(Debug)]
pub struct Applied {
    /// What is applied.
    pub function: Function,
    /// What that is applied to.
    pub arguments: Vec<Poly>,
    /// Its fingerprint.
    pub key: Key,
    /// The variables of the arguments.
    pub variables: Variables,
    /// Whether an unknown occurs in it.
    pub has_unknowns: bool,
    /// Whether a guarded term occurs in it.
    pub has_guards: bool,
    /// Whether the checker sees from its shape that it is never negative.
    pub evident: bool,
    /// Roughly the number of symbols that it takes to write.
    pub size: usize,
    pub(super) depth: usize,
}

macro_rules! compared_by_key {
    ($atom:ty) => {
        impl PartialEq for $atom {
            fn eq(&self, other: &Self) -> bool {
                self.key == other.key
            }
        }

        impl Eq for $atom {}

        impl Ord for $atom {
            fn cmp(&self, other: &Self) -> Ordering {
                self.key.cmp(&other.key)
            }
        }

        impl PartialOrd for $atom {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Hash for $atom {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.key.hash(state);
            }
        }
    };
}

compared_by_key!(Guarded);
compared_by_key!(Applied);

/// The direction of a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sense {
    /// form ≥ bound.
    AtLeast,
    /// form ≤ bound.
    AtMost,
}

/// `form ≥ bound` or `form ≤ bound`. The form has coprime integer coefficients, the first of them
/// positive, and no constant. The bound is an integer if the form is discrete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    /// The form's key.
    pub key: Key,
    /// The side of the bound on which it holds.
    pub sense: Sense,
    /// What the form is compared with.
    pub bound: Q,
    /// A polynomial with coprime integer coefficients and no constant.
    pub form: Poly,
}
