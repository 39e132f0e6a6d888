//! Parsing the finite distribution `e1 : p1 + … + en : pn`.

use super::Parser;
use crate::error::Read;
use crate::term::Term;
use crate::text::{Syntax, Token};
use crate::tree::{Block, Kind, Statement};
use num_rational::BigRational;
use num_traits::{One, Zero};
use tickproof_certificate::limits::{BITS, Limit, bits};
use tickproof_certificate::syntax::Problem;

/// Each probability, with its assignment.
type Cases = Vec<(Term, Block)>;

impl Parser<'_> {
    /// What follows `target :=`: a value, or cases.
    pub(super) fn right_side(&mut self, start: usize, target: &str) -> Read<Statement> {
        let mut cases = Cases::new();
        if self.at_group() {
            self.cases(target, &mut cases)?;
        } else {
            let first = self.assigning(start, target)?;
            if !self.cursor.eat(":") {
                return Ok(first);
            }
            cases.push((self.chance()?, vec![first]));
            if self.cursor.eat("+") {
                self.cases(target, &mut cases)?;
            }
        }
        let kind = Kind::by_chances(cases);
        if let Kind::Random(branches) = &kind {
            let mut mass = BigRational::zero();
            for (chance, _) in branches {
                mass += chance;
                if bits(&mass) > BITS {
                    return self.cursor.fail(start, Limit::Bits);
                }
            }
            if !mass.is_one() {
                return self.cursor.fail(start, Problem::Mass(mass.into()));
            }
        }
        Ok(kind.at(&self.cursor.since(start)))
    }

    fn cases(&mut self, target: &str, cases: &mut Cases) -> Read<()> {
        self.cursor.descend()?;
        loop {
            if self.at_group() {
                self.cursor.advance();
                self.cases(target, cases)?;
                self.cursor.expect(")")?;
            } else {
                let assignment = self.assigning(self.cursor.start(), target)?;
                self.cursor.expect(":")?;
                cases.push((self.chance()?, vec![assignment]));
            }
            if !self.cursor.eat("+") {
                self.cursor.ascend();
                return Ok(());
            }
        }
    }

    /// Whether cases in parentheses come next.
    fn at_group(&self) -> bool {
        let mut depth = 0;
        let mut inside = self.cursor.ahead().take_while(|token| {
            depth += i32::from(*token == Token::Symbol("(")) - i32::from(*token == Token::Symbol(")"));
            depth > 0
        });
        inside.any(|token| token == Token::Symbol(":"))
    }

    fn assigning(&mut self, start: usize, target: &str) -> Read<Statement> {
        Ok(Kind::Assign(target.into(), self.term()?).at(&self.cursor.since(start)))
    }

    fn chance(&mut self) -> Read<Term> {
        let (start, chance) = (self.cursor.start(), self.product()?);
        if chance.names().next().is_some() { Ok(chance) } else { self.probability(start, &chance).map(Term::Number) }
    }
}
