//! What can be wrong with a text.

use super::{Span, lines};
use crate::limits::Limit;
use num_rational::BigRational;

/// A problem and where it is.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{problem}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The offending bytes.
    pub span: Span,
    /// What is wrong with them.
    pub problem: Problem,
}

/// The cause of a [`SyntaxError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// A character that starts no token.
    #[error("unexpected character {0:?} (U+{code:04X})", code = u32::from(*.0))]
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
    #[error("a cost cannot be negative")]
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
    /// The text is too large in some way.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Problem {
    pub(super) fn at(self, span: Span) -> SyntaxError {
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
