//! What can be wrong with a text.

use super::{Span, lines};
use crate::limits::Limit;
use num_rational::BigRational;

/// A problem and where it is.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{problem}")]
pub struct SyntaxError {
    /// The offending bytes.
    pub span: Span,
    /// What is wrong with them.
    pub problem: Problem,
}

/// The cause of a [`SyntaxError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Problem {
    /// A character that starts no token.
    #[error("unexpected character {0:?} (U+{code:04X}){advice}", code = u32::from(*.0), advice = encoding_advice(*.0))]
    Character(char),
    /// Something else is needed here.
    #[error("expected {0}")]
    Expected(String),
    /// A form that exists, but not in this position.
    #[error("{0} is not allowed here")]
    Misplaced(&'static str),
    /// A division by zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// A probability below 0 or above 1.
    #[error("the probability {0} is not between 0 and 1")]
    Probability(Box<BigRational>),
    /// A finite distribution whose mass is not 1.
    #[error("the probabilities sum to {0}, not 1")]
    Mass(Box<BigRational>),
    /// `tick` of a negative constant.
    #[error("a cost cannot be negative: `charge` takes rewards too")]
    NegativeTick,
    /// `hyper` with more successes or draws than its population.
    #[error("the successes and the draws cannot exceed the population")]
    Population,
    /// A call of a procedure that is never defined.
    #[error("there is no procedure `{0}`")]
    UnknownProcedure(String),
    /// A second procedure, local or initial value of one name.
    #[error("`{0}` is declared twice")]
    Duplicate(String),
    /// `/*` without `*/`.
    #[error("this comment never ends: close it with `*/`")]
    OpenComment,
    /// A call, a function or a draw with too many or too few arguments.
    #[error("`{name}` takes {expected} argument{}, not {given}", if *.expected == 1 { "" } else { "s" })]
    Arity {
        /// What is called.
        name: String,
        /// How many it takes.
        expected: usize,
        /// How many it is given.
        given: usize,
    },
    /// `break` with no loop around it.
    #[error("`break` is outside any loop: `return` leaves a procedure, and `halt` ends the run")]
    StrayBreak,
    /// `return` with no procedure around it.
    #[error("`return` is outside any procedure: `break` leaves a loop, and `halt` ends the run")]
    StrayReturn,
    /// An assignment to what `param` declares.
    #[error("`{0}` is a parameter, which nothing may assign: use another variable, or take it out of `param`")]
    AssignedParameter(String),
    /// An assignment to what `const` declares.
    #[error("`{0}` is a constant, which nothing may assign: use another variable, or take it out of `const`")]
    AssignedConstant(String),
    /// `var` after the procedure has used the name.
    #[error("`{0}` is used as a global before this `var`: move the `var` up, or choose another name")]
    LateLocal(String),
    /// Comparisons in a row that are no chain.
    #[error("a chain goes one way, as `0 <= p < 1` does, and has no draw or varying cell in its middle: write `&&`")]
    Chain,
    /// An array whose ends are not two constants in order.
    #[error(
        "an array has constant ends, the lower one first, as in `const N = 6; array a[1..N]`; for any size, count what matters in a variable"
    )]
    ArrayEnds,
    /// An index after a name that is no array's.
    #[error("there is no array `{0}`: declare it, as in `array {0}[1..6]`")]
    UnknownArray(String),
    /// An array's name without an index.
    #[error("`{0}` is an array: name one cell, as in `{0}[i]`")]
    WholeArray(String),
    /// What may be a fraction, where an integer is needed.
    #[error("{0} may be a fraction, and an integer must stand here: only a variable declared with `real` holds one")]
    Fractional(String),
    /// `/` where its result cannot stand.
    #[error("`/` gives a fraction, which cannot stand here: write `div` to round down")]
    Division,
    /// An argument that must be an integer, and is not written as one.
    #[error("{0} takes integers: write `div` for a quotient that is rounded down")]
    IntegerArgument(&'static str),
    /// A function whose values are irrational.
    #[error("`{0}` has irrational values, so it cannot be computed exactly: write {1}")]
    Irrational(String, &'static str),
    /// A name with arguments inside an expression that is no function or draw.
    #[error("there is no function `{0}`; a procedure is called on its own, as in `x := {0}(…)`")]
    UnknownFunction(String),
    /// A procedure that a function or a draw would hide.
    #[error("`{0}` is a built-in function: give the procedure another name")]
    BuiltIn(String),
    /// The text is too large in some way.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// These two are what a file in another encoding decodes to.
fn encoding_advice(character: char) -> &'static str {
    if matches!(character, '\0' | char::REPLACEMENT_CHARACTER) { ": save the file as UTF-8" } else { "" }
}

impl Problem {
    pub(crate) fn at(self, span: Span) -> SyntaxError {
        SyntaxError { span, problem: self }
    }
}

impl SyntaxError {
    /// The line and column at which the problem starts in `text`, both counted from 1.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before = text.get(..self.span.start).unwrap_or(text);
        let column = lines(before).last().map_or(0, |line| line.chars().count());
        (lines(before).count(), column + 1)
    }
}
