//! KoAT's transition systems.

mod systems;

use crate::{assert_refused, expectation, names, options, read, translation};
use std::collections::{BTreeMap, HashMap};
use systems::System;
use tickproof_certificate::Dialect::Koat;
use tickproof_certificate::syntax::{Query, parse_valuation};
use tickproof_engine::semantics::floor;
use tickproof_readers::{KoatDraws, ReadOptions, Source, Warning};

/// The rules start on line 2.
fn file(start: &str, rules: &str) -> String {
    format!("(GOAL EXPECTEDCOMPLEXITY) (STARTTERM (FUNCTIONSYMBOLS {start})) (VAR x y) (RULES\n{rules}\n)\n")
}

fn system(rules: &str) -> Source {
    read(&file("f", rules), &ReadOptions::default())
}

fn assert_translates(cases: &[(&str, &str)]) {
    for (rules, expected) in cases {
        assert_eq!(translation(&file("f", rules), &options(Koat)), *expected, "{rules}");
    }
}

#[test]
fn generated_systems_cost_what_a_direct_interpreter_says() {
    const SYSTEMS: u64 = 400;
    let (mut positive, mut unfinished, mut forms) = (0, 0, BTreeMap::new());
    for seed in 0..SYSTEMS {
        let system = System::generate(seed);
        let text = system.text();
        let source = read(&text, &options(Koat));
        for form in ["while", "break", "halt", "location", "exit", "skipped", "any(", "old_", "<>"] {
            *forms.entry(form).or_insert(0) += u64::from(source.text().contains(form));
        }
        let mut random = fastrand::Rng::with_seed(seed);
        for n in [0, 1, 3] {
            let [x, y] = [random.i64(-1..3), random.i64(-1..3)];
            let expected = system.cost(0, [x, y, n], &mut HashMap::new());
            let at = format!("x={x},y={y},n={n}");
            let translated = floor(source.program(), &Query::Cost, &parse_valuation(&at).unwrap(), 100_000);
            // The translation's own variables can multiply the states past the evaluator's limit.
            if !translated.is_complete && translated.value <= expected {
                unfinished += 1;
                continue;
            }
            assert_eq!(translated.value, expected, "seed {seed} at {at}\n{text}\n{}", source.text());
            positive += u64::from(expected > Default::default());
        }
    }
    println!("{positive} positive costs compared, {unfinished} unfinished; {forms:?}");
    assert!(unfinished < SYSTEMS / 20, "{unfinished} unfinished");
    assert!(positive > 3 * SYSTEMS / 2, "{positive} positive");
    assert!(forms.values().all(|count| *count >= 5), "{forms:?}");
}

#[test]
fn cycles_become_nested_loops() {
    assert_translates(&[
        (
            "f(x,y) -{0}> g(x,y)  g(x,y) -> h(x,x) :|: x > 0  h(x,y) -> g(x-1,y) :|: y <= 0  h(x,y) -> h(x,y-1) :|: y > 0",
            "while (x > 0) { tick(1); y := x; while (y > 0) { tick(1); y := y - 1 }; tick(1); x := x - 1 }",
        ),
        (
            "f(x) -{0}> g(x)  g(x) -> g(x-1) :|: x > 0  g(x) -{0}> h(x)  h(x) -> h(x+1) :|: x < 5",
            "while (x > 0) { { tick(1); x := x - 1 } <> { break } }; while (x < 5) { tick(1); x := x + 1 }",
        ),
    ]);
}

#[test]
fn the_adversary_chooses_among_just_the_rules_that_apply() {
    assert_translates(&[
        ("f(x) -> g(x) :|: x > 0  f(x) -{2}> g(x) :|: x <= 0", "if (x > 0) { tick(1) } else { tick(2) }"),
        ("f(x) -> g(x) :|: x > 0  f(x) -{2}> g(x)", "if (x > 0) { { tick(1) } <> { tick(2) } } else { tick(2) }"),
        ("f(x) -{t}> g(x) :|: 0 < t && t <= x", "assume(x >= 1); t := any(1, x); tick(t)"),
        ("f(x) -{t}> g(x) :|: t >= 3", "t := any(); if (t < 3) { t := 3 }; tick(t)"),
        ("f(x) -> g(t)  g(x) -> h(x) :|: x > 0  g(x) -{2}> h(x) :|: x < 1", "{ tick(2) } <> { tick(3) }"),
    ]);
}

#[test]
fn what_cannot_bear_on_the_cost_is_left_out() {
    assert_translates(&[(
        "f(x,y) -> a(x+1,t)  a(x,y) -> g(x+1,y)  g(x,y) -> g(x-1,y+x) :|: x > 0 && x < x + 1  z(x,y) -> z(x,y)",
        "tick(2); x := x + 2; while (x > 0) { tick(1); x := x - 1 }",
    )]);
    let source = system("f(x, unused) -> g(x)");
    assert_eq!(names(source.variables()), ["unused", "x"]);
    assert!(source.final_variables().is_empty());
}

#[test]
fn weights_and_draws_may_read_the_arguments() {
    let coin = system("f(k) -{0}> k^-1: g(k) :+: 1 - k^-1: h(k) :|: k > 1  g(k) -{8}> h(k)");
    assert_eq!(expectation(&coin, None, "k=4"), "2");
    let urn = system("f(k, n) -{0}> g(HYPERGEOMETRIC(10, k, n))  g(k) -{k}> h()");
    assert_eq!(expectation(&urn, None, "k=4,n=3"), "6/5");
    assert_eq!(expectation(&urn, None, "k=11,n=3"), "0");
}

#[test]
fn a_bare_draw_is_added_or_assigned_and_refused_where_the_text_fits_both() {
    let text =
        |first: &str| file("f", &format!("f(x) {first}\ng(x) -{{0}}> h(UNIFORM(2, 2))\nh(x) -> h(x - 1) :|: x > 0"));
    for (first, koat_draws, cost) in [
        ("-{0}> g(x)", Some(KoatDraws::Add), "7"),
        ("-{0}> g(x)", Some(KoatDraws::Assign), "2"),
        ("-{0}> g(x) :|: (x > 0)", None, "7"),
        ("-{0}> 1: g(x)", None, "2"),
    ] {
        let source = read(&text(first), &ReadOptions { koat_draws, ..options(Koat) });
        assert_eq!(expectation(&source, None, "x=5"), cost, "{first}");
    }
    assert_refused(&options(Koat), &[(&text("-{0}> g(x)"), "g(x) -{0}> h(UNIFORM(2, 2))", "--koat-draws add")]);
}

#[test]
fn costs_are_read_by_dialect() {
    for (rule, koat_draws, cost) in [
        ("-{x^2}> g(x)", None, "9"),
        ("-{9; 4}> g(x)", None, "4"),
        ("-5> g(x**1)", None, "5"),
        ("-{5, 6}> g(x)", Some(KoatDraws::Assign), "5"),
        ("-{5, 6}> g(x)", Some(KoatDraws::Add), "1"),
        ("-{x - 5}> g(x)", None, "2"),
    ] {
        let source = read(&file("f", &format!("f(x) {rule}")), &ReadOptions { koat_draws, ..options(Koat) });
        assert_eq!(expectation(&source, None, "x=3"), cost, "{rule}");
    }
    assert_refused(&options(Koat), &[(&file("f", "f(x) -{5, 6}> g(x)"), "f(x) -{5, 6}> g(x)", "--koat-draws")]);
}

#[test]
fn the_classical_goal_is_the_worst_case() {
    let classical = |rules| file("f", rules).replace("EXPECTED", "");
    for (rule, cost) in [("f(x) -5> g(x) :|: (x > 0)", "5"), ("f(x) -{7; 2}> g(x)", "7")] {
        assert_eq!(expectation(&read(&classical(rule), &options(Koat)), None, "x=3"), cost);
    }
    let weighted = classical("f(x) -> 0.5: g(x) :+: 0.5: h(x)");
    assert!(Source::read(&weighted, &options(Koat)).unwrap_err().to_string().contains("COMPLEXITY"));
}

#[test]
fn temporaries_and_changed_names_are_reported() {
    let message = |rules| system(rules).warnings().iter().map(Warning::to_string).collect::<String>();
    assert!(message("f(volume) -> g(volume) :|: valume > 0").ends_with("picks it; did you mean `volume`?"));
    assert!(message("f(x') -> g(x') :|: x'!=0").starts_with("`x'` is called `x_`"));
    assert!(message("f(tick) -> g(tick) :|: tick > 0").starts_with("`tick` is called `tick_`"));
    let idle = Source::read(&file("f", "g(x) -> g(x)"), &options(Koat)).unwrap_err();
    assert!(idle.to_string().contains("no rule leaves the start location `f`"));
}

#[test]
fn errors() {
    let cases = [
        ("f(x) -> 0.5: g(x) :+: [1/3]: g(x)", "0.5: g(x) :+: [1/3]: g(x)", "sum to 5/6"),
        ("f(x) -> x: g(x) :+: 0.5: g(x)", "x: g(x) :+: 0.5: g(x)", "add up to 1"),
        ("f(x) -> [3/2]: g(x)", "[3/2]", "not between"),
        ("f(x) -> [1/0]: g(x)", "[1/0]", "denominator"),
        ("f(x) -> g(x) :+: h(x)", "g(x)", "a weight"),
        ("f(x) -> g(x)  g(x, y) -> h()", "g(x, y) -> h()", "takes 1 argument, not 2"),
        ("f(x, x) -> g(x)", "f(x, x) -> g(x)", "twice"),
        ("f(x) -> g(x / 2)", "x / 2", "polynomial"),
        ("f(x) -> g(POISSON(1))", "POISSON(1)", "`UNIFORM(a, b)`"),
        ("f(x) -> g(GEOMETRIC(0.0))", "GEOMETRIC(0.0)", "above 0"),
        ("f(x) -> g(x, UNIFORM(0, 1))", "f(x) -> g(x, UNIFORM(0, 1))", "--koat-draws assign"),
        ("f(x) -> g(x) :|: x", "x", "comparisons"),
        ("f(x) -{-1}> g(x)", "-1", "negative"),
        ("f(x) -> Com_2(g(x), g(1))  g(x) -> h(x)", "g(1)", "not supported"),
    ];
    for (rules, culprit, words) in cases {
        assert_refused(&options(Koat), &[(&file("f", rules), culprit, words)]);
    }
    assert_refused(
        &options(Koat),
        &[("(GOAL EXPECTEDSIZE x)", "EXPECTEDSIZE", "`EXPECTEDSIZE` is not supported"), ("", "", "`(GOAL`")],
    );
}

#[test]
fn the_limits_apply_to_rules() {
    let alternatives = format!("f(x) -> g(x) :|: {}", ["(x > 0 || x < 0)"; 7].join(" && "));
    let loops: String =
        (0..2_000).map(|k| format!("l{k}(x) -> 0.5: l{k}(x) :+: 0.5: l{}(x + t) :|: t*t > x\n", k + 1)).collect();
    for rules in [alternatives, format!("f(x) -> l0(x)\n{loops}")] {
        assert!(Source::read(&file("f", &rules), &options(Koat)).is_err_and(|error| error.is_limit()));
    }
}

#[test]
fn many_overlapping_guards_do_not_double_the_program() {
    let rules: String = (1..=16).map(|k| format!("f(x) -{{{k}}}> g(x) :|: x^{k} > {k}*x + 40\n")).collect();
    let source = system(&rules);
    assert!(source.text().len() < 20_000, "{}", source.text().len());
    assert_eq!(expectation(&source, None, "x=2"), "16");
    assert_eq!(expectation(&source, None, "x=1"), "0");
}
