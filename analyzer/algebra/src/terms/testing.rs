//! Terms from text, for unit tests.

use super::{Names, Poly, Test};
use crate::linear::Region;
use tickproof_certificate::syntax::{Expr, Program};

/// A term in `n`, `x` and `y`.
pub fn poly(text: &str) -> Poly {
    let program = Program::parse("tick(n + x + y)").expect("the program parses");
    Names::new(&program, []).poly(&Expr::parse(text).expect("the term parses"))
}

/// Where each of the terms is at least 0.
pub fn region(margins: &[&str]) -> Region {
    margins.iter().map(|margin| Test::new(&poly(margin))).collect()
}
