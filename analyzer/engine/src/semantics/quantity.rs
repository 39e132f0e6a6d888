//! What a query measures of one run.

use super::code::Code;
use super::compile::compile;
use super::formula::{Formula, Memory};
use super::functions::power;
use super::machine::{Configuration, Ticks};
use super::number::{Number, TooLarge, Work};
use tickproof_algebra::terms::bignum::{from_bigint, from_ratio};
use tickproof_certificate::syntax::{Program, Query, Valuation};

/// A program with a query.
pub struct Experiment {
    pub code: Code,
    quantity: Quantity,
}

enum Quantity {
    Cost(Ticks),
    Faults,
    Rejections,
    /// The value as it is. [`Query::Value`] takes a positive part first.
    Value(Formula),
    Moment(u64),
    Exponential {
        base: Number,
        scale: Number,
    },
    Tail(Formula),
}

/// What is measured of the runs from one store.
pub struct Measure<'e> {
    quantity: &'e Quantity,
    /// A tail's threshold, as that store gives it.
    threshold: Option<Number>,
}

impl Experiment {
    pub fn new(program: &Program, query: &Query) -> Self {
        let mut code = compile(program);
        let quantity = match query {
            Query::Cost
            | Query::Debits
            | Query::Quantile { .. }
            | Query::Infinite
            | Query::Terminates
            | Query::Diverges => Quantity::Cost(Ticks::Paid),
            Query::Credits => Quantity::Cost(Ticks::Credits),
            Query::NetCost => Quantity::Cost(Ticks::Net),
            Query::Rejections => Quantity::Rejections,
            Query::Mean(value) => Quantity::Value(code.slots.formula(value)),
            Query::Faults => Quantity::Faults,
            Query::Value(value) => Quantity::Value(code.slots.formula(&value.clone().norm())),
            Query::Moment(order) => Quantity::Moment(*order as u64),
            Query::Exponential { base, scale } => {
                Quantity::Exponential { base: from_ratio(base).into(), scale: from_bigint(scale).into() }
            }
            Query::Tail(threshold) => Quantity::Tail(code.slots.formula(threshold)),
        };
        Experiment { code, quantity }
    }

    pub fn start(&self, store: &Valuation) -> Result<(Configuration, Measure<'_>), TooLarge> {
        let initial = Configuration::initial(&self.code, store);
        let threshold = match &self.quantity {
            Quantity::Tail(threshold) => Some(threshold.value(&initial.memory, &mut 0).map_err(|_| TooLarge)?),
            _ => None,
        };
        Ok((initial, Measure { quantity: &self.quantity, threshold }))
    }
}

impl Measure<'_> {
    pub fn ticks(&self) -> Ticks {
        match self.quantity {
            Quantity::Cost(ticks) => *ticks,
            Quantity::Value(_) | Quantity::Faults | Quantity::Rejections => Ticks::Ignored,
            Quantity::Moment(_) | Quantity::Exponential { .. } | Quantity::Tail(_) => Ticks::Paid,
        }
    }

    /// Whether what a tick adds depends on the cost so far.
    pub fn needs_total(&self) -> bool {
        !matches!(self.quantity, Quantity::Cost(_) | Quantity::Faults | Quantity::Rejections | Quantity::Value(_))
    }

    pub fn is_tail(&self) -> bool {
        self.threshold.is_some()
    }

    /// Whether nothing can change for a run that has paid this much.
    pub fn is_settled(&self, total: &Number) -> bool {
        self.threshold.as_ref().is_some_and(|threshold| total >= threshold)
    }

    /// What a run that has paid this much is worth. An exponent is rounded down.
    pub fn of_total(&self, total: &Number, work: &mut Work) -> Result<Number, TooLarge> {
        match self.quantity {
            Quantity::Cost(_) | Quantity::Faults | Quantity::Rejections | Quantity::Value(_) => Ok(total.clone()),
            Quantity::Moment(order) => total.power(*order, work),
            Quantity::Exponential { base, scale } => power(base, &scale.times(total, work)?.floor(), work),
            Quantity::Tail(_) => Ok(Number::Small(self.is_settled(total).into())),
        }
    }

    /// The same in floating point, for all but a tail.
    pub fn of_rough_total(&self, total: f64) -> f64 {
        match self.quantity {
            Quantity::Moment(order) => (0..*order).map(|_| total).product(),
            Quantity::Exponential { base, scale } => base.approximate().powf(scale.approximate() * total),
            Quantity::Cost(_) | Quantity::Faults | Quantity::Rejections | Quantity::Value(_) | Quantity::Tail(_) => {
                total
            }
        }
    }

    /// What a run adds by faulting.
    pub fn of_fault(&self) -> Number {
        Number::Small(matches!(self.quantity, Quantity::Faults).into())
    }

    /// What a run adds by failing an `observe`.
    pub fn of_rejection(&self) -> Number {
        Number::Small(matches!(self.quantity, Quantity::Rejections).into())
    }

    /// What the store adds if the run ends there.
    pub fn of_final_store(&self, memory: &Memory, work: &mut Work) -> Result<Number, TooLarge> {
        match self.quantity {
            Quantity::Value(value) => value.value(memory, work).map_err(|_| TooLarge),
            _ => Ok(Number::ZERO),
        }
    }
}
