//! The abstract syntax of generated `.imp` and `.pgcl` programs.

use tickproof_certificate::Dialect;

pub type Name = &'static str;

/// The variables whose initial and final values are compared.
pub const INPUTS: [Name; 4] = ["a", FLAG, "x", "y"];
/// A `bool` in `.pgcl`.
pub const FLAG: Name = "b";
/// Counts loop iterations and calls, so that every run is short.
pub const FUEL: Name = "fuel";
/// The range of `y` in `.pgcl`, which restricts nothing.
pub const RANGE_OF_Y: (i64, i64) = (0, 2);

pub enum Value {
    Number(i64),
    Variable(Name),
    Binary(Box<Value>, char, Box<Value>),
    Indicator(Box<Test>),
}

pub enum Test {
    Compare(Value, &'static str, Value),
    Not(Box<Test>),
    And(Box<Test>, Box<Test>),
    Or(Box<Test>, Box<Test>),
    /// The `bool` variable.
    Flag,
}

pub enum Draw {
    Uniform(Value, Value),
    /// `rand(e)`.
    Below(Value),
    /// The probability, as a fraction.
    Bernoulli(i64, i64),
}

/// A test, perhaps `and random`.
pub struct Guard {
    pub test: Test,
    pub and_random: bool,
}

pub enum Statement {
    Abort,
    Break,
    Tick(Value),
    /// `z = z + e`.
    Count(Value),
    Assume(Test),
    Assign(Name, Value),
    SetFlag(Test),
    /// `x = e + draw` or `x = e - draw`.
    Drawn(Name, Value, char, Draw),
    /// Values with weights.
    Distribution(Name, Vec<(Value, i64)>),
    If(Guard, Vec<Statement>, Vec<Statement>),
    /// The branches' weights, which are not negative and not both 0.
    Weighted(Value, i64, Vec<Statement>, Vec<Statement>),
    Demonic(Vec<Statement>, Vec<Statement>),
    While(Guard, Vec<Statement>),
    Call(usize),
}

pub struct Procedure {
    pub locals: Vec<Name>,
    pub body: Vec<Statement>,
}

/// The first procedure is the entry, and the only one in `.pgcl`.
pub struct Program {
    pub dialect: Dialect,
    pub procedures: Vec<Procedure>,
}
