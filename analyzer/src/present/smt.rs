//! The checked inequalities as SMT-LIB queries, for a second opinion.
//!
//! The queries are the checker's own goals, unsimplified, and carry nothing of their proofs.

use super::evidence::Evidence;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};
use tickproof_checker::{Audit, Inequality};

const HEADER: &str = "\
; The inequalities of a Tickproof certificate, one query each.
; A query asks for integers that violate its inequality, so every answer should be unsat.
";

pub fn script(evidence: &Evidence) -> String {
    let audit = evidence.audit();
    let queries = (1..).zip(&audit.inequalities).map(|(number, inequality)| {
        format!("\n; {number}. {}: {}\n{}", inequality.site, inequality.obligation, query(audit, inequality))
    });
    [HEADER.to_string()].into_iter().chain(queries).collect()
}

/// A query that stands alone: it declares and defines just what it uses.
fn query(audit: &Audit, Inequality { facts, given, low, high, .. }: &Inequality) -> String {
    let (mut variables, mut shared) = (BTreeSet::new(), BTreeSet::new());
    let mut pending: Vec<&Expr> = facts.iter().chain(given.operands()).chain([low, high]).collect();
    while let Some(expression) = pending.pop() {
        expression.walk(&mut |part| match part {
            Expr::Variable(variable) => drop(variables.insert(variable.clone())),
            Expr::Reference(index) if shared.insert(*index) => pending.push(&audit.guarded[*index]),
            _ => {}
        });
    }
    let mut lines = vec!["(set-logic QF_NIA)".to_string()];
    lines.extend(variables.iter().map(|variable| format!("(declare-const {} Int)", symbol(variable))));
    // The checker keeps the bodies of guarded terms integral, so their denominator is 1.
    lines.extend(shared.iter().map(|k| format!("(define-fun t{k} () Int {})", fraction(&audit.guarded[*k]).numerator)));
    let facts = facts.iter().map(|fact| comparison(fact, Comparison::AtLeast, &Expr::integer(0)));
    let assertions = facts.chain([condition(given), comparison(low, Comparison::Greater, high)]);
    lines.extend(assertions.filter(|assertion| assertion != "true").map(|assertion| format!("(assert {assertion})")));
    lines.join("\n") + "\n(check-sat)\n(reset)\n"
}

/// Quoting alone is not enough: `|div|` is the built-in `div`. The prefix keeps names apart.
fn symbol(variable: &Variable) -> String {
    let safe = |c: char| match c {
        '_' | '.' | '@' | '0'..='9' | 'a'..='z' | 'A'..='Z' => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    format!("|v:{}|", variable.name().chars().map(safe).collect::<String>())
}

fn integer(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.abs()) } else { value.to_string() }
}

fn applied(operator: &str, neutral: &str, operands: impl IntoIterator<Item = String>) -> String {
    let mut operands: Vec<_> = operands.into_iter().filter(|operand| operand != neutral).collect();
    match operands.len() {
        0 => neutral.into(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

/// An integer term over a positive constant: solvers do far better without reals.
struct Fraction {
    numerator: String,
    denominator: BigInt,
}

fn whole(numerator: String) -> Fraction {
    Fraction { numerator, denominator: BigInt::one() }
}

/// The numerators over a common denominator.
fn aligned<'e>(parts: impl IntoIterator<Item = &'e Expr>) -> (Vec<String>, BigInt) {
    let parts: Vec<_> = parts.into_iter().map(fraction).collect();
    let common = parts.iter().fold(BigInt::one(), |common, part| common.lcm(&part.denominator));
    let scaled = |part: Fraction| applied("*", "1", [integer(&(&common / part.denominator)), part.numerator]);
    (parts.into_iter().map(scaled).collect(), common)
}

fn fraction(expression: &Expr) -> Fraction {
    match expression {
        Expr::Number(number) => Fraction { numerator: integer(number.numer()), denominator: number.denom().clone() },
        Expr::Variable(variable) => whole(symbol(variable)),
        Expr::Reference(index) => whole(format!("t{index}")),
        Expr::Sum(parts) => {
            let (parts, denominator) = aligned(parts);
            Fraction { numerator: applied("+", "0", parts), denominator }
        }
        Expr::Product(parts) => product(parts),
        Expr::Power(base, exponent) => {
            let Fraction { numerator, denominator } = fraction(base);
            let power = applied("*", "1", vec!["base".to_string(); *exponent]);
            let denominator = num_traits::pow(denominator, *exponent);
            Fraction { numerator: format!("(let ((base {numerator})) {power})"), denominator }
        }
        Expr::Max(a, b) | Expr::Min(a, b) => {
            let (sides, denominator) = aligned([&**a, b]);
            let prefers = if matches!(expression, Expr::Max(..)) { ">=" } else { "<=" };
            let numerator = format!("(let ((a {}) (b {})) (ite ({prefers} a b) a b))", sides[0], sides[1]);
            Fraction { numerator, denominator }
        }
        Expr::Bracket(_) => product(std::slice::from_ref(expression)),
    }
}

/// A leading bracket is a choice, and no multiplication: linear goals stay linear.
fn product(factors: &[Expr]) -> Fraction {
    if let [Expr::Bracket(test), rest @ ..] = factors {
        let Fraction { numerator, denominator } = product(rest);
        return Fraction { numerator: format!("(ite {} {numerator} 0)", condition(test)), denominator };
    }
    let factors: Vec<_> = factors.iter().map(fraction).collect();
    let denominator = factors.iter().map(|factor| &factor.denominator).product();
    Fraction { numerator: applied("*", "1", factors.into_iter().map(|factor| factor.numerator)), denominator }
}

fn comparison(left: &Expr, comparison: Comparison, right: &Expr) -> String {
    let operator = match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "=",
        Comparison::Unequal => "distinct",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    };
    format!("({operator} {})", aligned([left, right]).0.join(" "))
}

fn condition(test: &Condition) -> String {
    match test {
        Condition::Constant(value) => value.to_string(),
        Condition::Compare(left, operator, right) => comparison(left, *operator, right),
        Condition::Not(inner) => format!("(not {})", condition(inner)),
        Condition::And(parts) => applied("and", "true", parts.iter().map(condition)),
        Condition::Or(parts) => applied("or", "false", parts.iter().map(condition)),
    }
}
