//! Remarks on a program that was read without error.

use std::fmt;

/// Of a kind of warning that may recur on every line, only this many are given.
pub const MOST_OF_A_KIND: usize = 10;

/// Something about a program that may surprise its author. Its `Display` form is the message.
/// Lines are those of the text that was read, counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    /// The program never pays, so its expected cost is 0.
    NoCost {
        /// A variable that is only ever incremented, and may be meant as the cost.
        counter: Option<String>,
    },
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
    /// This procedure is never called.
    NeverCalled(String),
    /// No run passes the assumption or assertion on this line.
    NeverPassed(usize),
    /// The tick on this line is never positive.
    NeverPositive(usize),
    /// The step of the cost variable on this line may be negative, which Absynth refunds.
    Refund(usize),
    /// A `.pgcl` file asks this question, which is answered unless another is asked.
    DefaultQuery(String),
    /// The query on this line of a `.pgcl` file is not answered.
    SkippedQuery(usize),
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
    /// No rule that a run can take has a cost.
    FreeRules,
    /// The rule on this line never applies, as a draw's parameters make no sense.
    SenselessDraw(usize),
}

impl Warning {
    /// The line that it is about, if it names one.
    pub fn line(&self) -> Option<usize> {
        use Warning::*;
        match self {
            NeverPassed(line)
            | NeverPositive(line)
            | Refund(line)
            | SkippedQuery(line)
            | SenselessDraw(line)
            | Temporary { line, .. } => Some(*line),
            _ => None,
        }
    }

    /// The name of the text that it is about, if there is one.
    pub fn name(&self) -> Option<&str> {
        use Warning::*;
        match self {
            Renamed { from: name, .. }
            | Respelt { from: name, .. }
            | Undeclared(name)
            | NeverCalled(name)
            | Temporary { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether it concerns only the cost, and so is of no interest when a final value is asked for.
    pub fn is_about_cost(&self) -> bool {
        use Warning::*;
        matches!(self, NoCost { .. } | NothingToCount | NeverPositive(_) | Refund(_) | FreeRules)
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
            Warning::Renamed { from, to } => write!(f, "`{from}` is called `{to}` here, as its name is taken"),
            Warning::Undeclared(name) => write!(f, "`{name}` is not declared, and is read as a `nat`"),
            Warning::NothingToCount => {
                write!(f, "the program has no loop to count and no `tick`, so its expected cost is 0")
            }
            Warning::NeverCalled(name) => {
                write!(
                    f,
                    "the procedure `{name}` is never called, so the result says nothing of it; `{name}()` calls it"
                )
            }
            Warning::NeverPassed(line) => {
                write!(f, "line {line}: no run passes this assumption, so the result says nothing of what follows it")
            }
            Warning::NeverPositive(line) => write!(f, "line {line}: this cost is never positive, so it pays nothing"),
            Warning::Refund(line) => write!(
                f,
                "line {line}: this step may lower the cost variable; Absynth refunds that, so only an upper bound carries over"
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
            Warning::Temporary { line, name, resembles } => {
                write!(f, "line {line}: `{name}` is no argument of this rule's source, so the adversary picks it")?;
                resembles.iter().try_for_each(|argument| write!(f, "; did you mean `{argument}`?"))
            }
            Warning::Respelt { from, to } => write!(f, "`{from}` is called `{to}` here, as .pw has no such name"),
            Warning::FreeRules => write!(f, "no rule that a run can take has a cost, so the expected cost is 0"),
            Warning::SenselessDraw(line) => {
                write!(f, "line {line}: the parameters of a draw make no sense, so this rule never applies")
            }
        }
    }
}
