//! Ways to write a value as the difference of two that are never negative.

use crate::analysis::job::Job;
use tickproof_algebra::terms::{Factor, Inline, Names, Naming, Poly, Q};
use tickproof_certificate::syntax::Expr;

/// The texts of two cost expressions. The value is the positive part of the first, less that of the second.
pub struct Splitting {
    pub plus: String,
    pub minus: String,
}

impl Splitting {
    /// The positive and the negative part.
    pub fn by_sign(text: &str) -> Self {
        let is_name = matches!(Expr::parse(text), Ok(Expr::Variable(_)));
        Splitting { plus: text.into(), minus: if is_name { format!("-{text}") } else { format!("-({text})") } }
    }

    /// For a polynomial, by polarisation: 4·u·v is (u + v)² − (u − v)².
    pub fn by_squares(job: &Job, value: &Expr) -> Option<Self> {
        let split = || {
            let names = Names::new(job.source.program(), [value]);
            let polynomial = Some(names.poly(value)).filter(Poly::is_plain)?;
            let square = |weight: &Q, base: &Poly| format!("{weight}*({})^2", Inline(&names).inner(base));
            let (mut plus, mut minus) = (Vec::new(), Vec::new());
            for (monomial, coefficient) in polynomial.terms() {
                let half = |first| {
                    monomial
                        .iter()
                        .skip(first)
                        .step_by(2)
                        .fold(Poly::one(), |half, factor: &Factor| &half * &factor.clone().into())
                };
                let (u, v, quarter) = (half(0), half(1), &coefficient.abs() / &Q::from(4));
                let (with, against) =
                    if coefficient.is_positive() { (&mut plus, &mut minus) } else { (&mut minus, &mut plus) };
                with.push(square(&quarter, &(&u + &v)));
                against.extend((u != v).then(|| square(&quarter, &(&u - &v))));
            }
            let [plus, minus] =
                [plus, minus].map(|squares| if squares.is_empty() { "0".into() } else { squares.join(" + ") });
            Some(Splitting { plus, minus })
        };
        job.finishing(split).ok()
    }
}
