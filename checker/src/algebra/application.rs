//! The normal form of applications. Nothing here cancels: x·(1/x) is 0 at 0. The rest is for the laws.

use super::graph::Node;
use super::terms::Built;
use super::{Atom, Id, Number, Terms};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use tickproof_certificate::limits::{DEGREE, bits};
use tickproof_certificate::syntax::Application;

/// A harmonic number after this one stays an atom.
const LAST_FOLDED_HARMONIC: u32 = 1_024;
/// A constant power that may be larger than this stays an atom.
const FOLDED_POWER_BITS: u64 = 16_384;

/// Whether the value is small enough to take the application's place.
fn is_small(constants: &Application<BigRational>) -> bool {
    if let Application::Harmonic(last) = constants {
        return last.ceil().to_integer() <= LAST_FOLDED_HARMONIC.into();
    }
    if let Application::Power([base, exponent]) = constants {
        return exponent.floor().to_integer().abs() * bits(base) <= FOLDED_POWER_BITS.into();
    }
    true
}

impl Terms {
    pub(super) fn apply(&mut self, application: Application<Id>) -> Built {
        let constants = application.try_map(|&argument| self.as_constant(argument).map(|c| c.exact()).ok_or(()));
        if let Some(constants) = constants.ok().filter(is_small) {
            let value = constants.value(self.budget())?;
            return self.number(value);
        }
        match application {
            Application::Remainder([dividend, divisor]) => {
                let quotient = self.apply(Application::Quotient([dividend, divisor]))?;
                let multiple = self.times(divisor, quotient)?;
                self.minus(dividend, multiple)
            }
            Application::Absolute(term) => {
                let negative = self.negative(term)?;
                self.max(term, negative)
            }
            Application::Quotient([dividend, divisor]) if divisor == self.one && self.is_integer(dividend) => {
                Ok(dividend)
            }
            Application::Reciprocal(divisor) => {
                let (scale, divisor) = self.primitive(self.polynomial(divisor).monomials())?;
                let atom = self.unfolded(Application::Reciprocal(divisor))?;
                self.sum([(Number::ONE.over(&scale), [atom])])
            }
            Application::Power([base, exponent]) => self.power(base, exponent),
            Application::Quotient(_)
            | Application::Harmonic(_)
            | Application::Bits(_)
            | Application::Root(_)
            | Application::Denominator(_) => self.unfolded(application),
        }
    }

    /// An atom is right for any application: it is only ever identified with one that has the same arguments.
    fn unfolded(&mut self, application: Application<Id>) -> Built {
        self.graph.add(Node::Atom(Atom::Apply(application)))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Built {
        let count = self.as_constant(exponent).and_then(|exponent| exponent.exact().floor().to_integer().to_isize());
        let Some(count) = count.filter(|count| count.unsigned_abs() <= DEGREE) else {
            return self.unfolded(Application::Power([base, exponent]));
        };
        let factor = if count < 0 { self.apply(Application::Reciprocal(base))? } else { base };
        self.sum([(Number::ONE, vec![factor; count.unsigned_abs()])])
    }
}
