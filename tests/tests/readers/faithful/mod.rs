//! Generated programs mean the same after translation as when run directly by their dialect's rules.

mod direct;
mod generate;
mod model;
mod write;

use crate::{decided, read};
use num_rational::BigRational;
use std::collections::BTreeMap;
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::{Expr, Query, Variable};
use tickproof_engine::semantics::floor;

const PROGRAMS: u64 = 1_000;

pub fn example(dialect: Dialect, seed: u64) -> String {
    write::text(&generate::program(dialect, seed), seed)
}

fn compare(dialect: Dialect) {
    let (mut compared, mut positive, mut unfinished) = (0, 0, 0);
    for seed in 0..PROGRAMS {
        let (program, text) = (generate::program(dialect, seed), example(dialect, seed));
        let mut options = decided(dialect);
        options.cost_var = Some("z".into());

        options.count_iterations = seed % 3 == 0;
        let source = read(&text, &options);

        // Weights tell the variables apart, and the constant keeps the sum positive.
        let kept = |name: &&str| source.final_variables().contains(&Variable::new(name));
        let weights: Vec<_> = model::INPUTS.into_iter().filter(kept).zip([1, 7, 31, 101]).collect();
        let sum: String = weights.iter().map(|(name, weight)| format!(" + {weight}*{name}")).collect();
        let value = Query::Value(Expr::parse(&format!("5000{sum}")).unwrap());

        let mut random = fastrand::Rng::with_seed(seed);
        for round in 0..4 {
            let lowest = if dialect == Dialect::Imp || round == 3 { -2 } else { 0 };
            let mut draw = |name| random.i64(lowest..if name == model::FLAG { 2 } else { 4 });
            let inputs: BTreeMap<_, _> = model::INPUTS.map(|name| (name, draw(name))).into();
            let store = inputs
                .iter()
                .map(|(name, value)| (Variable::new(name), BigRational::from_integer((*value).into())))
                .collect();
            let cost = direct::Query::Cost { count_iterations: options.count_iterations };
            for (query, asked) in [(cost, &Query::Cost), (direct::Query::Value(5000, &weights), &value)] {
                let Some(expected) = direct::expectation(&program, &inputs, query) else { continue };
                let translated = floor(source.program(), asked, &store, usize::MAX);
                // The translation's own variables can multiply the states past the evaluator's limit.
                if !translated.is_complete && translated.value <= expected {
                    unfinished += 1;
                    continue;
                }
                assert_eq!(translated.value, expected, "seed {seed} at {inputs:?}\n{text}\n{}", source.text());
                compared += 1;
                positive += u64::from(expected > BigRational::default());
            }
        }
    }
    println!("{compared} expectations compared, {positive} of them positive; {unfinished} unfinished");
    assert!(unfinished < PROGRAMS / 20, "{unfinished} unfinished");
    assert!(compared > 6 * PROGRAMS && positive > 3 * PROGRAMS, "{compared} compared, {positive} positive");
}

#[test]
fn imp() {
    compare(Dialect::Imp);
}

#[test]
fn pgcl() {
    compare(Dialect::Pgcl);
}
