//! Normal forms as text, for a rejection's message. No verdict depends on this file.

use super::{Atom, Id, Number, Terms};
use tickproof_certificate::syntax::Application;

/// The most characters that are shown of one term. Its whole text can be exponentially long.
const SHOWN: usize = 300;

struct Writer<'t> {
    terms: &'t Terms,
    text: String,
    length: usize,
}

impl Terms {
    pub fn display(&self, term: Id) -> String {
        let mut writer = Writer { terms: self, text: String::new(), length: 0 };
        match writer.polynomial(term) {
            Some(()) => writer.text,
            None => writer.text + "…",
        }
    }
}

/// Each method gives `None` once there is no more room.
impl Writer<'_> {
    fn write(&mut self, text: &str) -> Option<()> {
        for character in text.chars() {
            if self.length == SHOWN {
                return None;
            }
            self.text.push(character);
            self.length += 1;
        }
        Some(())
    }

    fn polynomial(&mut self, term: Id) -> Option<()> {
        if term == self.terms.zero {
            return self.write("0");
        }
        for (index, (atoms, coefficient)) in self.terms.polynomial(term).monomials().iter().enumerate() {
            self.write(match (index, coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let size = if coefficient.is_negative() { Number::ZERO.minus(coefficient) } else { coefficient.clone() };
            let mut separator = "";
            if size != Number::ONE || atoms.is_empty() {
                self.write(&size.exact().to_string())?;
                separator = "*";
            }
            for &atom in atoms {
                self.write(separator)?;
                self.atom(self.terms.atom(atom)?)?;
                separator = "*";
            }
        }
        Some(())
    }

    fn atom(&mut self, atom: &Atom) -> Option<()> {
        let pattern = match atom {
            Atom::Variable(variable) => variable.name(),
            Atom::When([test, body]) if test == body => "max(0, #)",
            Atom::When(_) => "([# >= 0]*(#))",
            Atom::Apply(Application::Quotient(_)) => "((#) div (#))",
            Atom::Apply(Application::Power(_)) => "(#)^(#)",
            Atom::Apply(Application::Reciprocal(_)) => "(1/(#))",
            Atom::Apply(Application::Harmonic(_)) => "H(#)",
            Atom::Apply(Application::Bits(_)) => "bits(#)",
            Atom::Apply(Application::Root(_)) => "isqrt(#)",
            Atom::Apply(Application::Denominator(_)) => "den(#)",
            Atom::Apply(Application::Remainder(_)) => "((#) mod (#))",
            Atom::Apply(Application::Absolute(_)) => "abs(#)",
        };
        let mut pieces = pattern.split('#');
        self.write(pieces.next()?)?;
        for (&argument, piece) in atom.arguments().iter().zip(pieces) {
            self.polynomial(argument)?;
            self.write(piece)?;
        }
        Some(())
    }
}
