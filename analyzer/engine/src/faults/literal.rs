//! The comparisons that a run has made, as conditions on the inputs that would turn it another way.

use num_rational::BigRational;
use num_traits::Signed;
use tickproof_algebra::terms::{Function, Inline, Names, Naming, Poly, Q, Test};
use tickproof_certificate::syntax::{Comparison, Valuation};

/// A polynomial in the inputs, compared with 0.
#[derive(Clone, PartialEq)]
pub struct Literal {
    gap: Poly,
    comparison: Comparison,
}

impl Literal {
    /// The simple conditions under which a comparison of `gap` with 0 goes the other way than at `start`.
    pub fn reversals(gap: &Poly, comparison: Comparison, start: &Valuation, names: &Names) -> Vec<Literal> {
        use Comparison::*;
        let value = |poly: &Poly| {
            poly.evaluate(|variable| start.get(names.name(variable)).map_or(Q::ZERO, Q::from)).as_constant()
        };
        let Some(gap) = without_divisors(gap, &value).filter(|gap| gap.is_plain() && gap.degree() > 0) else {
            return Vec::new();
        };
        let held = value(&gap).is_some_and(|value| comparison.holds(&value, &Q::ZERO));
        let reversed = match if held { comparison.negated() } else { comparison } {
            Unequal => vec![(gap.clone(), Greater), (-&gap, Greater)],
            AtMost => vec![(-&gap, AtLeast)],
            Less => vec![(-&gap, Greater)],
            other @ (Equal | AtLeast | Greater) => vec![(gap, other)],
        };
        let rounded = |(gap, comparison): (Poly, _)| match comparison {
            Greater if gap.is_discrete() => Literal { gap: Test::positive(&gap).margin(), comparison: AtLeast },
            AtLeast => Literal { gap: Test::new(&gap).margin(), comparison },
            _ => Literal { gap, comparison },
        };
        reversed.into_iter().map(rounded).collect()
    }

    /// Whether it says all that the other does, about the same form.
    pub fn implies(&self, other: &Literal) -> bool {
        let excess = (&other.gap - &self.gap).as_constant().map(|excess| excess.to_big_rational());
        other.comparison != Comparison::Equal && excess.as_ref().is_some_and(BigRational::is_positive)
            || other.comparison == Comparison::AtLeast && other.gap == self.gap
    }

    /// As a `.pw` condition, with a variable on the left and no leading minus.
    pub fn text(&self, names: &Names) -> String {
        let (constant, terms) = self.gap.split_constant();
        let gains: Poly = terms.iter().filter(|(_, coefficient)| coefficient.is_positive()).cloned().collect();
        let [rising, falling] = match self.comparison {
            Comparison::Equal => ["==", "=="],
            Comparison::Greater => [">", "<"],
            _ => [">=", "<="],
        };
        let (left, sign, right) = match gains.is_zero() {
            true => (&Poly::from(constant.clone()) - &self.gap, falling, constant.into()),
            false => (gains.clone(), rising, &gains - &self.gap),
        };
        format!("{} {sign} {}", Inline(names).inner(&left), Inline(names).inner(&right))
    }
}

/// The term times the size of each divisor, where the divisors have the signs that `value` gives them.
fn without_divisors(term: &Poly, value: &dyn Fn(&Poly) -> Option<Q>) -> Option<Poly> {
    let mut term = term.clone();
    for applied in term.applications().iter().filter(|applied| applied.function == Function::Reciprocal) {
        let divisor = &applied.arguments[0];
        let rest = term.replace_applied(applied, &Poly::zero());
        let dividend = &term.replace_applied(applied, &Poly::one()) - &rest;
        let product = &dividend + &(&rest * divisor);
        term = if value(divisor)?.is_negative() { -&product } else { product };
    }
    Some(term)
}
