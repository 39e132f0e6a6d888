//! One query in SMT-LIB's arithmetic. It declares and defines just what it uses.

use crate::formula::{Flattener, Instance, Relation};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;
use tickproof_algebra::terms::{Applied, Factor, Function, Guarded, Key, Names, Poly, Q, Var};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};
use tickproof_checker::Inequality;

/// A proof's replacements can multiply the applications. Past this many, no more are derived.
const MOST_APPLICATIONS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sort {
    Int,
    Real,
}

impl Sort {
    /// Solvers do far better without reals, so those are used only where they are needed.
    fn of(is_integer: bool) -> Self {
        if is_integer { Sort::Int } else { Sort::Real }
    }

    fn number(self, value: &BigRational) -> String {
        let size = match (self, value.is_integer()) {
            (Sort::Int, _) => value.abs().to_string(),
            (Sort::Real, true) => format!("{}.0", value.abs()),
            (Sort::Real, false) => format!("(/ {}.0 {}.0)", value.numer().abs(), value.denom()),
        };
        if value.is_negative() { format!("(- {size})") } else { size }
    }
}

pub struct Query<'a> {
    /// Reads the audit's expressions.
    names: &'a Names,
    flattener: &'a mut Flattener,
    variables: BTreeMap<Variable, Sort>,
    applications: BTreeSet<Rc<Applied>>,
    defined: HashMap<Key, String>,
    definitions: Vec<String>,
    assertions: Vec<String>,
    hints: Vec<String>,
    /// What is assumed of the applications.
    laws: Vec<String>,
}

/// Quoting alone is not enough: `|div|` is the built-in `div`. The prefix keeps names apart.
fn symbol(variable: &Variable) -> String {
    let safe = |c: char| match c {
        '_' | '.' | '@' | '0'..='9' | 'a'..='z' | 'A'..='Z' => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    format!("|v:{}|", variable.name().chars().map(safe).collect::<String>())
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
        Query {
            names,
            flattener,
            variables: BTreeMap::new(),
            applications: BTreeSet::new(),
            defined: HashMap::new(),
            definitions: Vec::new(),
            assertions: Vec::new(),
            hints: Vec::new(),
            laws: Vec::new(),
        }
    }

    pub fn has_only_integers(&self) -> bool {
        self.applications.is_empty() && self.variables.values().all(|sort| *sort == Sort::Int)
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
        let [is_signed, is_zero] = [Comparison::AtLeast, Comparison::Equal].map(|sign| self.sign(&product, sign));
        let distinct = || factors.chunk_by(Poly::eq).map(|equal| &equal[0]);
        let all_signed = applied("and", "true", distinct().map(|factor| self.sign(factor, Comparison::AtLeast)));
        let any_zero = applied("or", "false", distinct().map(|factor| self.sign(factor, Comparison::Equal)));
        self.hints.push(format!("(and (=> {all_signed} {is_signed}) (=> {any_zero} {is_zero}))"));
    }

    pub fn law(&mut self, instance: &Instance) {
        let [conditions, conclusions] = [&instance.conditions, &instance.conclusions].map(|relations| {
            let each = |Relation { left, comparison, right }: &Relation| self.relation(left, *comparison, right);
            applied("and", "true", relations.iter().map(each))
        });
        self.assume(format!("(=> {conditions} {conclusions})"));
    }

    /// Adds that each application keeps its value if `atom` is replaced by an equal term. The result may be a constant.
    pub fn congruence(&mut self, atom: &Poly, by: &Poly) {
        let Some(replaced) = atom.factors().next().filter(|_| self.applications.len() < MOST_APPLICATIONS) else {
            return;
        };
        for application in self.applications.clone() {
            let before = Poly::from(application);
            let after = match replaced {
                Factor::Var(variable) => before.substitute(*variable, by),
                Factor::Applied(applied) => before.replace_applied(applied, by),
                Factor::Guarded(guarded) => before.replace_guarded(guarded.key, by),
                Factor::Unknown(_) => continue,
            };
            if after != before {
                let [equal, kept] =
                    [(atom, by), (&before, &after)].map(|(a, b)| self.relation(a, Comparison::Equal, b));
                self.assume(format!("(=> {equal} {kept})"));
            }
        }
    }

    fn assume(&mut self, law: String) {
        if !self.laws.contains(&law) {
            self.laws.push(law);
        }
    }

    pub fn text(self) -> String {
        const HINTS: &str = "; Hints that are true of any numbers: the sign of a product, from its factors' signs.";
        let asserted = |formulas: Vec<String>| formulas.into_iter().map(|formula| format!("(assert {formula})"));
        let mut lines = vec!["(push 1)".to_string()];
        lines.extend(
            self.variables.iter().map(|(variable, sort)| format!("(declare-const {} {sort:?})", symbol(variable))),
        );
        lines.extend(self.definitions.into_iter().chain(asserted(self.assertions)));
        for (comment, formulas) in [("; What is assumed of the functions.", self.laws), (HINTS, self.hints)] {
            lines.extend((!formulas.is_empty()).then(|| comment.into()));
            lines.extend(asserted(formulas));
        }
        lines.extend(["(check-sat)".into(), "(pop 1)".into()]);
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
        self.relation(&self.names.poly(left), comparison, &self.names.poly(right))
    }

    fn sign(&mut self, term: &Poly, comparison: Comparison) -> String {
        self.relation(term, comparison, &Poly::zero())
    }

    fn relation(&mut self, left: &Poly, comparison: Comparison, right: &Poly) -> String {
        let sides = [left, right].map(|side| self.flattener.flat(side));
        self.flat_relation(sides, comparison)
    }

    /// Both sides are multiplied by their common denominator, so that a discrete comparison has no reals.
    fn flat_relation(&mut self, sides: [Poly; 2], comparison: Comparison) -> String {
        let operator = match comparison {
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Equal => "=",
            Comparison::Unequal => "distinct",
            Comparison::AtLeast => ">=",
            Comparison::Greater => ">",
        };
        let coefficients = sides.iter().flat_map(Poly::terms).map(|(_, coefficient)| coefficient.to_big_rational());
        let scale = coefficients.fold(BigInt::one(), |scale, coefficient| scale.lcm(coefficient.denom()));
        let scale = Q::from(&BigRational::from(scale));
        let sort = Sort::of(sides.iter().all(Poly::is_discrete));
        let [left, right] = sides.map(|side| self.sum(&side.scale(&scale), sort));
        format!("({operator} {left} {right})")
    }

    fn sum(&mut self, term: &Poly, sort: Sort) -> String {
        let [zero, one] = [BigRational::zero(), BigRational::one()].map(|neutral| sort.number(&neutral));
        let products = term.terms().iter().map(|(monomial, coefficient)| {
            let coefficient = sort.number(&coefficient.to_big_rational());
            let factors = monomial.iter().map(|factor| self.factor(factor, sort));
            applied("*", &one, [coefficient].into_iter().chain(factors))
        });
        applied("+", &zero, products)
    }

    fn factor(&mut self, factor: &Factor, wanted: Sort) -> String {
        let sort = Sort::of(factor.is_integer());
        let text = match factor {
            Factor::Var(variable) => self.variable(*variable, sort),
            Factor::Guarded(guarded) => self.defined(guarded.key, sort, |query| query.guarded(guarded, sort)),
            Factor::Applied(applied) => self.application(applied, sort),
            Factor::Unknown(_) => unreachable!("a certificate has no unknowns"),
        };
        if sort == wanted { text } else { format!("(to_real {text})") }
    }

    fn variable(&mut self, variable: Var, sort: Sort) -> String {
        let variable = self.names.name(variable);
        self.variables.insert(variable.clone(), sort);
        symbol(variable)
    }

    /// The name of an atom, which is defined when it is first used.
    fn defined(&mut self, key: Key, sort: Sort, define: impl FnOnce(&mut Self) -> String) -> String {
        if let Some(name) = self.defined.get(&key) {
            return name.clone();
        }
        let definition = define(self);
        let name = format!("t{}", self.definitions.len());
        self.definitions.push(format!("(define-fun {name} () {sort:?} {definition})"));
        self.defined.insert(key, name.clone());
        name
    }

    fn guarded(&mut self, guarded: &Guarded, sort: Sort) -> String {
        let test = self.flat_relation([guarded.margin.clone(), Poly::zero()], Comparison::AtLeast);
        format!("(ite {test} {} {})", self.sum(&guarded.body, sort), sort.number(&BigRational::zero()))
    }

    fn application(&mut self, applied: &Rc<Applied>, sort: Sort) -> String {
        let function = match applied.function {
            Function::Quotient => "quotient",
            Function::Reciprocal => "reciprocal",
            Function::Harmonic => "harmonic",
            Function::Bits => "bits",
            Function::Root => "isqrt",
            Function::Power => "power",
            Function::Denominator => "denominator",
        };
        let name = self.defined(applied.key, sort, |query| {
            let arguments: Vec<_> = applied.arguments.iter().map(|argument| query.sum(argument, Sort::Real)).collect();
            format!("({function} {})", arguments.join(" "))
        });
        if self.applications.insert(applied.clone()) {
            if applied.evident {
                self.assume(format!("(>= {name} {})", sort.number(&BigRational::zero())));
            }
            self.values_at_constants(applied);
        }
        name
    }

    /// The checker computes an application whose argument is constant in a case where some guard fails.
    fn values_at_constants(&mut self, applied: &Rc<Applied>) {
        let (before, zero) = (Poly::from(applied.clone()), Poly::zero());
        for guarded in applied.arguments.iter().flat_map(Poly::factors).filter_map(Factor::guarded) {
            let after = before.replace_guarded(guarded.key, &zero);
            if after.as_constant().is_some() {
                let vanishes = self.relation(&Factor::Guarded(guarded.clone()).into(), Comparison::Equal, &zero);
                let value = self.relation(&before, Comparison::Equal, &after);
                self.assume(format!("(=> {vanishes} {value})"));
            }
        }
    }
}
