//! The certificate's types. `docs/specification.md` says what they mean.

use crate::Law;
use crate::flow::Point;
use crate::syntax::Place;
use serde::{Deserialize, Serialize};

/// The value of every certificate's `format` field.
pub const FORMAT: &str = "tickproof-certificate";
/// The version that this release writes. Earlier ones are migrated as they are read.
pub const VERSION: u64 = 3;

/// A program, a claim about it, and the claim's proof. Nothing in it is believed until checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// Always [`FORMAT`].
    pub format: String,
    /// Always [`VERSION`].
    pub version: u64,
    /// The `.pw` text that the claim is about.
    pub program: String,
    /// The text that `program` was translated from, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub original: Option<Original>,
    /// What is claimed.
    pub claim: Claim,
    /// Shared terms. Later ones, and the proof, refer to the k-th as `$k`.
    pub terms: Vec<Term>,
    /// The supporting invariants.
    pub support: Vec<Support>,
    /// What calls may assume of procedures.
    pub summaries: Vec<Summary>,
    /// The derivation. A step's premises come before it.
    pub steps: Vec<Step>,
    /// Where the derivation proves the claim.
    pub conclusion: Conclusion,
    /// Certificates of further claims about the same program. They have no parts or original of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Certificate>,
}

/// A record of the translated source. It is no part of the proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Original {
    /// The source's language.
    pub dialect: Dialect,
    /// The source.
    pub text: String,
    /// The command-line options that shaped the translation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<String>,
}

/// A language that the analyzer reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dialect {
    /// Tickproof's own language.
    Pw,
    /// The language of Absynth and eco-imp.
    Imp,
    /// The language of the `probably` library.
    Pgcl,
    /// KoAT's transition systems.
    Koat,
}

/// The statement to be proved, in texts that the checker parses itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// What is bounded.
    pub query: StatedQuery,
    /// Values of some variables, as in `n=3, p=1/2`. The claim is then only about the initial stores that have them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// A condition. The claim is then only about the initial stores that satisfy it.
    #[serde(rename = "where", default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
    /// With a condition, a store that satisfies it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
    /// An upper bound. A verdict has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
    /// A lower bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower: Option<String>,
}

impl Claim {
    /// A claim about every initial store.
    pub fn new(query: StatedQuery, bound: Option<String>, lower: Option<String>) -> Self {
        Claim { query, at: None, condition: None, example: None, bound, lower }
    }
}

/// A [`Query`](crate::syntax::Query), with its expressions as texts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[allow(missing_docs, reason = "`Query` documents each variant")]
pub enum StatedQuery {
    Cost,
    Value(String),
    Mean(String),
    NetCost,
    Debits,
    Credits,
    Rejections,
    Moment(usize),
    Exponential { base: String, scale: u64 },
    Tail(String),
    Quantile { level: String, scale: u64 },
    Faults,
    Infinite,
    Terminates,
    Diverges,
}

/// The steps that state the claim's bounds of the whole program.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Conclusion {
    /// The step for the upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upper: Option<StepId>,
    /// The step for the lower bound, or for the one that a verdict rests on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower: Option<StepId>,
    /// A proof that the lower bound is at least the upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<Proof>,
    /// For an infinite cost and for divergence, a proof that the lower bound says something.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub positive: Option<Proof>,
    /// For termination, why the loops and calls end. Each may rest on those before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ending: Vec<Ending>,
    /// For a signed quantity, the parts from which its bounds follow.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub combination: Option<Combination>,
}

/// A signed quantity as (plus − minus)/(1 − rejections). Each is a position in [`Certificate::parts`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Combination {
    /// The part about what is added.
    pub plus: usize,
    /// The part about what is subtracted.
    pub minus: usize,
    /// The part about failed observations, exactly if the program has an `observe`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rejections: Option<usize>,
    /// Proofs of the rule's inequalities, in the rule's order.
    pub proofs: Vec<Proof>,
}

impl Combination {
    /// The positions of its parts.
    pub fn premises(&self) -> impl Iterator<Item = usize> {
        [self.plus, self.minus].into_iter().chain(self.rejections)
    }
}

/// Why one command ends or halts almost surely, under every adversary.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ending {
    /// The rule.
    pub rule: EndingRule,
    /// The command.
    pub place: Place,
    /// Steps, in the rule's order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub premises: Vec<StepId>,
    /// Proofs of the rule's inequalities, in the rule's order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub proofs: Vec<Proof>,
}

/// The rules for termination, named as in the specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum EndingRule {
    /// It makes finitely many rounds and calls on average.
    FiniteCost,
    /// A call whose callee's body ends.
    Body,
    /// A loop with a supermartingale, below each value of which it stays for a finite time.
    Variant,
    /// A command without `<>`, whose chance of ending is bounded from below as near to 1 as is wanted.
    Return,
}

/// A cost expression that may also name shared terms, locals and draws.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term(pub String);

/// A position in [`Certificate::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StepId(pub usize);

/// A supporting invariant: `fact ≥ 0` whenever a run is at one of `points`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Support {
    /// The term that is never negative there.
    pub fact: Term,
    /// Where it holds.
    pub points: Vec<Point>,
    /// One proof for each edge into those points that does not simply carry the fact along.
    pub proofs: Vec<Proof>,
}

/// A judgement about a procedure's body, which calls may use, recursive ones too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Summary {
    /// The step that proves it.
    pub step: StepId,
    /// For an upper bound, proofs that the step's `post` and `pre` are not negative.
    pub proofs: Vec<Proof>,
}

/// One use of a rule. It concludes `et_mode[place](post) ≤ pre`, or `≥` on the lower side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The rule.
    pub rule: Rule,
    /// The command.
    pub place: Place,
    /// Whether ticks count.
    pub mode: Mode,
    /// Which way the bound goes.
    #[serde(default, skip_serializing_if = "Side::is_upper")]
    pub side: Side,
    /// The expectation after the command.
    pub post: Term,
    /// The bound before the command.
    pub pre: Term,
    /// The factor of `frame`, the context of `concave`, the witness of `uniform`, or the measure of `recursion` or `rounds`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub operand: Option<Term>,
    /// For `integral`, the summands of a spline that bounds `post`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pieces: Vec<Piece>,
    /// For `call` and `recursion`, a position in [`Certificate::summaries`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summary: Option<usize>,
    /// Earlier steps, in the rule's order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub premises: Vec<StepId>,
    /// Proofs of the rule's inequalities, in the rule's order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub proofs: Vec<Proof>,
}

/// Σₖ coefficientₖ·(x − cut)ᵏ where the drawn x is at the cut or on one side of it, and 0 on the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Piece {
    /// It has no `$k`.
    pub cut: Term,
    /// Whether the side is that of the greater values.
    pub above: bool,
    /// From that of the 0th power on.
    pub coefficients: Vec<Term>,
}

/// The proof rules, named as in the specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    /// `skip`.
    Skip,
    /// `halt`.
    Halt,
    /// `tick(e)`.
    Tick,
    /// `assume(ψ)`.
    Assume,
    /// `x := e`.
    Assign,
    /// A draw with constant parameters, value by value.
    Draw,
    /// A uniform draw, by telescoping.
    Uniform,
    /// A continuous draw, by integrating a spline.
    Integral,
    /// Commands in a row.
    Sequence,
    /// A conditional.
    If,
    /// A probabilistic choice.
    Random,
    /// A demonic choice.
    Demonic,
    /// A loop, by an invariant.
    Loop,
    /// A call, by a summary.
    Call,
    /// Monotonicity.
    Weaken,
    /// The trivial bound 0.
    Zero,
    /// The command's own cost, apart from what follows it.
    Split,
    /// Jensen's inequality.
    Concave,
    /// A factor that the command leaves alone.
    Frame,
    /// A coin whose probability reads the store.
    Coin,
    /// The bound for a sum, from those for its two summands.
    Add,
    /// A call from below, by induction on a measure.
    Recursion,
    /// Any command, by tables of the states at its loops.
    Table,
    /// A tail, from the moments among the parts.
    Markov,
    /// A loop from below, by induction on its rounds.
    Rounds,
}

/// Whether the transformer counts ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// ect: ticks count.
    Cost,
    /// evt: ticks are ignored.
    Value,
}

/// The direction of a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// The truth is at most the bound.
    #[default]
    Upper,
    /// The truth is at least the bound.
    Lower,
}

impl Side {
    fn is_upper(&self) -> bool {
        *self == Side::Upper
    }
}

/// A proof of `goal ≥ 0`: a tree, flattened in prefix order so that depth costs no JSON nesting.
/// The first proof of a `table` step is instead the list of its ranges and tables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof(pub Vec<ProofNode>);

/// A node of a [`Proof`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum ProofNode {
    /// Two subtrees follow: the case `term ≥ 0`, then the case `term < 0`.
    Split(Term),
    /// Two subtrees follow: a proof of `term ≥ 0`, then a proof of the goal that may use it.
    Lemma(Term),
    /// A leaf: in this case the goal is identically the sum of these products.
    Sum(Vec<Product>),
    /// A leaf: these products sum to a negative constant, so the case is empty.
    Absurd(Vec<Product>),
    /// One subtree follows for each term of the law's conditions, then a proof of the goal that may use its conclusions.
    Law {
        /// The law.
        name: Law,
        /// What its letters stand for.
        arguments: Vec<Term>,
    },
    /// One subtree follows: a proof of the goal with an atom replaced by a term that is known to equal it.
    Replace {
        /// The atom.
        atom: Term,
        /// The term.
        by: Term,
    },
    /// For `table`: the values that a variable may have before the command.
    Range {
        /// The variable's name.
        variable: String,
        /// The least.
        low: i64,
        /// The greatest.
        high: i64,
    },
    /// For `table`: the states at the head of one loop.
    Table {
        /// The loop.
        place: Place,
        /// The names of the variables that tell its states apart.
        variables: Vec<String>,
        /// The states.
        rows: Vec<Row>,
    },
}

/// One state of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    /// The value of each of the table's variables. A row with none stands for all the states that have no other.
    pub at: Vec<i64>,
    /// The bound from this state on.
    pub value: Term,
    /// Exactly in a lower step: a bound on the sum of `value` over all the states that are still to come.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Term>,
}

/// A multiplier times known facts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    /// The multiplier: evidently non-negative, unless one of the facts is known to be 0.
    pub weight: Term,
    /// Terms known to be non-negative in this case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub facts: Vec<Term>,
}

impl Certificate {
    /// Whether its claim rests on moments, by the rule `markov`.
    pub fn rests_on_moments(&self) -> bool {
        self.steps.first().is_some_and(|step| step.rule == Rule::Markov)
    }
}
