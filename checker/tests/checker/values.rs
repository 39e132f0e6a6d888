//! The value at a store, from a claim and its parts.

use crate::notation::accepted;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_checker::Verified;

/// The lower and the upper value of the theorem's own quantity.
fn values(theorem: &Verified, store: &str) -> [Option<String>; 2] {
    let store = parse_valuation(store).unwrap();
    let value = |side| Some(theorem.best_at(theorem.query(), &store, side)?.value(&store).unwrap().to_string());
    [Side::Lower, Side::Upper].map(value)
}

/// A certificate that bounds a program of one tick or charge from both sides, with the lines of its claim first.
fn between(program: &str, claim: &str, main: usize, [lower, upper]: [&str; 2]) -> String {
    format!(
        "program {program}\n{claim}\nbound {upper}\nlower {lower}\n{{{upper}}} table@{main} {{0}}\nby\n{{{lower}}} table@{main} {{0}} lower\nby\n"
    )
}

#[test]
fn each_side_takes_its_best_bound_in_any_order() {
    let paying = |bounds| between("tick(5)", "", 1, bounds);
    let theorem = accepted(&[paying(["2", "9"]), paying(["4", "6"]), paying(["3", "7"])].join("=== "));
    assert_eq!(values(&theorem, ""), [Some("4".into()), Some("6".into())]);
}

#[test]
fn better_premises_at_a_store_give_a_better_signed_value() {
    let part = |claim, main, bounds| between("charge(-2)", claim, main, bounds);
    let parts = [part("debits", 1, ["0", "0"]), part("credits", 1, ["1", "4"]), part("credits\nat x=1", 2, ["2", "3"])];
    let with = |lower: &str| {
        let claim = format!("program charge(-2)\nnet_cost\nbound -1\ncombination 0 1\nby sum\n{lower}");
        accepted(&format!("{claim}\n=== {}", parts.join("=== ")))
    };
    assert_eq!(values(&with("by sum\nlower -4"), "x=1"), [Some("-3".into()), Some("-2".into())]);
    assert_eq!(values(&with("by sum\nlower -4"), "x=0"), [Some("-4".into()), Some("-1".into())]);
    assert_eq!(values(&with(""), "x=1"), [None, Some("-2".into())]);
}

#[test]
fn a_quantile_of_another_level_says_nothing_and_one_of_another_scale_does() {
    let quantile = |query, bound, chance| {
        format!(
            "program {{ tick(1) }} [9/10] {{ tick(5) }}\nquantile {query}\nbound {bound}\n{{{chance}}} table@11 {{0}}\nby\n"
        )
    };
    let theorem =
        accepted(&[quantile("1 1", 6, "0"), quantile("9/10 1", 1, "1/10"), quantile("1 2", 5, "0")].join("=== "));
    assert_eq!(values(&theorem, ""), [None, Some("5".into())]);
}
