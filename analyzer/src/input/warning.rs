//! Remarks on a program that was read without error.

use std::fmt;

/// Of a kind of warning that may recur on every line, only this many are given.
pub const MOST_OF_A_KIND: usize = 10;

/// Something about a program that may surprise its author. Its `Display` form is the message.
/// Lines are those of the text that was read, counted from 1.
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
    /// Iterations are counted, but there is neither a loop nor a tick.
    NothingToCount,
    /// A name looks like another, or holds an invisible letter, as this sentence says.
    MisleadingName(String),
    /// The `//` comment on this line reads as the rest of an expression.
    DivisionComment(usize),
    /// This procedure is never called.
    NeverCalled(String),
    /// Of several `.imp` procedures none is `start`, so this one was taken for the entry.
    GuessedEntry(String),
    /// No store satisfies the assumptions that were given apart from the program.
    ImpossibleAssumptions,
    /// No run passes the assumption or assertion on this line.
    NeverPassed(usize),
    /// The range of the draw on this line is always empty.
    EmptyRange(usize),
    /// The probability on this line is never between 0 and 1.
    NoProbability(usize),
    /// The tick on this line is never positive.
    NeverPositive(usize),
    /// The ranges of a `.pgcl` file are assumed, as this condition.
    RangesAssumed(String),
    /// kipro2 and cegispro2 may disagree on a subtraction on this line.
    DisputedSubtraction(usize),
    /// The step of the cost variable on this line may be negative, which Absynth refunds.
    Refund(usize),
    /// `z` is read on this line after a tick, which Absynth adds to `z`.
    CounterRead(usize),
    /// Absynth exchanges the operands of the subtraction from a draw on this line.
    SubtractionFromDraw(usize),
    /// A called `.imp` procedure may read its local before setting it.
    UnsetLocal {
        /// The procedure.
        procedure: String,
        /// The local.
        name: String,
    },
    /// A called `.imp` procedure shares an undeclared name with other calls.
    SharedUndeclared {
        /// The procedure.
        procedure: String,
        /// The name.
        name: String,
    },
    /// A `.pgcl` file asks this question, which is answered unless another is asked.
    DefaultQuery(String),
    /// The query on this line of a `.pgcl` file is not answered.
    SkippedQuery(usize),
    /// Nothing tells the dialect of a `.koat` file, so the bare draw on this line is taken to be added.
    GuessedDraws(usize),
    /// KoAT's dialects differ on a cost.
    DisputedCost {
        /// The line of the first such cost.
        line: usize,
        /// Whether it is read as the old dialect does.
        counts_one: bool,
    },
    /// A rule of a `.koat` file has a variable that is no argument of its source.
    Temporary {
        /// The line of the first such rule.
        line: usize,
        /// The variable.
        name: String,
        /// An argument with nearly that name.
        resembles: Option<String>,
    },
    /// An input has a name that `.pw` does not allow, and so has another in the translation and in the bound.
    Respelt {
        /// Its name in the original.
        from: String,
        /// Its name from now on.
        to: String,
    },
    /// No rule leaves this location, at which runs start.
    NoFirstRule(String),
    /// No rule that a run can take has a cost.
    FreeRules,
    /// The rule on this line never applies, as a draw's parameters make no sense.
    SenselessDraw(usize),
    /// The cost of the rule on this line may be negative.
    NegativeCost(usize),
}

impl Warning {
    /// Whether it concerns only the cost, and so is of no interest when a final value is asked for.
    pub fn is_about_cost(&self) -> bool {
        use Warning::*;
        matches!(
            self,
            NoCost { .. }
                | UncountedCost(_)
                | NothingToCount
                | NeverPositive(_)
                | Refund(_)
                | DisputedCost { .. }
                | FreeRules
                | NegativeCost(_)
        )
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
            Warning::NothingToCount => {
                write!(f, "the program has no loop to count and no `tick`, so its expected cost is 0")
            }
            Warning::MisleadingName(note) => f.write_str(note),
            Warning::DivisionComment(line) => write!(
                f,
                "line {line}: `//` starts a comment, so the rest of this expression is ignored; \
                 floor division is `div` in .pw, and `#` makes a comment plain"
            ),
            Warning::NeverCalled(name) => {
                write!(
                    f,
                    "the procedure `{name}` is never called, so the result says nothing of it; `{name}()` calls it"
                )
            }
            Warning::GuessedEntry(name) => write!(
                f,
                "no procedure is called `start`, so the first, `{name}`, is taken for the entry; \
                 name the entry `start`"
            ),
            Warning::ImpossibleAssumptions => {
                write!(f, "no store satisfies --assume, so every bound holds and says nothing")
            }
            Warning::NeverPassed(line) => {
                write!(f, "line {line}: no run passes this assumption, so the result says nothing of what follows it")
            }
            Warning::EmptyRange(line) => write!(
                f,
                "line {line}: the range of this draw is empty, so every run halts here; the lower end comes first"
            ),
            Warning::NoProbability(line) => {
                write!(f, "line {line}: this probability is never between 0 and 1, so every run halts here")
            }
            Warning::NeverPositive(line) => write!(f, "line {line}: this cost is never positive, so it pays nothing"),
            Warning::RangesAssumed(ranges) => {
                write!(f, "a declared range restricts nothing in .pgcl, but this result assumes the ranges: {ranges}")
            }
            Warning::DisputedSubtraction(line) => write!(
                f,
                "line {line}: a subtraction may go below 0; it stops at 0 here and in kipro2, but not in cegispro2"
            ),
            Warning::Refund(line) => write!(
                f,
                "line {line}: this step may lower the cost variable; that pays 0 here, but is a refund in Absynth"
            ),
            Warning::CounterRead(line) => write!(
                f,
                "line {line}: `z` is read after a `tick`; a tick adds to `z` in the Absynth of 2018, but not here"
            ),
            Warning::SubtractionFromDraw(line) => write!(
                f,
                "line {line}: Absynth exchanges the operands where a draw is on the left of `-`; \
                 here they are read as written"
            ),
            Warning::UnsetLocal { procedure, name } => write!(
                f,
                "`{procedure}` may read its local `{name}` before setting it; \
                 it starts at 0 here, but is arbitrary at each call in Absynth"
            ),
            Warning::SharedUndeclared { procedure, name } => write!(
                f,
                "`{procedure}` does not declare `{name}`; it is shared with its callers here, \
                 but is a local in Absynth; declare it with `var`"
            ),
            Warning::DefaultQuery(value) => write!(
                f,
                "the file's query asks for the expected final value of `{value}`; \
                 that is the question unless an option asks another, as `--moment 1` does for the cost"
            ),
            Warning::SkippedQuery(line) => write!(
                f,
                "line {line}: this query is not answered; only the first `?Ex[…]` or `?Pr[condition]` is, \
                 and --expect asks others"
            ),
            Warning::GuessedDraws(line) => write!(
                f,
                "line {line}: this bare draw is taken to be added to the argument, as in KoAT's old dialect, \
                 but the new one assigns it; say which with `--koat-draws add` or `--koat-draws assign`"
            ),
            Warning::DisputedCost { line, counts_one } => write!(
                f,
                "line {line}: KoAT's old dialect counts 1 for a cost of this form, and the new one what is written; \
                 it is read as in the {} one, and `-{{p}}>` leaves no doubt",
                if *counts_one { "old" } else { "new" }
            ),
            Warning::Temporary { line, name, resembles } => {
                write!(f, "line {line}: `{name}` is no argument of this rule's source, so the adversary picks it")?;
                resembles.iter().try_for_each(|argument| write!(f, "; did you mean `{argument}`?"))
            }
            Warning::Respelt { from, to } => write!(f, "`{from}` is called `{to}` here, as .pw has no such name"),
            Warning::NoFirstRule(start) => write!(f, "no rule leaves the start location `{start}`"),
            Warning::FreeRules => write!(f, "no rule that a run can take has a cost, so the expected cost is 0"),
            Warning::SenselessDraw(line) => {
                write!(f, "line {line}: the parameters of a draw make no sense, so this rule never applies")
            }
            Warning::NegativeCost(line) => write!(
                f,
                "line {line}: this cost may be negative; that pays 0 here, but KoAT bounds its absolute value"
            ),
        }
    }
}
