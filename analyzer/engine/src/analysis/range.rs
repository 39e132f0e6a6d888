//! The values that an expression's form allows.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use tickproof_certificate::syntax::{Application, Expr};

/// The values that an expression may take. A missing end is infinite.
#[derive(Default)]
pub struct Range {
    low: Option<BigRational>,
    pub high: Option<BigRational>,
}

impl Range {
    fn point(value: BigRational) -> Self {
        Range { low: Some(value.clone()), high: Some(value) }
    }

    pub fn of(expression: &Expr) -> Self {
        match expression {
            Expr::Number(number) => Range::point(number.clone()),
            Expr::Bracket(_) => Range { low: Some(Zero::zero()), high: Some(One::one()) },
            Expr::Sum(parts) => parts.iter().map(Range::of).fold(Range::point(Zero::zero()), Range::plus),
            Expr::Product(parts) => parts.iter().map(Range::of).fold(Range::point(One::one()), Range::times),
            Expr::Min(a, b) => Range::of(a).min(Range::of(b)),
            Expr::Max(a, b) => Range::of(a).negated().min(Range::of(b).negated()).negated(),
            Expr::Power(..) | Expr::Variable(_) | Expr::Apply(_) | Expr::Reference(_) => Range::default(),
        }
    }

    fn negated(self) -> Self {
        Range { low: self.high.map(|high| -high), high: self.low.map(|low| -low) }
    }

    fn min(self, other: Self) -> Self {
        Range { low: self.low.min(other.low), high: self.high.into_iter().chain(other.high).min() }
    }

    fn plus(self, other: Self) -> Self {
        let sum = |a: Option<BigRational>, b: Option<BigRational>| Some(a? + b?);
        Range { low: sum(self.low, other.low), high: sum(self.high, other.high) }
    }

    fn times(self, other: Self) -> Self {
        let scaled = |range: &Range, factor: &BigRational| {
            let end = |end: &Option<BigRational>| end.as_ref().map(|end| end * factor.abs());
            let range = Range { low: end(&range.low), high: end(&range.high) };
            match factor {
                _ if factor.is_zero() => Range::point(Zero::zero()),
                _ if factor.is_negative() => range.negated(),
                _ => range,
            }
        };
        let (a, b) = match (&self, &other) {
            (Range { low: Some(low), high: Some(high) }, rest) | (rest, Range { low: Some(low), high: Some(high) }) => {
                (scaled(rest, low), scaled(rest, high))
            }
            _ => return Range::default(),
        };
        Range { low: a.low.min(b.low), high: a.high.zip(b.high).map(|(a, b)| a.max(b)) }
    }
}

/// Whether its form shows that the expression is never negative.
pub fn is_evident(expression: &Expr) -> bool {
    match expression {
        Expr::Number(number) => !number.is_negative(),
        Expr::Bracket(_) => true,
        Expr::Sum(parts) | Expr::Product(parts) => parts.iter().all(is_evident),
        Expr::Power(base, exponent) => exponent.is_multiple_of(2) || is_evident(base),
        Expr::Max(a, b) => is_evident(a) || is_evident(b),
        Expr::Min(a, b) => is_evident(a) && is_evident(b),
        Expr::Apply(application) => match &**application {
            Application::Absolute(_) | Application::Harmonic(_) | Application::Bits(_) | Application::Root(_) => true,
            Application::Power([base, _]) | Application::Reciprocal(base) => is_evident(base),
            Application::Quotient(_) | Application::Remainder(_) | Application::Denominator(_) => false,
        },
        Expr::Variable(_) | Expr::Reference(_) => false,
    }
}
