//! Remarks on a program that was read without error.

use super::term::Arithmetic;
use super::tree::Tree;
use super::{pw, rewrite};
use std::fmt;
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::Program;

/// The variable whose increments Absynth counts as cost.
const ABSYNTH_COUNTER: &str = "z";

/// Something about a program that may surprise its author. Its `Display` form is the message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The program never pays, so its expected cost is 0.
    NoCost {
        /// A variable that is only ever incremented, and may be meant as the cost.
        counter: Option<String>,
    },
    /// An `.imp` program ticks, and also increments this variable, which Absynth would count.
    UncountedCost(String),
    /// A variable has another name in the translation and in the bound.
    Renamed {
        /// Its name in the original.
        from: String,
        /// Its name from now on.
        to: String,
    },
    /// A `.pgcl` variable has no declaration, and is taken for a `nat`.
    Undeclared(String),
}

impl Warning {
    /// Whether it concerns only the cost, and so is of no interest when a final value is asked for.
    pub fn is_about_cost(&self) -> bool {
        matches!(self, Warning::NoCost { .. } | Warning::UncountedCost(_))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Warning::NoCost { counter } => {
                write!(f, "the program pays no cost, so its expected cost is 0; use ")?;
                if let Some(name) = counter {
                    write!(f, "--cost-var {name} to count the increments of `{name}`, or ")?;
                }
                write!(f, "--count-iterations to charge 1 per loop iteration")
            }
            Warning::UncountedCost(name) => {
                write!(f, "the increments of `{name}` are not counted as cost; use --cost-var {name} to count them")
            }
            Warning::Renamed { from, to } => write!(f, "`{from}` is called `{to}` here, as its name is taken"),
            Warning::Undeclared(name) => write!(f, "`{name}` is not declared, and is read as a `nat`"),
        }
    }
}

pub(super) fn of_pw(program: &Program) -> Vec<Warning> {
    about_cost(&pw::tree(program), Arithmetic::Integer, Dialect::Pw).into_iter().collect()
}

pub(super) fn about_cost(tree: &Tree, arithmetic: Arithmetic, dialect: Dialect) -> Option<Warning> {
    let pays = tree.pays();
    if pays && dialect != Dialect::Imp {
        return None;
    }
    let mut counters = rewrite::counters(tree, arithmetic);
    let absynths = counters.take(ABSYNTH_COUNTER);
    if pays {
        absynths.map(Warning::UncountedCost)
    } else {
        Some(Warning::NoCost { counter: absynths.or_else(|| counters.pop_first()) })
    }
}
