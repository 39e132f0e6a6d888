//! Why a program could not be read.

use tickproof_certificate::limits::{Limit, TEXT_BYTES};
use tickproof_certificate::syntax::{Problem, Span, SyntaxError};

pub type Read<T> = Result<T, ReadError>;

/// What is wrong with a program, and where. Its `Display` form is the message.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct ReadError {
    /// The offending bytes of the text that was read; `0..0` where no place is at fault.
    pub span: Span,
    cause: Cause,
    /// The edit that the message names, if it can be made without the author.
    pub fix: Option<Box<Fix>>,
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// The bytes to replace.
    pub span: Span,
    /// What takes their place.
    pub text: String,
}

impl Fix {
    /// The text after the change.
    pub fn applied_to(&self, text: &str) -> String {
        [&text[..self.span.start], &self.text, &text[self.span.end..]].concat()
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Cause {
    #[error(transparent)]
    Syntax(#[from] Problem),
    /// A syntax error with its likely cause and fix.
    #[error("{0}")]
    Explained(String),
    #[error("in --assume `{0}`: {1}")]
    Assumption(String, Box<Cause>),
    #[error("the program has no variable `{0}`")]
    UnknownVariable(String),
    #[error("the recorded option `{0}` is not known")]
    UnknownOption(String),
    #[error("`//` reads as floor division here, which .imp lacks; a comment starts with `#`")]
    FloorDivision,
    #[error("`//` starts a comment, but reads as floor division here: write `div` to divide, or `#` for a comment")]
    DivisionComment,
    #[error("{0}: rename one of them, or type it again")]
    MisleadingName(String),
    #[error("the program runs nothing{}", .0.as_ref().map(|name| format!(": add `{name}()` after the procedures")).unwrap_or_default())]
    RunsNothing(Option<String>),
    #[error("no rule leaves the start location `{0}`, so the program runs nothing")]
    NoFirstRule(String),
    #[error(
        "this loop calls `{procedure}`, which assigns its counter `{counter}`: write `var {counter};` at the start of `{procedure}` to give it its own"
    )]
    SharedCounter { counter: String, procedure: String },
    #[error(
        "KoAT's old dialect adds this bare draw to the argument, and the new one assigns it: choose with `--koat-draws add` or `--koat-draws assign`"
    )]
    DisputedDraw,
    #[error(
        "KoAT's old dialect counts 1 for a cost of this form, and the new one what is written: write `-{{p}}>`, or choose the old with `--koat-draws add` or the new with `--koat-draws assign`"
    )]
    DisputedCost,
    #[error(
        "this subtraction may go below 0, where kipro2 stops it at 0, and cegispro2 and Prodigy do not: choose with `--pgcl-subtraction truncated` or `--pgcl-subtraction ordinary`"
    )]
    DisputedSubtraction,
    #[error(
        "`z` is the cost counter in the Absynth of 2018, and a plain variable in later tools: choose with `--imp-z counter` or `--imp-z variable`"
    )]
    DisputedCounter,
    #[error("Absynth exchanges the operands where a draw is on the left of `-`: assign the draw to a variable first")]
    SubtractionFromDraw,
    #[error("several procedures could be the entry: name one `start`")]
    NoEntry,
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("{0} is not supported: {1}")]
    Refused(&'static str, &'static str),
    #[error(
        "the source has no argument in the position of this bare draw to add it to; `--koat-draws assign` assigns it"
    )]
    NothingToAddTo,
    #[error("this guard has more alternatives than the limit of {0}")]
    Guard(usize),
    #[error("even simplified, the rules have more outcomes and comparisons than the limit of {0}")]
    SystemSize(usize),
    #[error("this line's indentation matches no enclosing block (a tab is four columns)")]
    Indentation,
    #[error("this bracket is never closed")]
    Unclosed,
    #[error("`break` is outside any loop")]
    StrayBreak,
    #[error("the weights of `prob` cannot be negative or both 0")]
    Weights,
    #[error("`{0}` is a constant and cannot be assigned")]
    AssignedConstant(String),
    #[error("`{0}` is a `bool` and cannot hold this number")]
    NotBoolean(String),
    #[error("truncated subtraction splits this statement into more cases than the limit of {0}")]
    Cases(usize),
    #[error("the translation to .pw would be longer than the limit of {TEXT_BYTES} bytes")]
    TranslationSize,
    #[error("the program has no variable `{}` for --cost-var", .0.escape_debug())]
    UnknownCostVariable(String),
    #[error("`{0}` is read here, so --cost-var cannot replace it by `tick`")]
    CostVariableRead(String),
    #[error("`{0}` is assigned something other than `{0} + …` here, so --cost-var cannot replace it by `tick`")]
    CostVariableAssigned(String),
    #[error("`{0}` is decreased here, and a cost cannot be negative")]
    CostVariableDecreased(String),
}

impl From<Limit> for Cause {
    fn from(limit: Limit) -> Self {
        Cause::Syntax(limit.into())
    }
}

impl Cause {
    pub fn expected(what: &str) -> Self {
        Cause::Syntax(Problem::Expected(what.into()))
    }
}

impl ReadError {
    pub(super) fn new(span: Span, cause: impl Into<Cause>) -> Self {
        ReadError { span, cause: cause.into(), fix: None }
    }

    /// The error, which is mended by this text in the place of those bytes.
    pub(super) fn mended(self, span: Span, text: impl Into<String>) -> Self {
        ReadError { fix: Some(Fix { span, text: text.into() }.into()), ..self }
    }

    /// The error, which is mended by this text in the place of its own bytes.
    pub(super) fn replaced_by(self, text: impl Into<String>) -> Self {
        let span = self.span.clone();
        self.mended(span, text)
    }

    pub(super) fn into_cause(self) -> Cause {
        self.cause
    }

    /// Whether the program exceeds a stated limit, as opposed to being malformed.
    pub fn is_limit(&self) -> bool {
        use Cause::*;
        matches!(self.cause, Syntax(Problem::Limit(_)) | Cases(_) | TranslationSize | Guard(_) | SystemSize(_))
    }
}

impl From<SyntaxError> for ReadError {
    fn from(error: SyntaxError) -> Self {
        ReadError::new(error.span, error.problem)
    }
}
