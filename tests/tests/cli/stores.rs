//! Concrete questions: values at stores, quantiles and tails.

use crate::with_program;
use serde_json::Value;

const RESEND: &str = "while (n > 0) { tick(1); n -= ber(3/4) }";

fn number(text: &Value) -> f64 {
    let text = text.as_str().expect("a number in a string");
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
}

/// The first of the values, which the checker must give too.
#[track_caller]
fn value(text: &str, options: &str, at: &str) -> Value {
    let sandbox = with_program(text);
    let found = sandbox.run(&format!("tickproof analyze p.pw --json -o c.json {options} --at '{at}'")).exits(0).json();
    let checked = sandbox.run(&format!("tickproof-check c.json --json --at '{at}'")).exits(0).json();
    for side in ["upper", "lower"] {
        assert_eq!(found[0]["values"][0][side], checked[0]["values"][0][side]);
    }
    for command in ["explain", "report", "export latex", "export smt", "export coq"] {
        sandbox.succeed(&format!("tickproof {command} c.json"));
    }
    found[0]["values"][0].clone()
}

#[track_caller]
fn assert_enclosed(text: &str, options: &str, at: &str, truth: f64) {
    let value = value(text, &format!("--lower {options}"), at);
    let (lower, upper) = (number(&value["lower"]), number(&value["upper"]));
    assert!(
        lower <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= upper && upper - lower < 1e-6 * truth,
        "{value}"
    );
}

#[test]
fn a_store_gets_a_better_value_than_the_formula() {
    let race = "a := 0; b := 0; while (a < n && b < n) { tick(1); { a += 1 } [1/2] { b += 1 } }";
    assert_enclosed(race, "", "n=3", 4.125);
    assert_enclosed(race, "--moment 2", "n=2", 6.5);
}

#[test]
fn states_are_listed_through_recursion_and_results() {
    let halving = "proc f(k) { if (k > 1) { tick(k mod 3); f(unif(1, k) div 2) } }; f(n)";
    assert_enclosed(halving, "", "n=4", 1.5);
    let tree = "proc f(k) { var a, b; if (k == 0) { return ber(1/2) }; a := f(k - 1); b := f(k - 1); return 1 - a*b }; r := f(n)";
    assert_enclosed(tree, "--expect r", "n=2", 7.0 / 16.0);
}

#[test]
fn a_thin_tail_is_covered_by_an_invariant() {
    // The chance that j is a square, summed with weights 2^-j.
    let squares = "j := 0; while (ber(1/2) == 1) { j += 1; if (isqrt(j)^2 == j) { tick(1) } }";
    assert_enclosed(squares, "", "", (1..9).map(|root| 0.5f64.powi(root * root)).sum());
}

#[test]
fn without_a_formula_the_answer_is_about_the_store() {
    let sandbox = with_program("while (x != 1) { tick(1); if (x mod 2 == 0) { x := x div 2 } else { x := 3*x + 1 } }");
    sandbox.run("tickproof analyze p.pw --at x=27 -o c.json").exits(0).says("where x = 27: expected cost ≤ 111");
    sandbox.run("tickproof-check c.json --at x=28").exits(2).says("says nothing");
}

#[test]
fn an_exact_formula_needs_no_part() {
    let sandbox = with_program(RESEND);
    sandbox.succeed("tickproof analyze p.pw -o plain.json && tickproof analyze p.pw --at n=5 --at n=900 -o at.json");
    assert_eq!(sandbox.read("plain.json"), sandbox.read("at.json"));
}

#[test]
fn a_quantile_is_the_least_and_a_tail_is_exact() {
    // One packet takes more than k tries with probability 4^-k.
    assert_eq!(value(RESEND, "--quantile 0.99", "n=1")["upper"], "4");
    assert_eq!(value(RESEND, "--quantile 15/16", "n=1")["upper"], "2");
    assert_eq!(value(RESEND, "--tail T", "n=1,T=4")["upper"], "1/64");
    assert_eq!(value("tick(unif(1, 10)/4)", "--quantile 0.5", "")["upper"], "5/4");
    let sampled = with_program(RESEND).run("tickproof simulate p.pw --quantile 0.9 --at n=1 --json").exits(0).json();
    assert_eq!(sampled[0]["values"][0]["quantile"], 2.0);
}

#[test]
fn a_quantile_needs_a_level_and_a_store() {
    let sandbox = with_program(RESEND);
    sandbox.run("tickproof analyze p.pw --quantile 0.9").exits(2).says("--at n=100");
    sandbox.run("tickproof analyze p.pw --quantile 99 --at n=1").exits(2).says("--quantile");
}
