//! Tests in their standard form, and their complements. Only here is anything rounded.

use super::terms::Built;
use super::{Id, Number, Terms};

/// `term ≥ 0` restated as `form ≥ bound`. The form has coprime integer coefficients and no
/// constant. If the term is discrete, the form's values are integers, and the bound is rounded up.
#[derive(Clone)]
pub struct Threshold {
    pub form: Id,
    pub bound: Number,
}

impl Terms {
    pub(super) fn threshold(&mut self, term: Id) -> Built<Threshold> {
        if let Some(threshold) = self.thresholds.get(&term) {
            return Ok(threshold.clone());
        }
        let polynomial = self.polynomial(term);
        let (constant, rest) = match polynomial.monomials() {
            [(atoms, constant), rest @ ..] if atoms.is_empty() => (constant, rest),
            all => (&Number::ZERO, all),
        };
        let (scale, form) = self.primitive(rest)?;
        let least = Number::ZERO.minus(constant);
        let bound = if self.is_discrete(term) { least.ceiling_over(&scale) } else { least.over(&scale) };
        let threshold = Threshold { form, bound };
        self.thresholds.insert(term, threshold.clone());
        Ok(threshold)
    }

    /// A term that is at least 0 exactly where `term` is negative.
    pub fn complement(&mut self, term: Id) -> Built {
        if let Some(&complement) = self.complements.get(&term) {
            return Ok(complement);
        }
        let complement = if self.is_discrete(term) {
            let Threshold { form, bound } = self.threshold(term)?;
            self.sum([(Number::MINUS_ONE, &[form][..]), (bound.minus(&Number::ONE), &[])])?
        } else {
            let holds = self.when(term, self.one)?;
            self.negative(holds)?
        };
        self.complements.insert(term, complement);
        Ok(complement)
    }
}
