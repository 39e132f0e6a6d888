//! Variables, expressions and conditions.

use super::Application;
use crate::limits::bits;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A name. The local `a` of procedure `f` is `f.a`, and a statement's k-th draw is `@k`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(Arc<str>);

impl Variable {
    /// `@result`, through which a procedure returns a value.
    pub(super) fn result() -> Self {
        Variable::new("@result")
    }

    /// The variable of this name.
    pub fn new(name: &str) -> Self {
        Variable(name.into())
    }

    /// A procedure's local.
    pub fn local(procedure: &str, name: &str) -> Self {
        Variable::new(&format!("{procedure}.{name}"))
    }

    /// An array's cell.
    pub fn cell(array: &str, index: i32) -> Self {
        Variable::new(&format!("{array}[{index}]"))
    }

    /// Whether it is an array's cell.
    pub fn is_cell(&self) -> bool {
        self.name().ends_with(']')
    }

    /// `@k`, which holds a statement's k-th draw.
    pub fn draw(number: usize) -> Self {
        Variable::new(&format!("@{number}"))
    }

    /// `@uk`, which holds a statement's k-th draw if that is continuous.
    pub(super) fn continuous_draw(number: usize) -> Self {
        Variable::new(&format!("@u{number}"))
    }

    /// The variable in which a call passes this argument.
    pub fn argument(number: usize) -> Self {
        Variable::new(&format!("@arg{number}"))
    }

    /// `@depth`, the measure of the rule `recursion`. No program reads or assigns it.
    pub fn depth() -> Self {
        Variable::new("@depth")
    }

    /// `@size`, on which the lower bound of a verdict depends.
    pub fn size() -> Self {
        Variable::new("@size")
    }

    /// `@cost`, in which a metered program counts what it has paid.
    pub fn cost() -> Self {
        Variable::new("@cost")
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0
    }

    /// Whether it is a procedure's local.
    pub fn is_local(&self) -> bool {
        self.name().contains('.')
    }

    /// Whether it is a global that the program's author wrote.
    pub fn is_input(&self) -> bool {
        !self.name().contains(['.', '@'])
    }

    /// Whether a proof adds it to the program's own variables.
    pub fn is_auxiliary(&self) -> bool {
        [Variable::cost(), Variable::depth(), Variable::size()].contains(self)
    }

    /// k, if it is `@k` or `@uk`.
    pub fn draw_number(&self) -> Option<usize> {
        self.name().strip_prefix("@u").or(self.name().strip_prefix('@'))?.parse().ok()
    }
}

impl From<Application> for Expr {
    fn from(application: Application) -> Self {
        Expr::Apply(application.into())
    }
}

/// An arithmetic or cost expression. Subtraction and division are products with constants.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    /// An exact number.
    Number(BigRational),
    /// A variable.
    Variable(Variable),
    /// A function beyond polynomials.
    Apply(Arc<Application>),
    /// `$k`: a shared term of a certificate or, in a context, the k-th placeholder.
    Reference(usize),
    /// A sum.
    Sum(Vec<Expr>),
    /// A product.
    Product(Vec<Expr>),
    /// A power.
    Power(Box<Expr>, usize),
    /// The larger of two.
    Max(Box<Expr>, Box<Expr>),
    /// The smaller of two.
    Min(Box<Expr>, Box<Expr>),
    /// 1 where the condition holds, otherwise 0.
    Bracket(Box<Condition>),
}

/// A condition on the store.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    /// `true` or `false`.
    Constant(bool),
    /// A comparison.
    Compare(Box<Expr>, Comparison, Box<Expr>),
    /// A negation.
    Not(Box<Condition>),
    /// A conjunction.
    And(Vec<Condition>),
    /// A disjunction.
    Or(Vec<Condition>),
}

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Comparison {
    /// The operator that holds exactly where this one fails.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    /// Whether `left` and `right` stand in this relation.
    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::AtLeast => left >= right,
            Self::Greater => left > right,
        }
    }
}

impl Expr {
    /// An integer constant.
    pub fn integer(value: impl Into<BigInt>) -> Self {
        Expr::Number(BigRational::from_integer(value.into()))
    }

    /// Its negative.
    pub fn negated(self) -> Self {
        if let Expr::Number(number) = self {
            Expr::Number(-number)
        } else {
            Expr::Product(vec![Expr::integer(-1), self])
        }
    }

    /// Itself plus the other.
    pub fn plus(self, other: Expr) -> Self {
        Expr::Sum(vec![self, other])
    }

    /// Itself times the other.
    pub fn times(self, other: Expr) -> Self {
        Expr::Product(vec![self, other])
    }

    /// max(0, itself).
    pub fn norm(self) -> Self {
        Expr::Max(Expr::integer(0).into(), self.into())
    }

    /// The condition that it stands in this relation to `right`.
    pub fn is(self, comparison: Comparison, right: Expr) -> Condition {
        Condition::Compare(self.into(), comparison, right.into())
    }

    /// Calls `visit` on the expression and on every expression inside it, arguments included.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Expr)) {
        visit(self);
        match self {
            Expr::Number(_) | Expr::Variable(_) | Expr::Reference(_) => {}
            Expr::Apply(application) => application.arguments().iter().for_each(|part| part.walk(visit)),
            Expr::Sum(parts) | Expr::Product(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Expr::Power(base, _) => base.walk(visit),
            Expr::Max(a, b) | Expr::Min(a, b) => [a, b].iter().for_each(|part| part.walk(visit)),
            Expr::Bracket(condition) => condition.operands().iter().for_each(|part| part.walk(visit)),
        }
    }

    /// The variables that it mentions.
    pub fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        self.walk(&mut |part| {
            if let Expr::Variable(variable) = part {
                variables.insert(variable.clone());
            }
        });
        variables
    }

    /// The applications in it, the outer ones first.
    pub fn applications(&self) -> Vec<&Application> {
        let mut applications = Vec::new();
        self.walk(&mut |part| {
            if let Expr::Apply(application) = part {
                applications.push(&**application);
            }
        });
        applications
    }

    /// About how many words a copy of it takes.
    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |part| {
            size += 1;
            if let Expr::Number(number) = part {
                size += bits(number) as usize / 64;
            }
            if let Expr::Bracket(condition) = part {
                size += condition.connectives();
            }
        });
        size
    }

    /// Whether it holds no variable, application or reference.
    pub(super) fn is_constant(&self) -> bool {
        let mut constant = true;
        self.walk(&mut |part| constant &= !matches!(part, Expr::Variable(_) | Expr::Apply(_) | Expr::Reference(_)));
        constant
    }

    /// Whether it is written as an integer, if all variables but these hold one. A reference counts as one.
    pub fn is_integer(&self, rational: &BTreeSet<Variable>) -> bool {
        let is_integer = |part: &Expr| part.is_integer(rational);
        match self {
            Expr::Number(number) => number.is_integer(),
            Expr::Variable(variable) => !rational.contains(variable) && !variable.name().starts_with("@u"),
            Expr::Apply(application) => application.is_integer(is_integer),
            Expr::Reference(_) | Expr::Bracket(_) => true,
            Expr::Sum(parts) | Expr::Product(parts) => parts.iter().all(is_integer),
            Expr::Power(base, _) => is_integer(base),
            Expr::Max(a, b) | Expr::Min(a, b) => is_integer(a) && is_integer(b),
        }
    }
}

impl Condition {
    /// About how many words a copy of it takes.
    pub(super) fn size(&self) -> usize {
        self.connectives() + self.operands().into_iter().map(Expr::size).sum::<usize>()
    }

    /// The number of its parts that are conditions, itself included.
    fn connectives(&self) -> usize {
        1 + match self {
            Condition::Constant(_) | Condition::Compare(..) => 0,
            Condition::Not(inner) => inner.connectives(),
            Condition::And(parts) | Condition::Or(parts) => parts.iter().map(Condition::connectives).sum(),
        }
    }

    /// The expressions that it compares.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Condition::Constant(_) => Vec::new(),
            Condition::Compare(left, _, right) => vec![left, right],
            Condition::Not(inner) => inner.operands(),
            Condition::And(parts) | Condition::Or(parts) => parts.iter().flat_map(Condition::operands).collect(),
        }
    }
}
