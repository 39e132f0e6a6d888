//! The initial stores that a question is about.

use super::{Command, Comparison, Condition, Expr, Program, Valuation, Variable};
use crate::limits::{BASE_WORK, Budget, Limit};
use num_rational::BigRational;

/// Why a theorem has nothing to say about a store that a user names.
#[derive(Clone, Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message is its variant's documentation")]
pub enum StoreError {
    #[error("--at gives `{0}` a fraction, but only a name declared with `param` or `real` holds one")]
    Fraction(String),
    #[error("--at gives the parameter `{0}` no value: add one, as in `{0}=1/2`")]
    MissingParameter(String),
    #[error("--at names a store outside the program's assumptions; an integer that it leaves out is 0")]
    Excluded,
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Condition {
    /// That the variables have these values.
    pub fn of_values(values: &Valuation) -> Self {
        let equal = |(x, value): (&Variable, &BigRational)| {
            Expr::Variable(x.clone()).is(Comparison::Equal, Expr::Number(value.clone()))
        };
        Condition::And(values.iter().map(equal).collect())
    }
}

impl Program {
    /// The conditions of the `assume`s with which the text starts.
    pub fn assumptions(&self) -> impl Iterator<Item = &Condition> {
        self[self.main()].parts().into_iter().map_while(|place| {
            let Command::Assume(condition) = &self[place] else { return None };
            (!self.hazards.contains_key(&place) && !self.observations.contains(&place)).then_some(condition)
        })
    }

    /// The same program, after an `assume`.
    pub fn assuming(&self, condition: &Condition) -> Program {
        let (mut assuming, first) = (self.clone(), self.main());
        assuming.commands[first.0] = Command::Assume(condition.clone());
        assuming.spans[first.0] = 0..0;
        assuming.add(&self.span(first), Command::Sequence([vec![first], self[first].parts()].concat()));
        assuming
    }

    /// The store that a user names, with a 0 for each variable that it lacks and that these expressions read.
    pub fn complete<'e>(
        &'e self,
        named: &Valuation,
        read: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Valuation, StoreError> {
        if let Some(missing) = self.parameters().iter().find(|parameter| !named.contains_key(parameter)) {
            return Err(StoreError::MissingParameter(missing.name().into()));
        }
        if let Some((integer, _)) = named.iter().find(|(x, value)| !value.is_integer() && !self.rational.contains(x)) {
            return Err(StoreError::Fraction(integer.name().into()));
        }
        let mut budget = Budget(BASE_WORK);
        for assumed in self.assumptions() {
            if !assumed.evaluate(named, &mut budget)? {
                return Err(StoreError::Excluded);
            }
        }
        let zeros = read.into_iter().flat_map(Expr::variables).map(|variable| (variable, Default::default()));
        Ok(zeros.chain(named.clone()).collect())
    }
}
