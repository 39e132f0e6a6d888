//! Why a certificate is not accepted.

use tickproof_certificate::Rule;
use tickproof_certificate::limits::Limit;
use tickproof_certificate::syntax::{Problem, SyntaxError};

/// Where checking stopped, and why.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{site}: {}{reason}", .obligation.map_or(String::new(), |o| format!("proving that {o}: ")))]
#[non_exhaustive]
pub struct CheckError {
    /// The part of the certificate.
    pub site: Site,
    /// The inequality whose proof failed, if one did.
    pub obligation: Option<Obligation>,
    /// What was wrong.
    pub reason: Reason,
}

/// A part of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Site {
    /// The program's text.
    #[error("the program")]
    Program,
    /// The claim and the conclusion.
    #[error("the claim")]
    Claim,
    /// A shared term.
    #[error("term {0}")]
    Term(usize),
    /// A supporting invariant.
    #[error("supporting invariant {0}")]
    Support(usize),
    /// A procedure summary.
    #[error("summary {0}")]
    Summary(usize),
    /// A step, and its rule.
    #[error("step {0} ({rule})", rule = format!("{:?}", .1).to_lowercase())]
    Step(usize, Rule),
}

/// The inequalities that rules require.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message is its variant's documentation")]
pub enum Obligation {
    #[error("the supporting invariant holds after an edge")]
    Preserved,
    #[error("the post-expectation may be weakened")]
    WeakerPost,
    #[error("the pre-expectation may be weakened")]
    WeakerPre,
    #[error("the invariant is not negative")]
    InvariantSign,
    #[error("the invariant is kept by an iteration")]
    Iteration,
    #[error("the invariant bounds the loop's exit")]
    Exit,
    #[error("the witness is not negative")]
    WitnessSign,
    #[error("the witness pays for the lower invariant in each iteration")]
    Summable,
    #[error("an inner post-expectation is not negative")]
    PostSign,
    #[error("the framed factor is not negative")]
    FactorSign,
    #[error("the summary's bound is not negative")]
    SummarySign,
    #[error("the witness's differences bound each value of the draw")]
    Difference,
    #[error("the telescoped sum bounds the mean")]
    Mean,
    #[error("the bound holds where the range is empty")]
    EmptyRange,
    #[error("the lower bound meets the upper bound")]
    Exact,
}

/// The cause of a [`CheckError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message is its variant's documentation")]
pub enum Reason {
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("line {line}, column {column}: {problem}")]
    Syntax { line: usize, column: usize, problem: Problem },
    #[error("the format or its version is unknown")]
    Version,
    #[error("`${0}` is not an earlier term")]
    UnknownTerm(usize),
    #[error("the program has no place {0}")]
    UnknownPlace(usize),
    #[error("the program has no point {0}")]
    UnknownPoint(usize),
    #[error("there is no step {0}")]
    UnknownStep(usize),
    #[error("there is no summary {0}")]
    UnknownSummary(usize),
    #[error("step {0} is not an earlier step")]
    NotEarlier(usize),
    #[error("the rule does not apply to this kind of command")]
    WrongCommand,
    #[error("the rule needs {0} premises")]
    PremiseCount(usize),
    #[error("{0} inequality proofs are needed")]
    ProofCount(usize),
    #[error("an operand or summary is missing, or given to a rule that has none")]
    Operand,
    #[error("the step relied on is about another command")]
    OtherCommand,
    #[error("the step relied on is in the other mode")]
    OtherMode,
    #[error("the step relied on bounds from the other side")]
    OtherSide,
    #[error("the post-expectation is not the one required")]
    PostMismatch,
    #[error("the pre-expectation is not the one required")]
    PreMismatch,
    #[error("the concluding step proves another bound than the one claimed")]
    OtherBound,
    #[error("the rule gives upper bounds only")]
    UpperOnly,
    #[error("the rule does not hold in this mode")]
    WrongMode,
    #[error("the command may pay a cost")]
    Ticks,
    #[error("the draw's range is not constant")]
    VariableRange,
    #[error("the context is not built from its placeholders and non-negative constants")]
    NotMonotone,
    #[error("the context is not concave, and the command is probabilistic")]
    NotConcave,
    #[error("the command may assign a variable of the framed factor")]
    FactorAssigned,
    #[error("the summary is not about a procedure's body")]
    NotAProcedure,
    #[error("the summary's post-expectation mentions a local of its procedure")]
    LocalEscapes,
    #[error("nothing may be assumed of the initial store")]
    AssumedAtStart,
    #[error("a lower bound needs both its claim and its step")]
    LowerUnpaired,
    #[error("a case has no proof")]
    MissingCase,
    #[error("the proof goes on after its last case")]
    SurplusCase,
    #[error("a fact is used that is not known in this case")]
    UnknownFact,
    #[error("a multiplier may be negative")]
    NegativeWeight,
    #[error("the goal is not identically the sum of the products")]
    NotIdentical,
    #[error("the products do not sum to a negative constant")]
    NotAbsurd,
}

/// The result of a check whose site is filled in by its caller.
pub(crate) type Checked<T = ()> = Result<T, Reason>;

pub(crate) fn ensure(holds: bool, otherwise: Reason) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl Reason {
    /// The reason that an error in `text` gives: a limit, or a problem with its line and column.
    pub fn syntax(text: &str, error: SyntaxError) -> Self {
        let (line, column) = error.position(text);
        match error.problem {
            Problem::Limit(limit) => Reason::Limit(limit),
            problem => Reason::Syntax { line, column, problem },
        }
    }
}
