//! Moments, variances and tails, and values at parameters and at large states.

use serde_json::{Value, json};
use tickproof_certificate::Certificate;
use tickproof_tests::Sandbox;

fn answer(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    sandbox.run(&format!("tickproof analyze {arguments} --json")).exits(status).json().remove(0)
}

fn with(text: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("a.pw", text);
    sandbox
}

#[test]
fn a_second_moment_brings_a_variance_whose_mean_is_a_part() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    let found = answer(&sandbox, "walk.pw --moment 2 --lower --at x=50 -o w.json", 0);
    assert_eq!((&found["moment"], &found["expect"], &found["exact"]), (&json!(2), &json!("@moment 2"), &json!(true)));
    assert_eq!(["upper", "lower", "variance"].map(|field| &found["values"][0][field]), ["10300", "10300", "300"]);
    sandbox.succeed("tickproof-check w.json");
    let certificate = Certificate::from_json(&sandbox.read("w.json")).unwrap();
    assert_eq!(certificate.parts[0].claim.lower.as_deref(), Some("2*max(0, x)"));
}

#[test]
fn a_loop_with_few_states_has_its_moments() {
    let sandbox = with("x := 0; while (x != 2) { tick(1); x := (x + unif(1, 2)) mod 3 }");
    assert_eq!(answer(&sandbox, "a.pw --moment 3", 0)["bound"], "26");
}

#[test]
fn there_is_no_variance_that_the_certificates_would_not_support() {
    let sandbox = with("{ tick(10*ber(1/2)) } <> { tick(8) }");
    assert_eq!(answer(&sandbox, "a.pw --moment 2", 0)["variance"], Value::Null);
    let sandbox = with("tick(10*ber(1/2))");
    assert_eq!(answer(&sandbox, "a.pw --moment 2", 0)["variance"], "25");
}

#[test]
fn a_tail_falls_exponentially_and_is_never_above_one() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    let found = answer(&sandbox, "walk.pw --tail 400 --at x=50 --at x=1000 -o t.json", 0);
    let near: num_rational::BigRational = found["values"][0]["upper"].as_str().unwrap().parse().unwrap();
    assert!(near < "1/1000000000000".parse().unwrap(), "{found}");
    assert_eq!((&found["tail"], &found["values"][1]["upper"]), (&json!("400"), &json!("1")));
    sandbox.succeed("tickproof-check t.json");
}

#[test]
fn claims_on_moments_and_tails_are_proved_or_refuted() {
    let sandbox = with("tick(1/2); { tick(3/2) } [1/4] { halt }");
    for (question, verdict, status) in [
        ("--moment 2 --claim 19/16", "certified", 0),
        ("--moment 2 --claim 49/64", "refuted", 1),
        ("--tail 2 --claim 0.3", "certified", 0),
        ("--tail 2 --claim 0.2", "refuted", 1),
    ] {
        assert_eq!(answer(&sandbox, &format!("a.pw {question}"), status)["claim"], verdict, "{question}");
    }
}

#[test]
fn a_failure_is_placed_in_the_text() {
    let sandbox = with("tick(1); tick(2);\nwhile (x > 0) { tick(1) };\ntick(3)");
    assert_eq!(answer(&sandbox, "a.pw --moment 2", 1)["line"], 2);
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let sandbox = with("tick(x)");
    for (options, words) in [
        ("--moment 0", "1..=128"),
        ("--moment 2 --expect x", "cannot be used with"),
        ("--tail 3 --lower", "cannot be used with"),
        ("--tail 2*y", "no variable `y`"),
        ("--tail 'x +'", "--tail"),
    ] {
        sandbox.run(&format!("tickproof analyze a.pw {options}")).exits(2).says(words);
    }
}

#[test]
fn a_sampled_tail_of_zero_still_has_an_interval() {
    let found = with("tick(1)").run("tickproof simulate a.pw --tail 2 --runs 100 --json").exits(0).json().remove(0);
    assert_eq!(found["values"][0]["mean"], 0.0);
    assert!((0.036..0.038).contains(&found["values"][0]["interval"][1].as_f64().unwrap()));
}

#[test]
fn states_take_parameters_and_long_values_are_rounded() {
    let sandbox = with("param p; assume(p > 0); tick(H(n)/p)");
    let found = answer(&sandbox, "a.pw --at n=2,p=3/10 --at n=10^9,p=1", 0);
    assert_eq!(found["values"][0], json!({"at": {"n": 2, "p": "3/10"}, "upper": "5", "upper_decimal": 5}));
    assert_eq!((&found["values"][1]["upper"], &found["values"][1]["rounded"]), (&json!("42601/2000"), &json!(true)));
    sandbox.run("tickproof analyze a.pw --at n=1/2,p=1").exits(2).says("a fraction");
}

#[test]
fn a_moment_s_certificate_keeps_the_warnings_about_its_cost() {
    let sandbox = Sandbox::default();
    sandbox.write("refund.pw", "assume(x < 0); tick(x); tick(1)");
    sandbox.run("tickproof analyze refund.pw --moment 2 -o refund.json").exits(0).says("never positive");
    sandbox.run("tickproof check refund.json").exits(0).says("never positive");
}
