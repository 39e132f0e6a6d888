//! The forms that LaTeX sets in two dimensions, or with a mathematician's signs.

use super::notation::{Binding, Notation};
use crate::term::{Function, Term};

impl Notation {
    /// The term and how tightly it binds, if it has such a form.
    pub(super) fn typeset(&self, term: &Term) -> Option<(String, Binding)> {
        match term {
            Term::Reciprocal(_) => Some((self.fraction(std::slice::from_ref(term))?, Binding::Power)),
            Term::Product(factors) => Some((self.fraction(factors)?, Binding::Power)),
            Term::Apply(function, arguments) => self.typeset_application(*function, arguments),
            _ => None,
        }
    }

    fn fraction(&self, factors: &[Term]) -> Option<String> {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for factor in factors {
            match factor {
                Term::Reciprocal(divisor) => below.push((**divisor).clone()),
                _ => above.push(factor.clone()),
            }
        }
        let line = |factors| self.term(&Term::product(factors));
        (!below.is_empty()).then(|| format!(r"\frac{{{}}}{{{}}}", line(above), line(below)))
    }

    fn typeset_application(&self, function: Function, arguments: &[Term]) -> Option<(String, Binding)> {
        let whole = |term| self.term(term);
        let tight = |term| self.operand(term, Binding::Power);
        Some(match (function, arguments) {
            (Function::Quotient, [a, b]) => (format!(r"\lfloor {} / {} \rfloor", tight(a), tight(b)), Binding::Atom),
            (Function::Remainder, [a, b]) => (format!(r"{} \bmod {}", tight(a), tight(b)), Binding::Quotient),
            (Function::Exponential, [base, exponent]) => {
                (format!("{}^{{{}}}", self.operand(base, Binding::Atom), whole(exponent)), Binding::Power)
            }
            (Function::Absolute, [a]) => (format!(r"\left|{}\right|", whole(a)), Binding::Atom),
            (Function::Harmonic, [n]) => (format!(r"\mathrm{{H}}_{{{}}}", whole(n)), Binding::Atom),
            (Function::Bits, [n]) => (format!(r"\lfloor \log_2 {} \rfloor + 1", tight(n)), Binding::Sum),
            (Function::Root, [n]) => (format!(r"\lfloor \sqrt{{{}}} \rfloor", whole(n)), Binding::Atom),
            _ => return None,
        })
    }
}
