//! What a run knows of the store, and the values of expressions under that knowledge.

use smallvec::SmallVec;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Names, Poly, Q, Var};
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Application, Condition, Expr, Variable};

/// For each tracked variable its value, unless that is symbolic or no longer needed.
pub type State = SmallVec<[Option<i64>; 6]>;

/// The value of an expression.
#[derive(Clone)]
pub enum Value {
    Number(Q),
    Term(Poly),
}

impl From<Poly> for Value {
    fn from(term: Poly) -> Value {
        term.as_constant().map_or(Value::Term(term), Value::Number)
    }
}

impl Value {
    pub fn into_term(self) -> Poly {
        match self {
            Value::Number(number) => number.into(),
            Value::Term(term) => term,
        }
    }
}

/// The variables that a [`State`] is about, in its order.
pub struct Tracked<'a> {
    names: &'a Names,
    pub variables: Vec<Var>,
    slots: Vec<&'a str>,
}

impl<'a> Tracked<'a> {
    pub fn new(names: &'a Names, variables: &BTreeSet<Var>) -> Self {
        let slots = variables.iter().map(|&variable| names.name(variable).name()).collect();
        Tracked { names, variables: variables.iter().copied().collect(), slots }
    }

    pub fn slot(&self, variable: &Variable) -> Option<usize> {
        self.slots.iter().position(|name| *name == variable.name())
    }

    pub fn slot_of(&self, variable: Var) -> Option<usize> {
        self.variables.binary_search(&variable).ok()
    }

    /// The state that gives these tracked variables these values, and knows nothing else.
    pub fn state(&self, variables: &[Var], values: &[i64]) -> State {
        let mut state = State::from_elem(None, self.variables.len());
        for (slot, &value) in variables.iter().filter_map(|&variable| self.slot_of(variable)).zip(values) {
            state[slot] = Some(value);
        }
        state
    }

    /// The term with the known values put in.
    pub fn put_into(&self, state: &State, term: &Poly) -> Value {
        let known = self.variables.iter().zip(state);
        let known = known.filter_map(|(&variable, &value)| Some((variable, Q::from(value?).into())));
        term.substitute_all(&known.collect::<Vec<_>>()).into()
    }

    pub fn value(&self, state: &State, expression: &Expr) -> Value {
        match self.number(state, expression) {
            Some(number) => Value::Number(number),
            None => self.put_into(state, &self.names.poly(expression)),
        }
    }

    /// 1 where the condition has the wanted value, and 0 elsewhere.
    pub fn bracket(&self, state: &State, condition: &Condition, wanted: bool) -> Value {
        match self.truth(state, condition) {
            Some(truth) => Value::Number(i64::from(truth == wanted).into()),
            None => self.put_into(state, &self.names.guard(condition, wanted, &Poly::one())),
        }
    }

    /// The quick way to a value, where each of its variables is known.
    fn number(&self, state: &State, expression: &Expr) -> Option<Q> {
        work::spend(1);
        let number = |part| self.number(state, part);
        Some(match expression {
            Expr::Number(number) => number.into(),
            Expr::Variable(variable) => state[self.slot(variable)?]?.into(),
            Expr::Apply(application) => {
                applied(&application.try_map(|argument| self.number(state, argument).ok_or(())).ok()?)?
            }
            Expr::Reference(_) => return None,
            Expr::Sum(parts) => parts.iter().try_fold(Q::ZERO, |sum, part| Some(&sum + &number(part)?))?,
            Expr::Product(parts) => parts.iter().try_fold(Q::ONE, |product, part| Some(&product * &number(part)?))?,
            Expr::Power(base, exponent) => {
                let base = number(base)?;
                (0..*exponent).fold(Q::ONE, |power, _| &power * &base)
            }
            Expr::Max(a, b) => number(a)?.max(number(b)?),
            Expr::Min(a, b) => number(a)?.min(number(b)?),
            Expr::Bracket(condition) => i64::from(self.truth(state, condition)?).into(),
        })
    }

    fn truth(&self, state: &State, condition: &Condition) -> Option<bool> {
        let truth = |part| self.truth(state, part);
        match condition {
            Condition::Constant(truth) => Some(*truth),
            Condition::Compare(left, comparison, right) => {
                Some(comparison.holds(&self.number(state, left)?, &self.number(state, right)?))
            }
            Condition::Not(inner) => Some(!truth(inner)?),
            Condition::And(parts) => parts.iter().try_fold(true, |all, part| Some(all & truth(part)?)),
            Condition::Or(parts) => parts.iter().try_fold(false, |any, part| Some(any | truth(part)?)),
        }
    }
}

fn applied(application: &Application<Q>) -> Option<Q> {
    match application {
        Application::Quotient([a, b]) if !b.is_zero() => Some((a / b).floor()),
        Application::Remainder([a, b]) if !b.is_zero() => Some(a - &(b * &(a / b).floor())),
        _ => {
            let exact = application.try_map(|argument| Ok::<_, ()>(argument.to_big_rational())).ok()?;
            let mut budget = Budget(BASE_WORK);
            let value = exact.value(&mut budget);
            work::spend((BASE_WORK - budget.0) as usize);
            Some(Q::from(&value.ok()?))
        }
    }
}
