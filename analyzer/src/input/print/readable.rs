//! Parsed expressions as a person would write them: no factor 1, no summand 0, one sign to a product.

use super::lift::Lift;
use super::notation::Notation;
use crate::input::term::{Sign, Term};
use num_traits::Signed;
use tickproof_certificate::syntax::{Condition, Expr, Variable};

/// Keeps the names that a proof has for locals and draws.
struct Verbatim<'n>(&'n Notation);

impl Lift for Verbatim<'_> {
    fn variable(&self, variable: &Variable) -> Term {
        Term::name(variable.name())
    }

    fn reference(&self, index: usize) -> Term {
        Term::Name((self.0.reference)(index))
    }
}

impl Notation {
    /// A parsed expression, tidied.
    pub fn expression(&self, expression: &Expr) -> String {
        self.term(&readable(Verbatim(self).value(expression)))
    }

    /// A parsed condition, tidied.
    pub fn condition(&self, condition: &Condition) -> String {
        self.term(&readable(Verbatim(self).condition(condition)))
    }
}

/// A term of the same value, without what the parser or the algebra added to it.
pub fn readable(mut term: Term) -> Term {
    term.rewrite(&mut |part| match part {
        Term::Sum(parts) => *part = sum(std::mem::take(parts)),
        Term::Product(parts) => *part = product(std::mem::take(parts)),
        _ => {}
    });
    term
}

/// A signed term as a sign and a term that does not start with a lone minus.
fn magnitude(sign: Sign, term: Term) -> (Sign, Term) {
    let opposite = if sign == Sign::Plus { Sign::Minus } else { Sign::Plus };
    match term {
        Term::Number(number) if number.is_negative() => (opposite, Term::Number(-number)),
        Term::Sum(mut parts) if matches!(parts[..], [(Sign::Minus, _)]) => (opposite, parts.remove(0).1),
        other => (sign, other),
    }
}

fn sum(parts: Vec<(Sign, Term)>) -> Term {
    let mut summands = Vec::new();
    for (sign, part) in parts {
        match magnitude(sign, part) {
            (_, zero) if zero == Term::integer(0) => {}
            (Sign::Plus, Term::Sum(inner)) if summands.is_empty() => summands = inner,
            summand => summands.push(summand),
        }
    }
    match summands[..] {
        [] => Term::integer(0),
        [(Sign::Plus, _)] => summands.remove(0).1,
        _ => Term::Sum(summands),
    }
}

fn product(parts: Vec<Term>) -> Term {
    let mut sign = Sign::Plus;
    let mut factors = Vec::new();
    for part in parts {
        let factor;
        (sign, factor) = magnitude(sign, part);
        match factor {
            one if one == Term::integer(1) => {}
            Term::Product(inner) => factors.extend(inner),
            other => factors.push(other),
        }
    }
    let product = match factors.len() {
        0 => Term::integer(1),
        1 => factors.remove(0),
        _ => Term::Product(factors),
    };
    sum(vec![(sign, product)])
}
