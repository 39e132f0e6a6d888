//! The asymptotic class of a bound, read off its form.

use super::notation::{Notation, PLAIN};
use num_traits::Signed;
use tickproof_certificate::syntax::Expr;

/// O(N^degree), where N is the largest absolute value in the initial store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Growth {
    pub degree: usize,
}

/// Degrees that bound how far a value goes above and below 0; `None` if it never does. Keeping
/// them apart lets `min(⟨x⟩, 5)` be constant while `-min(x, 5)` is linear.
#[derive(Clone, Copy)]
struct Reach {
    above: Option<usize>,
    below: Option<usize>,
}

impl Reach {
    const ZERO: Reach = Reach { above: None, below: None };
    const POSITIVE: Reach = Reach { above: Some(0), below: None };

    fn of(expression: &Expr) -> Self {
        match expression {
            Expr::Number(n) => Reach { above: n.is_positive().then_some(0), below: n.is_negative().then_some(0) },
            Expr::Variable(_) | Expr::Reference(_) => Reach { above: Some(1), below: Some(1) },
            Expr::Sum(parts) => parts.iter().map(Reach::of).fold(Reach::ZERO, Reach::plus),
            Expr::Product(parts) => parts.iter().map(Reach::of).fold(Reach::POSITIVE, Reach::times),
            Expr::Power(base, exponent) => {
                std::iter::repeat_n(Reach::of(base), *exponent).fold(Reach::POSITIVE, Reach::times)
            }
            Expr::Max(a, b) => {
                let (a, b) = (Reach::of(a), Reach::of(b));
                Reach { above: a.above.max(b.above), below: a.below.min(b.below) }
            }
            Expr::Min(a, b) => {
                let (a, b) = (Reach::of(a), Reach::of(b));
                Reach { above: a.above.min(b.above), below: a.below.max(b.below) }
            }
            Expr::Bracket(_) => Reach::POSITIVE,
        }
    }

    fn plus(self, other: Self) -> Self {
        Reach { above: self.above.max(other.above), below: self.below.max(other.below) }
    }

    fn times(self, other: Self) -> Self {
        let add = |a: Option<usize>, b: Option<usize>| Some(a?.saturating_add(b?));
        Reach {
            above: add(self.above, other.above).max(add(self.below, other.below)),
            below: add(self.above, other.below).max(add(self.below, other.above)),
        }
    }
}

impl Growth {
    pub fn of(bound: &Expr) -> Self {
        Growth { degree: Reach::of(bound).above.unwrap_or(0) }
    }

    /// As in `O(n^2)`.
    pub fn class(self, notation: &Notation) -> String {
        match self.degree {
            0 => "O(1)".into(),
            1 => "O(n)".into(),
            degree => format!("O(n{}{degree}{})", notation.exponent[0], notation.exponent[1]),
        }
    }

    /// The class, and its name.
    pub fn described(self) -> String {
        let name = match self.degree {
            0 => return "O(1), constant".into(),
            1 => "linear",
            2 => "quadratic",
            3 => "cubic",
            _ => "polynomial",
        };
        format!("{}, {name} in the largest input", self.class(&PLAIN))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees_follow_signs_minima_and_powers() {
        let cases = [
            ("0", 0),
            ("10*[x > 0] + 7", 0),
            ("2*⟨x⟩", 1),
            ("min(⟨x⟩, 5)", 0),
            ("-min(x, 5)", 1),
            ("min(x, 5)^2", 2),
            ("min(⟨x⟩^2, ⟨y⟩)", 1),
            ("⟨x⟩*⟨n - x⟩ + ⟨y⟩", 2),
            ("⟨5 - x^2*⟨y⟩⟩", 3),
            ("⟨5 - ⟨y⟩⟩", 0),
            ("8*⟨n⟩^3", 3),
        ];
        for (bound, degree) in cases {
            assert_eq!(Growth::of(&Expr::parse(bound).unwrap()).degree, degree, "{bound}");
        }
    }
}
