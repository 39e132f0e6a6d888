//! Terms and models from text, for unit tests.

use crate::support::Model;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Names, Poly, Test};
use tickproof_certificate::syntax::{Command, Expr, Place};
use tickproof_readers::Source;

/// Test programs use no other variables, so that all terms number them alike. Procedures bring `@depth`.
const VARIABLES: &str = "n + x + y + @depth";

pub fn source(text: &str) -> Source {
    Source::from_pw(text).expect("the program parses")
}

pub fn names(source: &Source) -> Names {
    let names = Names::new(source.program(), [&Expr::parse_term(VARIABLES).expect("a sum")]);
    assert_eq!(names.count(), 5, "another variable, or a draw inside an expression");
    names
}

pub fn model(source: &Source) -> Model<'_> {
    Model::new(source.program(), names(source), &Default::default())
}

/// A term in `n`, `x` and `y`.
pub fn poly(text: &str) -> Poly {
    names(&source("skip")).poly(&Expr::parse_term(text).expect("the term parses"))
}

/// Where each of the terms is at least 0.
pub fn region(margins: &[&str]) -> Region {
    margins.iter().map(|margin| Test::new(&poly(margin))).collect()
}

/// The loop that ends first in the text.
pub fn first_loop(source: &Source) -> Place {
    let program = source.program();
    program.places().find(|&place| matches!(program[place], Command::While { .. })).expect("a loop")
}
