//! Why a certificate is not accepted.

use egg::Id;
use std::fmt;
use tickproof_certificate::Rule;
use tickproof_certificate::limits::{COEFFICIENTS, Limit};
use tickproof_certificate::syntax::{Problem, SyntaxError};

/// Where checking stopped, and why.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct CheckError {
    /// Where in the certificate.
    pub site: Site,
    /// The number of the certificate among `parts`, if the site is in one of them.
    pub part: Option<usize>,
    /// The inequality whose proof failed, if one did.
    pub obligation: Option<Obligation>,
    /// What was wrong.
    pub reason: Reason,
    /// The two terms, if they had to be identical and are not.
    pub mismatch: Option<Box<Mismatch>>,
}

/// Two normal forms that differ, as text. A long one is cut short.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    /// What the certificate has.
    pub found: String,
    /// What it would need.
    pub required: String,
}

impl CheckError {
    pub(crate) fn new(site: Site, reason: Reason) -> Self {
        CheckError { site, part: None, obligation: None, reason, mismatch: None }
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(part) = self.part {
            write!(f, "part {part}, ")?;
        }
        write!(f, "{}: ", self.site)?;
        if let Some(obligation) = self.obligation {
            write!(f, "proving that {obligation}: ")?;
        }
        write!(f, "{}", self.reason)?;
        if let Some(mismatch) = &self.mismatch {
            write!(f, ": found `{}`, required `{}`", mismatch.found, mismatch.required)?;
        }
        Ok(())
    }
}

/// A position in a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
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
    /// An entry of the proof of termination.
    #[error("ending {0}")]
    Ending(usize),
}

/// The inequalities that rules require.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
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
    #[error("the spline bounds the post-expectation on the interval")]
    Spline,
    #[error("the spline's integral bounds the mean")]
    Area,
    #[error("the bound holds where the interval is a point or empty")]
    NoWidth,
    #[error("the lower bound meets the upper bound")]
    Exact,
    #[error("the variable lies in its range")]
    InRange,
    #[error("the tables bound the run from a first state")]
    Entry,
    #[error("Markov's inequality gives the bound")]
    Markov,
    #[error("the invariant is at most 0 before any round")]
    NoRounds,
    #[error("the lower bound says something wherever the verdict is claimed")]
    Positive,
    #[error("the variant falls in each iteration below a level")]
    Descent,
    #[error("the chance of ending comes as near to 1 as is wanted")]
    NearOne,
    #[error("the value is the difference of its two parts")]
    Splitting,
    #[error("some run fails no `observe`")]
    Passing,
    #[error("the bounds on the parts give the bound")]
    Combined,
}

/// The cause of a [`CheckError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    #[error("the values of a continuous draw cannot be listed")]
    Continuous,
    #[error("a piece has more than {COEFFICIENTS} coefficients")]
    PieceDegree,
    #[error("a cut mentions the drawn variable, `@cost`, `@depth` or `@size`")]
    MovingCut,
    #[error("a coefficient mentions the drawn variable")]
    MovingCoefficient,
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
    #[error("the claim and the conclusion do not have just the fields that the query needs")]
    Fields,
    #[error("a condition needs a store that satisfies it and the program's assumptions")]
    NoExample,
    #[error("the lower bound does not depend on `@size` as the verdict needs")]
    Family,
    #[error("the program has `any()`, whose adversary only seems to be able to go on for ever")]
    OpenPick,
    #[error("nothing shows that the loop or call at place {0} ends")]
    Endless(usize),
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
    #[error("a node of a proof is of a kind that does not belong in this position")]
    MisplacedNode,
    #[error("the law needs {0} arguments")]
    ArgumentCount(usize),
    #[error("a term that must be an integer may be a fraction")]
    NotInteger,
    #[error("what is to be replaced is no atom")]
    NotAnAtom,
    #[error("the rule gives lower bounds only")]
    LowerOnly,
    #[error("the command has a `<>`, which may be resolved differently for the two summands")]
    Demonic,
    #[error("a supporting invariant or a post-expectation mentions `@depth`")]
    DepthMentioned,
    #[error("the premise rests on an induction that is still open")]
    Unsettled,
    #[error("the tables are not those of the command's loops, in order")]
    OtherLoops,
    #[error("a variable or a row is listed twice")]
    Repeated,
    #[error("a row needs one value for each variable or none, and a witness exactly in a lower step")]
    RowShape,
    #[error("the table of the loop at place {0} has no row for a state that a run reaches")]
    MissingRow(usize),
    #[error("the claim has a variable with the name of a `const`")]
    NamedConstant,
    #[error("the values of `at` are no store that the program admits")]
    UnfitStore,
    #[error("the bound on a quantile must be a multiple of 1 over its scale")]
    Threshold,
    #[error("a tail needs one `markov` step and nothing else, and no other claim may use that rule")]
    TailShape,
    #[error("a part is about another program, or has parts or an original of its own")]
    ForeignPart,
    #[error("there is no part {0}")]
    UnknownPart(usize),
    #[error("a part that is relied on is not about every store of the claim")]
    OtherStores,
    #[error("the parts are not about the quantities that the query is made of")]
    OtherQuantity,
    #[error(
        "the query means nothing for this program: `charge` leaves no total cost, and `observe` conditions only a value, without `<>`"
    )]
    Unsuited,
}

/// A failure whose site is filled in by the caller.
pub(crate) struct Fault {
    pub reason: Reason,
    /// The term that was found, and the one that was required.
    pub differing: Option<[Id; 2]>,
}

impl<T: Into<Reason>> From<T> for Fault {
    fn from(reason: T) -> Self {
        Fault { reason: reason.into(), differing: None }
    }
}

pub(crate) type Checked<T = ()> = Result<T, Fault>;

pub(crate) fn ensure(holds: bool, otherwise: Reason) -> Checked {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

pub(crate) fn ensure_identical(found: Id, required: Id, otherwise: Reason) -> Checked {
    if found == required { Ok(()) } else { Err(Fault { reason: otherwise, differing: Some([found, required]) }) }
}

impl Reason {
    /// The reason that an error in `text` gives: a limit, or a problem with its line and column.
    pub fn syntax(text: &str, error: SyntaxError) -> Self {
        let (line, column) = error.position(text);
        if let Problem::Limit(limit) = error.problem {
            return Reason::Limit(limit);
        }
        Reason::Syntax { line, column, problem: error.problem }
    }
}
