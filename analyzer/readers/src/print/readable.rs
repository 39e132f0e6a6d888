//! Parsed expressions as a person would write them: no factor 1, no summand 0, one sign to a product.

use super::lift::Lift;
use super::notation::Notation;
use crate::term::{Function, Sign, Term};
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
        self.term(&self.tidied(expression))
    }

    /// The term that [`expression`](Self::expression) writes.
    pub fn tidied(&self, expression: &Expr) -> Term {
        readable(Verbatim(self).value(expression))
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
        Term::Apply(function @ (Function::Max | Function::Min), arguments) => {
            *arguments =
                std::mem::take(arguments).into_iter().flat_map(|argument| operands(*function, argument)).collect();
        }
        Term::Power(base, exponent @ 1..) => {
            if let Term::Reciprocal(divisor) = &**base {
                *part = Term::Reciprocal(Term::Power(divisor.clone(), *exponent).into());
            }
        }
        _ => {}
    });
    term
}

/// What a term adds to the arguments of `max` or `min`: its own, if it is the same function. A norm stays whole.
fn operands(function: Function, term: Term) -> Vec<Term> {
    match term {
        Term::Apply(inner, arguments) if inner == function && !arguments.contains(&Term::integer(0)) => arguments,
        other => vec![other],
    }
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
    let has_divisor = factors.iter().any(|factor| matches!(factor, Term::Reciprocal(_)));
    sum(vec![(sign, if has_divisor { fraction(factors) } else { Term::product(factors) })])
}

/// The product over one denominator. That keeps its value where a divisor is 0, as both are 0 there.
fn fraction(factors: Vec<Term>) -> Term {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factors {
        match factor {
            Term::Number(number) => {
                above.push(Term::Number(number.numer().clone().into()));
                below.insert(0, Term::Number(number.denom().clone().into()));
            }
            Term::Reciprocal(divisor) => match *divisor {
                Term::Product(divisors) => below.extend(divisors),
                divisor => below.push(divisor),
            },
            other => above.push(other),
        }
    }
    above.retain(|factor| *factor != Term::integer(1));
    below.retain(|factor| *factor != Term::integer(1));
    above.push(Term::Reciprocal(Term::product(below).into()));
    Term::product(above)
}
