//! Expressions in SMT-LIB's integer arithmetic. Solvers do far better without reals, so each
//! expression is an integer term over a positive constant.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};

/// Quoting alone is not enough: `|div|` is the built-in `div`. The prefix keeps names apart.
pub fn symbol(variable: &Variable) -> String {
    let safe = |c: char| match c {
        '_' | '.' | '@' | '0'..='9' | 'a'..='z' | 'A'..='Z' => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    format!("|v:{}|", variable.name().chars().map(safe).collect::<String>())
}

pub fn applied(operator: &str, neutral: &str, operands: impl IntoIterator<Item = String>) -> String {
    let mut operands: Vec<_> = operands.into_iter().filter(|operand| operand != neutral).collect();
    match operands.len() {
        0 => neutral.into(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

fn integer(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.abs()) } else { value.to_string() }
}

struct Fraction {
    numerator: String,
    denominator: BigInt,
}

/// Encodes expressions whose `$k` is the k-th of some shared terms.
pub struct Table<'e> {
    prefix: char,
    terms: &'e [Expr],
    encoded: Vec<Fraction>,
}

impl<'e> Table<'e> {
    pub fn new(prefix: char, terms: &'e [Expr]) -> Self {
        let mut table = Table { prefix, terms, encoded: Vec::new() };
        for term in terms {
            table.encoded.push(table.fraction(term));
        }
        table
    }

    /// Defines the shared terms that `roots` need, and adds the variables of them all to `variables`.
    pub fn definitions(&self, roots: impl Iterator<Item = &'e Expr>, variables: &mut BTreeSet<Variable>) -> Vec<String> {
        let (mut pending, mut needed): (Vec<_>, _) = (roots.collect(), BTreeSet::new());
        while let Some(expression) = pending.pop() {
            expression.walk(&mut |part| match part {
                Expr::Variable(variable) => drop(variables.insert(variable.clone())),
                Expr::Reference(index) if needed.insert(*index) => pending.push(&self.terms[*index]),
                _ => {}
            });
        }
        let define = |k: usize| format!("(define-fun {}{k} () Int {})", self.prefix, self.encoded[k].numerator);
        needed.into_iter().map(define).collect()
    }

    /// A positive multiple of the expression.
    pub fn numerator(&self, expression: &Expr) -> String {
        self.fraction(expression).numerator
    }

    fn fraction(&self, expression: &Expr) -> Fraction {
        let (numerator, denominator) = match expression {
            Expr::Number(number) => (integer(number.numer()), number.denom().clone()),
            Expr::Variable(variable) => (symbol(variable), BigInt::one()),
            Expr::Reference(k) => (format!("{}{k}", self.prefix), self.encoded[*k].denominator.clone()),
            Expr::Sum(parts) => {
                let (parts, denominator) = self.aligned(parts);
                (applied("+", "0", parts), denominator)
            }
            Expr::Product(parts) => return self.product(parts),
            Expr::Bracket(_) => return self.product(std::slice::from_ref(expression)),
            Expr::Power(base, exponent) => {
                let Fraction { numerator, denominator } = self.fraction(base);
                let power = applied("*", "1", vec!["a".to_string(); *exponent]);
                (format!("(let ((a {numerator})) {power})"), num_traits::pow(denominator, *exponent))
            }
            Expr::Max(a, b) | Expr::Min(a, b) => {
                let (sides, denominator) = self.aligned([&**a, b]);
                let prefers = if matches!(expression, Expr::Max(..)) { ">=" } else { "<=" };
                (format!("(let ((a {}) (b {})) (ite ({prefers} a b) a b))", sides[0], sides[1]), denominator)
            }
        };
        Fraction { numerator, denominator }
    }

    /// The numerators over a common denominator.
    fn aligned<'p>(&self, parts: impl IntoIterator<Item = &'p Expr>) -> (Vec<String>, BigInt) {
        let parts: Vec<_> = parts.into_iter().map(|part| self.fraction(part)).collect();
        let common = parts.iter().fold(BigInt::one(), |common, part| common.lcm(&part.denominator));
        let scaled = |part: Fraction| applied("*", "1", [integer(&(&common / part.denominator)), part.numerator]);
        (parts.into_iter().map(scaled).collect(), common)
    }

    /// A bracket is a choice, and no multiplication: linear goals stay linear.
    fn product(&self, factors: &[Expr]) -> Fraction {
        let (mut tests, mut numerators, mut denominator) = (Vec::new(), Vec::new(), BigInt::one());
        for factor in factors {
            if let Expr::Bracket(test) = factor {
                tests.push(self.condition(test));
            } else {
                let factor = self.fraction(factor);
                numerators.push(factor.numerator);
                denominator *= factor.denominator;
            }
        }
        let (test, product) = (applied("and", "true", tests), applied("*", "1", numerators));
        Fraction { numerator: if test == "true" { product } else { format!("(ite {test} {product} 0)") }, denominator }
    }

    pub fn comparison(&self, left: &Expr, comparison: Comparison, right: &Expr) -> String {
        let operator = match comparison {
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Equal => "=",
            Comparison::Unequal => "distinct",
            Comparison::AtLeast => ">=",
            Comparison::Greater => ">",
        };
        format!("({operator} {})", self.aligned([left, right]).0.join(" "))
    }

    pub fn condition(&self, test: &Condition) -> String {
        match test {
            Condition::Constant(value) => value.to_string(),
            Condition::Compare(left, operator, right) => self.comparison(left, *operator, right),
            Condition::Not(inner) => format!("(not {})", self.condition(inner)),
            Condition::And(parts) => applied("and", "true", parts.iter().map(|part| self.condition(part))),
            Condition::Or(parts) => applied("or", "false", parts.iter().map(|part| self.condition(part))),
        }
    }
}
