//! A law of the certificate's table, with terms for its letters.

use crate::budget::work;
use crate::terms::{Names, Poly, Test};
use std::collections::HashMap;
use std::sync::LazyLock;
use tickproof_certificate::syntax::{Comparison, Expr};
use tickproof_certificate::{Law, LawStatement};

static STATEMENTS: LazyLock<HashMap<Law, LawStatement>> =
    LazyLock::new(|| Law::ALL.iter().map(|&law| (law, law.statement())).collect());

/// Where all its conditions are at least 0, so are its conclusions. Both are the checker's terms.
pub struct Instance {
    pub conditions: Vec<Poly>,
    pub conclusions: Vec<Poly>,
}

impl Instance {
    /// There is none if a letter for integers gets another term.
    pub fn new(law: Law, arguments: &[Poly]) -> Option<Instance> {
        let statement = &STATEMENTS[&law];
        work::spend(20);
        if arguments.iter().zip(&statement.integers).any(|(argument, &integer)| integer && !argument.is_integer()) {
            return None;
        }
        let names = Names::of_terms(arguments);
        let terms = |comparisons: &[_]| comparisons.iter().flat_map(|each| margins(&names, each)).collect();
        Some(Instance { conditions: terms(&statement.conditions), conclusions: terms(&statement.conclusions) })
    }
}

fn margins(names: &Names, (left, comparison, right): &(Expr, Comparison, Expr)) -> Vec<Poly> {
    let excess = &names.poly(left) - &names.poly(right);
    match comparison {
        Comparison::AtLeast => vec![excess],
        Comparison::AtMost => vec![-&excess],
        Comparison::Greater => vec![Test::positive(&excess).margin()],
        Comparison::Less => vec![Test::positive(&-&excess).margin()],
        Comparison::Equal => vec![excess.clone(), -&excess],
        Comparison::Unequal => unreachable!("no law has `!=`"),
    }
}
