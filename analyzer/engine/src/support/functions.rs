//! What linear facts can say of `max`, `min`, `div`, `mod`, `bits` and `isqrt`.

use tickproof_algebra::inequality::next_test;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Applied, Factor, Function, Monomial, Poly, Q, Sort, Test, Var};

/// The most guards of one expression that are split into cases, one inside the other.
const MOST_SPLITS: usize = 4;
/// Stand-ins are numbered from here, far above the variables of any program.
const FIRST_STAND_IN: u32 = 1 << 29;

/// The parts of the region on which the term has no guards, each with what the term is there. A
/// part with too many guards keeps them.
pub(super) fn cases(term: &Poly, region: &Region) -> Vec<(Poly, Region)> {
    let mut done = Vec::new();
    let mut open = vec![(region.clone(), MOST_SPLITS)];
    while let Some((region, splits)) = open.pop() {
        let term = region.resolve(term);
        match next_test(&term, &|_| true).or_else(|| term.tests().pop()).filter(|_| splits > 0) {
            Some(test) => {
                let sides = [region.meet(&test), region.meet(&test.negated())];
                open.extend(sides.into_iter().flatten().map(|side| (side, splits - 1)));
            }
            None => done.push((term, region)),
        }
    }
    done
}

/// A term made linear by a fresh variable for each monomial that is not.
pub(super) struct Linearised {
    pub term: Poly,
    /// The region, with what is known of the fresh variables.
    pub region: Region,
    monomials: Vec<Monomial>,
}

impl Linearised {
    pub fn new(term: &Poly, region: &Region) -> Linearised {
        let mut this = Linearised { term: Poly::zero(), region: region.clone(), monomials: Vec::new() };
        for applied in term.applications().into_iter().rev() {
            for fact in this.facts(&applied, &applied.clone().into()) {
                let fact = this.linear(&fact);
                this.region.assume(&Test::new(&fact));
            }
        }
        this.term = this.linear(term);
        this
    }

    /// The region without the fresh variables.
    pub fn project(&self, region: Region) -> Region {
        (0..self.monomials.len()).fold(region, |region, index| region.forget(stand_in(index)))
    }

    fn linear(&mut self, term: &Poly) -> Poly {
        let terms = term.terms().iter().map(|(monomial, coefficient)| {
            if matches!(monomial[..], [] | [Factor::Var(_)]) {
                return (monomial.clone(), coefficient.clone());
            }
            let index = self.monomials.iter().position(|known| known == monomial).unwrap_or_else(|| {
                self.monomials.push(monomial.clone());
                self.monomials.len() - 1
            });
            (Monomial::from(Factor::Var(stand_in(index))), coefficient.clone())
        });
        terms.collect()
    }

    fn knows(&mut self, margin: &Poly) -> bool {
        let margin = self.linear(margin);
        margin.as_constant().map_or_else(|| self.region.entails(&Test::new(&margin)), |value| !value.is_negative())
    }

    /// Terms that are not negative here, of an application with this `value`.
    fn facts(&mut self, applied: &Applied, value: &Poly) -> Vec<Poly> {
        let mut facts = Vec::new();
        match (applied.function, &applied.arguments[..]) {
            (Function::Quotient, [dividend, divisor]) if self.knows(&divisor.shift(-1)) => {
                let remainder = dividend - &(divisor * value);
                facts.extend([(divisor - &remainder).shift(-1), remainder.clone()]);
                if divisor.as_constant().is_none() && self.knows(dividend) {
                    facts.extend([value.clone(), dividend - value, dividend - &remainder]);
                }
            }
            (Function::Bits | Function::Root, [argument]) => {
                let is_positive = self.knows(&argument.shift(-1));
                facts.push(value - &Q::from(i64::from(is_positive)).into());
                facts.extend(self.knows(argument).then(|| argument - value));
            }
            _ => {}
        }
        facts
    }
}

fn stand_in(index: usize) -> Var {
    Var(FIRST_STAND_IN + index as u32, Sort::Integer)
}

/// Whether a fact on this term could be written in a certificate, and is likely to be of use.
pub(super) fn makes_a_fact(term: &Poly) -> bool {
    !term.has_guards()
        && term
            .applications()
            .iter()
            .all(|applied| !matches!(applied.function, Function::Denominator | Function::Reciprocal))
}
