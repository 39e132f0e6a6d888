//! One query in SMT-LIB's integer arithmetic. It declares and defines just what it uses.

use crate::algebra::{Factor, Guarded, Key, Names, Poly};
use crate::present::formula::Flattener;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::collections::{BTreeSet, HashMap};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};
use tickproof_checker::Inequality;

pub struct Query<'a> {
    /// Reads the audit's expressions.
    names: &'a Names,
    flattener: &'a mut Flattener,
    variables: BTreeSet<Variable>,
    defined: HashMap<Key, String>,
    definitions: Vec<String>,
    assertions: Vec<String>,
    hints: Vec<String>,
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

impl<'a> Query<'a> {
    pub fn new(names: &'a Names, flattener: &'a mut Flattener) -> Self {
        let (variables, defined, definitions, assertions, hints) = Default::default();
        Query { names, flattener, variables, defined, definitions, assertions, hints }
    }

    /// Asserts that the inequality's conditions hold and that it fails.
    pub fn violate(&mut self, Inequality { facts, given, low, high, .. }: &Inequality) {
        let zero = Expr::integer(0);
        self.assertions = facts.iter().map(|fact| self.comparison(fact, Comparison::AtLeast, &zero)).collect();
        let rest = [self.condition(given), self.comparison(low, Comparison::Greater, high)];
        self.assertions.extend(rest.into_iter().filter(|assertion| assertion != "true"));
    }

    /// Adds the sign rule for the product of these factors, which are in order.
    pub fn hint(&mut self, factors: &[Poly]) {
        let product = factors.iter().fold(Poly::one(), |product, factor| &product * factor);
        let [product] = self.scaled([product]);
        let factors: Vec<_> = factors.chunk_by(Poly::eq).flat_map(|equal| self.scaled([equal[0].clone()])).collect();
        let each = |relation| factors.iter().map(move |factor| format!("({relation} {factor} 0)"));
        let (all_signed, any_zero) = (applied("and", "true", each(">=")), applied("or", "false", each("=")));
        self.hints.push(format!("(let ((p {product})) (and (=> {all_signed} (>= p 0)) (=> {any_zero} (= p 0))))"));
    }

    pub fn text(self) -> String {
        let asserted = |formulas: Vec<String>| formulas.into_iter().map(|formula| format!("(assert {formula})"));
        let mut lines = vec!["(push 1)".to_string()];
        lines.extend(self.variables.iter().map(|variable| format!("(declare-const {} Int)", symbol(variable))));
        lines.extend(self.definitions.into_iter().chain(asserted(self.assertions)));
        if !self.hints.is_empty() {
            lines.push(
                "; Hints that are true of any integers: the sign of a product p, from its factors' signs.".into(),
            );
        }
        lines.extend(asserted(self.hints).chain(["(check-sat)".into(), "(pop 1)".into()]));
        lines.join("\n")
    }

    fn condition(&mut self, test: &Condition) -> String {
        match test {
            Condition::Constant(value) => value.to_string(),
            Condition::Compare(left, operator, right) => self.comparison(left, *operator, right),
            Condition::Not(inner) => format!("(not {})", self.condition(inner)),
            Condition::And(parts) => applied("and", "true", parts.iter().map(|part| self.condition(part))),
            Condition::Or(parts) => applied("or", "false", parts.iter().map(|part| self.condition(part))),
        }
    }

    fn comparison(&mut self, left: &Expr, comparison: Comparison, right: &Expr) -> String {
        let operator = match comparison {
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Equal => "=",
            Comparison::Unequal => "distinct",
            Comparison::AtLeast => ">=",
            Comparison::Greater => ">",
        };
        let sides = [left, right].map(|side| self.names.poly(side));
        format!("({operator} {})", self.scaled(sides).join(" "))
    }

    /// The terms times their common denominator: solvers do far better without reals.
    fn scaled<const N: usize>(&mut self, terms: [Poly; N]) -> [String; N] {
        let terms = terms.map(|term| self.flattener.flat(&term));
        let coefficients = terms.iter().flat_map(Poly::terms).map(|(_, coefficient)| coefficient.to_big_rational());
        let scale = coefficients.fold(BigInt::one(), |scale, coefficient| scale.lcm(coefficient.denom()));
        terms.map(|term| self.sum(&term, &scale))
    }

    fn sum(&mut self, term: &Poly, scale: &BigInt) -> String {
        let products = term.terms().iter().map(|(monomial, coefficient)| {
            let coefficient = integer(&(coefficient.to_big_rational() * scale).to_integer());
            let factors = monomial.iter().map(|factor| self.factor(factor));
            applied("*", "1", [coefficient].into_iter().chain(factors))
        });
        applied("+", "0", products)
    }

    fn factor(&mut self, factor: &Factor) -> String {
        match factor {
            Factor::Var(variable) => {
                let variable = self.names.name(*variable);
                self.variables.insert(variable.clone());
                symbol(variable)
            }
            Factor::Guarded(guarded) => self.guarded(guarded),
            Factor::Applied(applied) => {
                let arguments: Vec<_> = applied.arguments.iter().map(|part| self.sum(part, &BigInt::one())).collect();
                format!("({:?} {})", applied.function, arguments.join(" "))
            }
            Factor::Unknown(_) => unreachable!("a certificate has no unknowns"),
        }
    }

    /// What is inside a guarded term has integer coefficients already.
    fn guarded(&mut self, guarded: &Guarded) -> String {
        if let Some(name) = self.defined.get(&guarded.key) {
            return name.clone();
        }
        let [margin, body] = [&guarded.margin, &guarded.body].map(|part| self.sum(part, &BigInt::one()));
        let name = format!("t{}", self.definitions.len());
        self.definitions.push(format!("(define-fun {name} () Int (ite (>= {margin} 0) {body} 0))"));
        self.defined.insert(guarded.key, name.clone());
        name
    }
}
