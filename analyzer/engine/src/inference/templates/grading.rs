//! The degrees of a template for a moment.
//!
//! With the cost c paid so far and C to come, the K-th moment has the terms cʲ·E[Cᴷ⁻ʲ] for j < K. If the
//! mean of C has degree d, that of Cᴷ⁻ʲ has degree d·(K − j). So c weighs as much as d other factors.

use super::shape::Shape;
use crate::support::{Model, Reading};
use tickproof_algebra::terms::{Factor, Monomial, Var};

#[derive(Clone, Copy)]
pub(super) struct Grading {
    counter: Var,
    order: usize,
}

impl Grading {
    /// Unless the shape has no counter.
    pub fn of(model: &Model, shape: &Shape) -> Option<Grading> {
        let meter = model.meter.as_ref().filter(|meter| shape.variables.contains(&meter.counter))?;
        let Reading::Moment(order) = meter.reading else { return None };
        Some(Grading { counter: meter.counter, order })
    }

    /// The degree of a moment whose mean is `extra` degrees above what a template of `degree` suggests.
    pub fn degree(self, degree: usize, extra: usize) -> usize {
        self.order * (degree.div_ceil(self.order) + extra)
    }

    /// Whether a template of this degree needs the monomial.
    pub fn admits(self, monomial: &Monomial, degree: usize) -> bool {
        let counters = monomial.iter().filter(|factor| **factor == Factor::Var(self.counter)).count();
        counters < self.order && monomial.len() - counters <= degree.div_ceil(self.order) * (self.order - counters)
    }
}
