//! The evaluator and the sampler, against known values, each other, and the exact solver.

use crate::exact::{Truth, truth};
use crate::generate::{self, Generated};
use crate::settings;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use tickproof_certificate::syntax::{Program, Valuation};
use tickproof_engine::semantics::{self, Estimate, Floor, Sampling, Scheduler};
use tickproof_present::notation::state;
use tickproof_tests::query;

fn floor(program: &str, expect: Option<&str>, steps: usize) -> Floor {
    semantics::floor(&Program::parse(program).unwrap(), &query(expect), &Valuation::new(), steps)
}

fn sample(program: &str, change: impl FnOnce(&mut Sampling)) -> Estimate {
    let mut sampling = Sampling::default();
    change(&mut sampling);
    semantics::sample(&Program::parse(program).unwrap(), &query(None), &Valuation::new(), &sampling)
}

/// Programs that end within a few steps, and their expected costs.
const KNOWN: [(&str, &str); 21] = [
    ("x := -7; tick(10 + x div 2 + x mod 3 + x div 0 + 7 div -2)", "4"),
    ("n := 4; tick(H(n) + bits(n) + isqrt(n + 4) + 2^-n + abs(-n) + n/(n - 4))", "535/48"),
    ("for i := 1 to 5 { { break } [1/i] { skip }; tick(9) }; tick(i)", "1"),
    ("proc f(x) { while (true) { if (x > 2) { return x }; x += 2 } } y := f(1); tick(y + x)", "3"),
    ("if (x > 0 && unif(1, x) > 0) { skip }; tick(1); if (unif(1, x) > 0) { skip }; tick(1)", "1"),
    ("x := 3; x := bin(x, 1/x); tick(x*x)", "5/3"),
    ("{ tick(1) } [1/n] { tick(1) }", "0"),
    ("n := 4; x := {1/n: 8, 1 - 1/n: 4}; tick(x)", "5"),
    ("x := -3; tick(x); tick(x*x/2)", "9/2"),
    ("tick(1); halt; tick(1)", "1"),
    ("x := unif(1, 4); assume(x > 1); tick(4)", "3"),
    ("x := unif(0, 2); y := unif(1, x); tick(y)", "5/6"),
    ("x := bin(4, 1/3); tick(x*x)", "8/3"),
    ("x := hyper(10, 8, 5); tick(x*x)", "148/9"),
    ("x := ber(1/2) - ber(1/2); tick(x)", "1/4"),
    ("x := {1/6: 6, 0: 100, 5/6: 12}; tick(x)", "11"),
    ("while [x < 2] (true) { x := x + 1; tick(1) } tick(9)", "2"),
    ("proc f() { var a; tick(a); a := n; if (n < 3) { n := n + 1; f() } tick(a) } f()", "6"),
    ("x := 2^62; x := x*4 + 1; x := x - 2^64; tick(x)", "1"),
    ("{ tick(3) } [1/3 + 1/10^30] { skip }", "1000000000000000000000000000003/1000000000000000000000000000000"),
    ("x := unif(10^30, 10^30 + 2); tick(x - 10^30)", "1"),
];

#[test]
fn the_floor_of_a_short_program_is_its_expectation() {
    for (program, cost) in KNOWN {
        let floor = floor(program, None, 1_000);
        assert_eq!((floor.value.to_string().as_str(), floor.is_complete), (cost, true), "{program}");
    }
}

#[test]
fn the_adversary_sees_earlier_draws_but_not_later_ones() {
    let guess = "{ y := 0 } <> { y := 1 }";
    assert_eq!(floor(&format!("x := ber(1/2); {guess}"), Some("[x == y]"), 9).value.to_string(), "1");
    assert_eq!(floor(&format!("{guess}; x := ber(1/2)"), Some("[x == y]"), 9).value.to_string(), "1/2");
}

#[test]
fn only_runs_that_have_ended_have_a_final_value() {
    let program = "tick(7); { halt } [1/2] { x := -1 }; x := x + 5";
    let values = [3, 4].map(|steps| floor(program, Some("x"), steps).value.to_string());
    assert_eq!(values, ["0", "2"]);
    assert_eq!(floor(program, Some("-x"), 4).value.to_string(), "0");
}

#[test]
fn equal_states_are_merged() {
    let walk = floor("while (true) { tick(1); { x := x + 1 } [1/2] { x := x - 1 } }", None, 400);
    assert_eq!((walk.value.to_string().as_str(), walk.steps, walk.is_complete), ("100", 400, false));
}

#[test]
fn the_evaluator_stops_early_rather_than_hang() {
    for program in [
        "tick(1); x := unif(1, 10^9)",
        "tick(1); x := unif(1, 10^99)",
        "tick(1); x := 2; while (true) { x := x*x }",
        "tick(1); while (true) { x := 2*x + ber(1/2) }",
        "tick(1); while (true) { x := bin(1000, 1/10^6) }",
        "tick(1); while (true) { skip }",
        "proc f() { var a; f(); f() } tick(1); f()",
    ] {
        let floor = floor(program, None, usize::MAX);
        assert_eq!((floor.value.to_string().as_str(), floor.is_complete), ("1", false), "{program}");
    }
}

/// Holds the floors of the program as written against the exact expectation of its core commands. It
/// gives the numbers of floors that were complete, and so equal, and of those that were only below.
fn compare_with_core(generated: &Generated, queries: &[&str]) -> (usize, usize) {
    let (program, mut equal, mut below) = (Program::parse(&generated.text).unwrap(), 0, 0);
    for (store, expect) in generated.stores.iter().zip(queries.iter().cycle()) {
        let query = query(Some(expect));
        let Some(Truth::Finite(truth)) = truth(&program, &query, store) else { continue };
        let [early, late] = [10, 80].map(|steps| semantics::floor_within(&program, &query, store, steps, 200_000));
        let agrees = early.value <= late.value && late.value <= truth && (!late.is_complete || late.value == truth);
        assert!(agrees, "{expect} at {}: {late:?}, but the core gives {truth}\n{}", state(store), generated.text);
        *if late.is_complete { &mut equal } else { &mut below } += 1;
    }
    (equal, below)
}

fn summed(a: (usize, usize), b: (usize, usize)) -> (usize, usize) {
    (a.0 + b.0, a.1 + b.1)
}

#[test]
fn floors_rise_to_the_exact_expectation() {
    let compare = |generated: Generated| compare_with_core(&generated, &["", &generated.expect, r#"{"moment": 2}"#]);
    let (equal, below) = (0..80).into_par_iter().map(generate::program).map(compare).reduce(|| (0, 0), summed);
    assert!(equal > 80 && below > 10, "{equal} complete floors and {below} others");
}

#[test]
fn the_core_commands_do_what_the_text_says() {
    const EVERY_VARIABLE: &str = "abs(x + 7*y + 47*n + 331*m) + 1";
    let seeds = settings::seeds(200);
    let compare = |generated: Generated| compare_with_core(&generated, &["", EVERY_VARIABLE]);
    let (equal, below) =
        seeds.clone().into_par_iter().map(generate::short_program).map(compare).reduce(|| (0, 0), summed);
    println!("{equal} expectations are equal, and {below} further floors are below");
    assert!(equal > 2 * seeds.count(), "only {equal} complete floors");
}

#[test]
fn endless_draws_are_followed_value_by_value() {
    let waiting = floor("tick(geo(1/2))", None, 40);
    assert!(!waiting.is_complete && (1.999..2.0).contains(&waiting.value.to_f64().unwrap()));
    assert_eq!(floor("x := any(); if (x == -20) { tick(3) }", None, 10).value.to_string(), "3");
    assert_eq!(floor("tick(any(1, 10^30) - 10^30 + 1)", None, 3).value.to_string(), "1");
    assert_eq!(floor("n := 300; tick(bin(n, 1))", None, 9).value.to_string(), "300");
}

#[test]
fn moments_and_tails_count_the_runs_that_halt() {
    let program = Program::parse("for i := 1 to 10 { tick(1/10) }; { halt } [1/4] { tick(2) }").unwrap();
    for (asked, expected) in [
        (r#"{"moment": 2}"#, 7.0),
        (r#"{"tail": "1"}"#, 1.0),
        (r#"{"tail": "3"}"#, 0.75),
        (r#"{"tail": "0"}"#, 1.0),
        (r#"{"exponential": {"base": "2", "scale": 1}}"#, 6.5),
    ] {
        let (query, store) = (query(Some(asked)), Default::default());
        assert_eq!(semantics::floor(&program, &query, &store, 99).value.to_f64(), Some(expected), "{query:?}");
        let estimate = semantics::sample(&program, &query, &store, &Sampling::default());
        assert!((estimate.mean - expected).abs() <= 4.0 * estimate.standard_error, "{query:?}: {estimate:?}");
    }
}

#[test]
fn samples_agree_with_known_costs() {
    let beyond_words = ("x := unif(1, 3*2^64); if (x <= 2^64) { tick(3) }", "1");
    for (program, cost) in KNOWN.into_iter().chain([beyond_words]) {
        let cost = cost.parse::<num_rational::BigRational>().unwrap().to_f64().unwrap();
        let estimate = sample(program, |_| {});
        assert!((estimate.mean - cost).abs() <= 4.0 * estimate.standard_error, "{estimate:?} for {program}");
    }
}

#[test]
fn about_95_in_100_intervals_hold_the_mean() {
    let holds = |seed: &u64| {
        let estimate = sample("x := unif(0, 10); tick(x)", |sampling| (sampling.seed, sampling.runs) = (*seed, 200));
        (estimate.interval().0..estimate.interval().1).contains(&5.0)
    };
    assert!((925..=975).contains(&(0..1_000).filter(holds).count()));
}

#[test]
fn a_seed_fixes_the_estimate() {
    let mean =
        |seed| sample("x := unif(1, 1000000); tick(x)", |sampling| (sampling.seed, sampling.runs) = (seed, 1)).mean;
    assert_eq!([mean(0), mean(1)], [652449.0, 368190.0]);
}

#[test]
fn the_scheduler_makes_the_demonic_choices() {
    let mean = |scheduler| sample("{ tick(1) } <> { tick(3) }", |sampling| sampling.scheduler = scheduler).mean;
    assert_eq!([mean(Scheduler::Left), mean(Scheduler::Right)], [1.0, 3.0]);
    assert!((mean(Scheduler::Random) - 2.0).abs() < 0.05);
    let picked = |scheduler| sample("tick(any(2, 8))", |sampling| sampling.scheduler = scheduler).mean;
    assert_eq!([picked(Scheduler::Left), picked(Scheduler::Right), picked(Scheduler::Random).round()], [2.0, 8.0, 5.0]);
}

#[test]
fn runs_that_are_cut_off_are_counted() {
    let endless = "while (true) { tick(1) }";
    let capped = sample(endless, |sampling| (sampling.runs, sampling.step_cap) = (7, 10));
    assert_eq!((capped.mean, capped.runs, capped.capped), (5.0, 7, 7));
    assert_eq!(sample("skip; skip", |sampling| sampling.step_cap = 2).capped, 0);
    assert_eq!(sample(endless, |sampling| sampling.work_limit = 1_000).runs, 1);
    assert_eq!(sample("x := 2; while (true) { x := x*x }", |sampling| sampling.runs = 3).overflowed, 3);
}
