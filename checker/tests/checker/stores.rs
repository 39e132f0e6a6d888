//! Claims about the stores with some values, and quantiles.

use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Markov, Table};
use tickproof_certificate::limits;
use tickproof_certificate::syntax::{Command, Problem, Program, Query, parse_valuation};
use tickproof_certificate::{Side, StatedQuery};
use tickproof_checker::Site::{Claim, Step};
use tickproof_checker::{Obligation, Reason::*, Verified};

const AT_THREE: &str = "
    program param p; assume(n >= 1); { tick(n) } [p] { skip }
    at n=3, p=1/2
    bound 3/2
    {3/2} table@5 {0}
      by";

fn upper(theorem: &Verified, store: &str) -> Option<String> {
    let store = parse_valuation(store).unwrap();
    Some(theorem.best_at(theorem.query(), &store, Side::Upper)?.value(&store).unwrap().to_string())
}

#[test]
fn a_value_holds_at_its_store_alone() {
    let theorem = accepted(AT_THREE);
    assert_eq!(upper(&theorem, "n=3, p=1/2").as_deref(), Some("3/2"));
    assert_eq!((upper(&theorem, "n=4, p=1/2"), upper(&theorem, "n=3, p=1")), (None, None));
    for (old, new) in [("n=3", "n=4"), ("p=1/2", "p=2/3"), ("3/2", "1")] {
        unproved(&(edited(AT_THREE, &[(old, new)]) + "\nby sum"), Step(0, Table), Obligation::Entry, NotIdentical);
    }
}

#[test]
fn the_store_is_one_that_the_program_admits() {
    for store in ["n=3", "n=5/2, p=1/2", "n=0, p=1/2"] {
        rejected(&edited(AT_THREE, &[("n=3, p=1/2", store)]), Claim, UnfitStore);
    }
}

#[test]
fn the_best_part_gives_the_value() {
    let general = "program tick(n); tick(n)\nbound 3*⟨n⟩\n{3*⟨n⟩} table@2 {0}\nby";
    let part = "program tick(n); tick(n)\nat n=1\nbound 2\n{2} table@3 {0}\nby";
    let theorem = accepted(&format!("{general}\n=== {part}"));
    assert_eq!([upper(&theorem, "n=1"), upper(&theorem, "n=2")], [Some("2".into()), Some("6".into())]);
}

#[test]
fn a_call_in_tail_position_is_a_round_and_no_other_is() {
    let has_loop = |text: &str| {
        let program = Program::parse_at(text, &Default::default()).unwrap();
        program.places().any(|place| matches!(program[place], Command::While { .. }))
    };
    assert!(has_loop("proc f(k) { if (k > 0) { f(k - 1) } }; f(n)"));
    assert!(has_loop("proc f(k) { if (k > 0) { return g(k) }; return 1 }; proc g(k) { return f(k - 1) }; x := f(n)"));
    for body in ["f(k - 1); tick(1)", "x := f(k - 1)", "if (k > 5) { return 1 }; f(k - 1)", "g(k); tick(1)"] {
        assert!(
            !has_loop(&format!("proc f(k) {{ if (k > 0) {{ {body} }} }}; proc g(k) {{ f(k - 1) }}; f(n)")),
            "{body}"
        );
    }
}

const MOSTLY_ONE: &str = "
    program { tick(1) } [9/10] { tick(5) }
    quantile 9/10 1
    bound 1
    {1/10} table@11 {0}
      by";

#[test]
fn a_quantile_is_seldom_exceeded() {
    assert_eq!(upper(&accepted(MOSTLY_ONE), "").as_deref(), Some("1"));
    let below = edited(MOSTLY_ONE, &[("bound 1", "bound 0")]) + "\nby sum";
    unproved(&below, Step(0, Table), Obligation::Entry, NotIdentical);
    rejected(&edited(MOSTLY_ONE, &[("quantile 9/10", "quantile 19/20")]), Claim, OtherBound);
    let level_zero = Query::parse(&StatedQuery::Quantile { level: "0".into(), scale: 1 });
    assert_eq!(level_zero.unwrap_err().to_string(), "expected a level above 0");
    rejected(&edited(MOSTLY_ONE, &[("bound 1", "bound 1\nlower 0")]), Claim, UpperOnly);
    for bound in ["bound 3/2", "bound 1 + x"] {
        rejected(&edited(MOSTLY_ONE, &[("bound 1", bound)]), Claim, Threshold);
    }
}

#[test]
fn fractions_of_a_step_are_rounded_up() {
    let halves = "program tick(1/2); tick(1/2)\nquantile 1 2\nbound 1\n{0} table@10 {0}\nby";
    accepted(halves);
    let coarse = edited(halves, &[("quantile 1 2", "quantile 1 1")]) + "\nby sum";
    unproved(&coarse, Step(0, Table), Obligation::Entry, NotIdentical);
}

#[test]
fn a_quantile_may_rest_on_the_moments_of_its_own_store() {
    let quantile = "program tick(n)\nat n=2\nquantile 1/2 1\nbound 4\n{1/2} markov@2 {0}\nby sum";
    let mean = "program tick(n)\nat n=2\nmoment 1\nbound 2\n{2} table@6 {0}\nby";
    accepted(&format!("{quantile}\n=== {mean}"));
    for forged in [edited(quantile, &[("bound 4", "bound 3")]), edited(quantile, &[("n=2", "n=9")])] {
        unproved(&format!("{forged}\n=== {mean}"), Step(0, Markov), Obligation::Markov, NotIdentical);
    }
}

#[test]
fn a_quantile_bounds_only_the_tails_above_it() {
    let tail = "program { tick(1) } [9/10] { tick(5) }\ntail t\nbound 1\n{1} markov@3 {0}\nby sum";
    let theorem = accepted(&format!("{tail}\n=== {MOSTLY_ONE}"));
    assert_eq!([upper(&theorem, "t=1"), upper(&theorem, "t=2")], [Some("1".into()), Some("1/10".into())]);
}

#[test]
fn a_parameter_in_an_exponent_keeps_its_faults() {
    let at_one = parse_valuation("p=1").unwrap();
    for power in ["x := 0; y := ber(x^(-[p > 0]))", "x := (-1)^(-[p > 0])"] {
        let text = format!("param p; {power}; tick(1)");
        assert_eq!(Program::parse_at(&text, &at_one).unwrap(), Program::parse(&text).unwrap());
    }
}

#[test]
fn bodies_in_place_share_one_limit_on_depth() {
    let nested = |count: usize| {
        let procedure = |k| format!("proc f{k}() {{ {} f{}(); tick(1) {} }}", "{".repeat(20), k + 1, "}".repeat(20));
        let text = format!("{} proc f{count}() {{ skip }} f0()", String::from_iter((0..count).map(procedure)));
        Program::parse_at(&text, &Default::default()).map(drop).map_err(|error| error.problem)
    };
    assert_eq!((nested(3), nested(30)), (Ok(()), Err(Problem::Limit(limits::Limit::Nesting))));
}

#[test]
fn the_assumptions_share_one_budget() {
    let admits = |count| {
        Program::parse(&"assume(H(11000) > n);".repeat(count)).unwrap().complete(&Default::default(), []).is_ok()
    };
    assert!(admits(1) && !admits(500));
}

#[test]
fn a_claim_cannot_take_a_constant_s_name_for_a_variable() {
    let claim = |name: &str| {
        format!("program const N = 6; tick(N)\nbound 6 + 0*{name}\n{{6}} tick@0 {{0}}\n{{6}} sequence@1 {{0}} from 0")
    };
    accepted(&claim("M"));
    rejected(&claim("N"), Claim, NamedConstant);
}
