//! The laws of 1/b: the goal and the facts are multiplied by each denominator whose sign is known.

use super::case::{Case, Progress};
use crate::budget::work;
use crate::inequality::node::Product;
use crate::terms::{Applied, Factor, Function, Poly, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// A denominator that is not 0 in the case.
struct Denominator {
    atom: Factor,
    /// Its absolute value, and the reciprocal of that.
    size: Poly,
    inverse: Poly,
    /// b·(1/b) − 1, which is known to be 0.
    zero: Poly,
}

/// Removes the reciprocals that stand outside other atoms, or gives a test to split on first.
pub fn clear_denominators(case: &mut Case) -> Option<Test> {
    let mut done = Vec::new();
    while let Some(atom) = largest_reciprocal(case, &done) {
        work::checkpoint();
        done.push(atom.clone());
        let divisor = &atom.arguments[0];
        if let Some(denominator) = Denominator::new(case, &atom) {
            denominator.clear_facts(case);
            denominator.clear_goal(case);
        } else if !case.rewrite_by(Law::ReciprocalZero, &atom.arguments, &atom, &Poly::zero()) {
            let signs = [Test::new(&-divisor), Test::new(divisor)];
            if let Progress::Split(test) = case.split_for(&atom, signs) {
                return Some(test);
            }
            case.add_law(Law::ReciprocalSign, &atom.arguments);
        }
    }
    None
}

/// The largest goes first: its factors and the reciprocals inside it then cancel or come to the top.
fn largest_reciprocal(case: &Case, done: &[Rc<Applied>]) -> Option<Rc<Applied>> {
    let forms = case.region.intervals().iter().map(|interval| &interval.form);
    let atoms = forms.chain([&case.goal]).flat_map(Poly::factors).filter_map(Factor::applied);
    let open = atoms.filter(|atom| atom.function == Function::Reciprocal && !done.contains(atom));
    open.max_by_key(|atom| (atom.arguments[0].degree(), atom.size, atom.key)).cloned()
}

impl Denominator {
    fn new(case: &mut Case, atom: &Rc<Applied>) -> Option<Denominator> {
        let (divisor, reciprocal) = (&atom.arguments[0], Poly::from(atom.clone()));
        let (size, inverse) = match case.cite(Law::Reciprocal, &atom.arguments) {
            Some(_) => (divisor.clone(), reciprocal),
            None => case.cite(Law::ReciprocalNegative, &atom.arguments).map(|_| (-divisor, -&reciprocal))?,
        };
        let zero = (&size * &inverse).shift(-1);
        Some(Denominator { atom: Factor::Applied(atom.clone()), size, inverse, zero })
    }

    /// The n without the atom and the least k for which the term equals n/sizeᵏ.
    fn numerator(&self, term: &Poly) -> (Poly, usize) {
        let powers = term.divided_by(&self.zero).1.group_by(|factor| *factor == self.atom);
        let highest = powers.keys().map(|power| power.len()).max().unwrap_or(0);
        let sign = &self.inverse.terms()[0].1;
        let parts = powers.iter().map(|(power, coefficient)| {
            let signed = if power.len() % 2 == 1 { coefficient.scale(sign) } else { coefficient.clone() };
            &signed * &self.size.power(highest - power.len())
        });
        (parts.sum(), highest)
    }

    /// `wanted`, as the product of the facts and a multiple of what is 0.
    fn products(&self, wanted: &Poly, facts: Vec<Poly>) -> Vec<Product> {
        let product = facts.iter().fold(Poly::one(), |product, fact| &product * fact);
        let weight = (wanted - &product).divided_by(&self.zero).0;
        vec![Product::of(facts), Product { weight, facts: vec![self.zero.clone()] }]
    }

    fn occurs_in(&self, term: &Poly) -> bool {
        term.factors().any(|factor| *factor == self.atom)
    }

    fn clear_goal(&self, case: &mut Case) {
        if self.occurs_in(&case.goal) {
            let (numerator, power) = self.numerator(&case.goal);
            let facts = [vec![numerator.clone()], vec![self.inverse.clone(); power]].concat();
            case.suffices(numerator, self.products(&case.goal, facts));
        }
    }

    fn clear_facts(&self, case: &mut Case) {
        let facts: Vec<Poly> = case.region.margins().into_iter().filter(|fact| self.occurs_in(fact)).collect();
        if facts.is_empty() || !case.show(&self.size) {
            return;
        }
        case.region.retain(|interval| !self.occurs_in(&interval.form));
        for fact in facts {
            let (numerator, power) = self.numerator(&fact);
            let factors = [vec![fact], vec![self.size.clone(); power]].concat();
            case.add_sum(&numerator, self.products(&numerator, factors));
        }
    }
}
