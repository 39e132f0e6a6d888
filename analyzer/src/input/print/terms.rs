//! Terms in `.pw` syntax, with the parentheses that a reader needs.

use crate::input::term::{Function, Sign, Term};
use num_traits::Signed;
use std::fmt::{Display, Formatter, Result};
use tickproof_certificate::syntax::Comparison;

/// How tightly a term holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Compare,
    Sum,
    Product,
    Power,
    Atom,
}

fn binding(term: &Term) -> Binding {
    match term {
        Term::Or(_) => Binding::Or,
        Term::And(_) => Binding::And,
        Term::Compare(..) | Term::Not(_) => Binding::Compare,
        Term::Sum(_) => Binding::Sum,
        Term::Number(number) if number.is_negative() => Binding::Sum,
        Term::Number(number) if !number.is_integer() => Binding::Product,
        Term::Product(_) | Term::Reciprocal(_) => Binding::Product,
        Term::Power(..) => Binding::Power,
        _ => Binding::Atom,
    }
}

/// A term in a position that needs at least this binding.
struct Operand<'t>(&'t Term, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if binding(self.0) < self.1 { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}

fn list(f: &mut Formatter, parts: &[Term], separator: &str, needed: Binding) -> Result {
    let separators = [""].into_iter().chain(std::iter::repeat(separator));
    separators.zip(parts).try_for_each(|(separator, part)| write!(f, "{separator}{}", Operand(part, needed)))
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    }
}

fn name(function: Function) -> &'static str {
    match function {
        Function::Uniform => "unif",
        Function::Bernoulli => "ber",
        Function::Binomial => "bin",
        Function::Hypergeometric => "hyper",
        Function::Max => "max",
        Function::Min => "min",
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Term::Number(number) => write!(f, "{number}"),
            Term::Name(name) => f.write_str(name),
            Term::Sum(parts) => parts.iter().enumerate().try_for_each(|(index, (sign, part))| {
                let sign = match (index, sign) {
                    (0, Sign::Plus) => "",
                    (0, Sign::Minus) => "-",
                    (_, Sign::Plus) => " + ",
                    (_, Sign::Minus) => " - ",
                };
                write!(f, "{sign}{}", Operand(part, Binding::Product))
            }),
            Term::Product(parts) => parts.iter().enumerate().try_for_each(|(index, part)| match (index, part) {
                (0, _) => Operand(part, Binding::Product).fmt(f),
                (_, Term::Reciprocal(divisor)) => write!(f, "/{}", Operand(divisor, Binding::Power)),
                _ => write!(f, "*{}", Operand(part, Binding::Power)),
            }),
            Term::Reciprocal(divisor) => write!(f, "1/{}", Operand(divisor, Binding::Power)),
            Term::Power(base, exponent) => write!(f, "{}^{exponent}", Operand(base, Binding::Atom)),
            Term::Apply(function, arguments) => {
                write!(f, "{}(", name(*function))?;
                list(f, arguments, ", ", Binding::Sum)?;
                f.write_str(")")
            }
            Term::Bracket(condition) => write!(f, "[{condition}]"),
            Term::Truth(value) => write!(f, "{value}"),
            // What is left of `random` stands where no condition may, and so the parser refuses it.
            Term::Arbitrary => f.write_str("true"),
            Term::Compare(left, comparison, right) => {
                write!(f, "{} {} {}", Operand(left, Binding::Sum), symbol(*comparison), Operand(right, Binding::Sum))
            }
            Term::Not(inner) => write!(f, "!{}", Operand(inner, Binding::Atom)),
            Term::And(parts) => list(f, parts, " && ", Binding::Compare),
            Term::Or(parts) => list(f, parts, " || ", Binding::Compare),
        }
    }
}
