//! Small certificates that would expand hugely meet a limit, and large honest ones do not.
//! Tests run on threads with 2 MiB of stack, so the deepest inputs here also bound the stack.

use crate::notation::{accepted, error, non_negative};
use tickproof_certificate::limits::{DEGREE, ENUMERATED, Limit, NESTING, OUTCOMES, TERM_DEPTH};
use tickproof_checker::Reason;

const FREE: &str = "program skip\nbound 0\n{0} zero@1 {0}\n";

/// A table in which each term is `next`, with `$` for the one before.
fn table(first: &str, next: &str, count: usize) -> String {
    let rest: String = (0..count).map(|k| format!("term {}\n", next.replace('$', &format!("${k}")))).collect();
    format!("term {first}\n{rest}")
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// One draw, of whose value nothing is asked.
fn draw(source: &str) -> String {
    format!("program x := {source}\nbound 0\n{{0}} draw@0 {{0}}\n{{0}} zero@1 {{0}}")
}

#[test]
fn what_would_expand_hugely_meets_a_limit() {
    let wide = joined(30, " + ", |k| format!("x{k}"));
    let long_guard = joined(5_000, " && ", |_| "true".into());
    let heavy = "((7^128)^30/(5^128)^30)";
    for (text, limit) in [
        (table("x", "$ * $", 64), Limit::Degree),
        (table("3", "$ * $", 64), Limit::Bits),
        (table("x + y + z + 1", "$ * $", 64), Limit::Work),
        (table("x", "[$ > y]", 2 * TERM_DEPTH), Limit::TermDepth),
        (table(&wide, "$^128", 1), Limit::Work),
        (table(heavy, "$ + 1", 2_000), Limit::Work),
        ("term x^100*x^100".into(), Limit::Degree),
        ("term ((9^128)^128)^128".into(), Limit::Bits),
        ("term 1/((9^128)^128)^128".into(), Limit::Bits),
        (format!("term 1/({})", joined(2_000, " + ", |_| heavy.into())), Limit::Work),
        (format!("term {}x{}", "(".repeat(100_000), ")".repeat(100_000)), Limit::Nesting),
        (format!("term {}", "9".repeat(100_000)), Limit::Digits),
        (format!("bound {}x", "-".repeat(100_000)), Limit::Nesting),
        (format!("program {}", "{".repeat(100_000)), Limit::Nesting),
        (format!("program assume({long_guard})\nsupport x at {}", "3 ".repeat(5_000)), Limit::Work),
    ] {
        assert_eq!(error(&format!("{FREE}{text}")).reason, Reason::Limit(limit), "{text:.80}");
    }
    for (source, limit) in [
        (format!("unif(0, {ENUMERATED})"), Limit::Enumerated),
        ("unif(0, 10^100)".into(), Limit::Enumerated),
        ("hyper(2^31, 0, 1024)".into(), Limit::Work),
    ] {
        assert_eq!(error(&draw(&source)).reason, Reason::Limit(limit), "{source}");
    }
}

#[test]
fn each_limit_can_be_reached() {
    accepted(&draw(&format!("unif(1, {OUTCOMES})")));
    accepted(&draw("bin(1000, 1/3)"));
    accepted(&format!("{FREE}term (2^128)^128 / 3^100"));
    accepted(&draw("hyper(1000, 400, 200)"));
    accepted(&format!("{FREE}term (x + 1)^{DEGREE}"));
    assert_eq!(error(&format!("{FREE}term x * x^{DEGREE}")).reason, Reason::Limit(Limit::Degree));
    accepted(&format!("{FREE}term {}x{}", "⟨1 + ".repeat(NESTING - 1), "⟩".repeat(NESTING - 1)));
    accepted(&format!("{FREE}term {}x{}", "[0 < 2 * ".repeat(NESTING - 1), " && true]".repeat(NESTING - 1)));
}

#[test]
fn the_deepest_term_is_rewritten() {
    let deepest = table("x", "[y > 0] * (1 + $)", TERM_DEPTH);
    let (last, value) = (format!("${TERM_DEPTH}"), format!("x + {TERM_DEPTH}"));
    accepted(&format!("program y := 1\nbound 0\n{deepest}{{{value}}} assign@0 {{{last}}}\n{{0}} zero@1 {{0}}"));
    let deeper = table("x", "[y > 0] * (1 + $)", TERM_DEPTH + 1);
    assert_eq!(error(&format!("{FREE}{deeper}")).reason, Reason::Limit(Limit::TermDepth));
}

/// A ratio of neighbouring Fibonacci numbers has the longest continued fraction for its size.
#[test]
fn a_long_continued_fraction_does_not_overflow_the_stack() {
    let (mut a, mut b) = (num_bigint::BigInt::from(1), num_bigint::BigInt::from(1));
    for _ in 0..19_000 {
        (a, b) = (&a + &b, a);
    }
    accepted(&format!("{FREE}term {a}/{b}\nterm 1/max({a}/{b}, {}/{a})", &a + &b));
}

#[test]
fn a_deep_case_tree_is_accepted() {
    let depth = 20_000;
    let splits = joined(depth, "; ", |k| format!("split x - {k}"));
    accepted(&non_negative("0", &format!("{splits}; {}", "sum;".repeat(depth + 1))));
}

/// It takes more than the base allowance, which its own length makes up for.
#[test]
fn a_long_certificate_earns_its_work() {
    let count = 20_000;
    let bound = |k| format!("⟨x + y + {k}⟩ * ⟨z + {k}⟩ + ⟨x - {k}⟩");
    accepted(&format!(
        "program {}\nbound 0\n{}\n{{0}} zero@{count} {{0}}",
        "skip;".repeat(count),
        joined(count, "\n", |k| format!("{{{0}}} skip@{k} {{{0}}}", bound(k))),
    ));
}

/// Carrying many facts along many edges also takes more than the base allowance.
#[test]
fn a_long_list_of_points_earns_its_work() {
    let (facts, commands) = (200, 800);
    let points = joined(commands, " ", |k| (2 * k).to_string());
    let support = joined(facts, "\n", |k| format!("support {k} at {points}\nby sum {k}"));
    accepted(&format!("program {}\nbound 0\n{support}\n{{0}} zero@{commands} {{0}}", "skip;".repeat(commands)));
}
