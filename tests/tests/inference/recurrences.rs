//! The class of loops on which linear recurrences cannot fail, as `docs/architecture.md` states it. The loops are seeded.

use crate::{certified, options};
use fastrand::Rng;
use tickproof_certificate::syntax::{Expr, Query, parse_valuation};
use tickproof_engine::semantics::floor;

const NAMES: [&str; 3] = ["x", "y", "z"];

fn triangular_loop(random: &mut Rng, variables: &[&str]) -> String {
    let start: String = variables.iter().map(|name| format!("{name} := {}; ", random.u8(0..3))).collect();
    let updates = (0..variables.len()).map(|own| {
        let mut multiple = |index| if index == own && variables.len() > 1 { 1 } else { random.u8(0..4) };
        let multiples: String = (0..=own).map(|index| format!("{}*{} + ", multiple(index), variables[index])).collect();
        let draw = ["0", "ber(1/3)", "ber(9/10)", "unif(0, 2)"][random.usize(..4)];
        format!("{} := {multiples}{} + {draw}; ", variables[own], random.u8(0..2))
    });
    format!("{start}for i := 1 to n {{ {} }}", updates.collect::<String>())
}

#[test]
fn the_mean_after_a_triangular_loop_is_exact() {
    let mut random = Rng::with_seed(2);
    for _ in 0..150 {
        let variables = &NAMES[..random.usize(1..=NAMES.len())];
        let (text, asked) = (triangular_loop(&mut random, variables), variables[variables.len() - 1]);
        let result = certified(&text, &options(|o| o.expect = Some(asked.into())));
        for rounds in 0..=3 {
            let store = parse_valuation(&format!("n={rounds}")).expect("a store");
            let query = Query::Value(Expr::parse(asked).expect("a name"));
            let truth = floor(result.theorem().program(), &query, &store, 200);
            assert!(truth.is_complete);
            assert_eq!(result.theorem().upper().unwrap().value(&store), Ok(truth.value), "at n={rounds}: {text}");
        }
    }
}
