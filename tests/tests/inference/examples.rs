//! The bounds and certificates of `examples/`.

use crate::{certified, entries, options, outcome, read};
use std::time::Duration;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_engine::{AnalysisError, Failure, Options, Outcome, analyze};
use tickproof_readers::Source;
use tickproof_tests::in_repository;

fn rules(name: &str, options: &Options) -> Vec<Rule> {
    certified(&read(format!("examples/{name}.pw")), options).certificate().steps.iter().map(|step| step.rule).collect()
}

#[test]
fn bounds() {
    let lines = entries(&in_repository("examples")).into_iter().map(|path| {
        let (name, text) = (path.file_stem().unwrap().display(), read(&path));
        match outcome(&text, &options(|o| o.lower = true)) {
            Outcome::Certified(result) => match &result.certificate().claim {
                claim if result.theorem().is_exact() => {
                    format!("{name}: exactly {}\n", claim.bound.as_deref().unwrap())
                }
                claim => {
                    format!("{name}: from {} to {}\n", claim.lower.as_ref().unwrap(), claim.bound.as_deref().unwrap())
                }
            },
            Outcome::Infinite(result) => {
                format!(
                    "{name}: infinite where {}\n",
                    result.certificate().claim.condition.as_deref().unwrap_or("true")
                )
            }
            Outcome::Unknown(Failure::Defeated(place, _) | Failure::Unfinished(place, _)) => {
                let span = Source::from_pw(&text).unwrap().program().span(place);
                format!("{name}: none, because of `{}`\n", text[span].split(" {").next().unwrap())
            }
            other => panic!("{name}: {other:?}"),
        }
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn certificates() {
    for name in ["walk", "grow_then_drain", "branching"] {
        let json = certified(&read(format!("examples/{name}.pw")), &Options::default()).certificate().to_json();
        insta::assert_snapshot!(name, json.replace("{\"rule\"", "\n{\"rule\""));
    }
}

#[test]
fn a_size_that_feeds_a_loop_is_proved_with_the_modular_rules() {
    let modular = [Rule::Split, Rule::Concave];
    let (with, without) =
        (rules("grow_then_drain", &Options::default()), rules("grow_then_drain", &options(|o| o.monolithic = true)));
    assert!(modular.iter().all(|rule| with.contains(rule) && !without.contains(rule)), "{with:?} and {without:?}");
    assert!(rules("cubic", &Options::default()).contains(&Rule::Frame));
}

#[test]
fn asking_for_a_lower_bound_leaves_the_upper_bound_alone() {
    for name in ["walk", "accumulate", "coupons", "branching"] {
        let text = read(format!("examples/{name}.pw"));
        let [alone, both] = [false, true]
            .map(|lower| certified(&text, &options(|o| o.lower = lower)).certificate().claim.bound.clone().unwrap());
        assert_eq!(alone, both);
    }
}

#[test]
fn a_certificate_records_only_the_facts_that_it_uses() {
    let support = |text| certified(text, &Options::default()).certificate().support.len();
    assert_eq!(support("k := 7; while (x > 0) { tick(1); x := x - 1 }; y := k"), 0);
    assert!(support("assume(k >= 1); while (x > 0) { tick(1); x := x - k }") > 0);
}

#[test]
fn a_timeout_stops_the_search_only_if_it_passes() {
    let source = Source::from_pw(&read("examples/ruin.pw")).unwrap();
    let within = |timeout| analyze(&source, &options(|o| o.timeout = Some(timeout)));
    assert!(matches!(within(Duration::ZERO), Err(AnalysisError::Timeout)));
    assert!(matches!(within(Duration::MAX), Ok(Outcome::Certified(_))));
    assert!(matches!(within(Duration::from_secs(86_400)), Ok(Outcome::Certified(_))));
}

#[test]
fn a_guard_that_changes_nothing_is_not_printed() {
    let text = "assume(s >= 0); while (s > 0) { tick(1); { s := s - 2; if (s < 0) { s := 0 } } [1/4] { skip } }";
    assert_eq!(
        certified(text, &Options::default()).certificate().claim.bound.as_deref().unwrap(),
        "2*max(0, s) + 2*[s > 0]"
    );
}

#[test]
fn a_bound_of_many_cases_is_printed_with_extrema() {
    let bound = |text| certified(text, &Options::default()).certificate().claim.bound.clone().unwrap();
    let step = "{ tick(3); a := a - 1; b := b - 1; c := c - 1 }";
    let (any, all) =
        (format!("while (a > 0 || b > 0 || c > 0) {step}"), format!("while (a > 0 && b > 0 && c > 0) {step}"));
    assert_eq!(bound(&any), "3*max(0, a, b, c)");
    assert_eq!(bound(&all), "3*max(0, min(a, b, c))");
}

#[test]
fn the_norm_of_a_product_is_printed_as_products_of_norms() {
    let result = certified("k := m*n; while (k > 0) { tick(1); k := k - 1 }", &Options::default());
    assert_eq!(result.certificate().claim.bound.as_deref().unwrap(), "max(0, m)*max(0, n) + max(0, -m)*max(0, -n)");
}

#[test]
fn a_long_bound_gives_way_to_a_sum_of_norms_only_if_that_is_as_good() {
    let drifting = "go := 1; while (go != 0) { y := y + 1; { go := 0 } [1/4] { x := x + y } }";
    let result = certified(drifting, &options(|o| o.expect = Some("max(0, x)".into())));
    assert_eq!(result.certificate().claim.bound.as_deref().unwrap(), "max(0, x) + 3*max(0, y) + 12");
    let race = "while (c > 0 && (a > 0 || b > 0)) { tick(1); a := a - 1; b := b - 1; c := c - 1 }";
    let upper = certified(race, &Options::default()).theorem().upper().unwrap().clone();
    let store = parse_valuation("a=100,b=200,c=900").unwrap();
    assert_eq!(upper.value(&store).unwrap().to_string(), "200");
}
