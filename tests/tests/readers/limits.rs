//! Texts that are very large, very deep or damaged.

use crate::{decided, read};
use tickproof_certificate::Dialect::{Imp, Pgcl};
use tickproof_readers::Source;

#[test]
fn texts_past_a_limit_are_refused_as_such() {
    let staircase: String = (0..300).map(|depth| format!("{}if x > 0:\n", " ".repeat(depth))).collect();
    let squares: String = (0..40).map(|k| format!("const c{} := c{k} * c{k};", k + 1)).collect();
    for (dialect, text) in [
        (Imp, "tick 1\n".repeat(200_000)),
        (Imp, format!("x = {}1{}", "(".repeat(100_000), ")".repeat(100_000))),
        (Imp, format!("x = {}1", "-".repeat(100_000))),
        (Imp, format!("assume {}true", "not ".repeat(100_000))),
        (Imp, format!("if x > 0: skip\n{}", "elif x > 0: skip\n".repeat(10_000))),
        (Imp, staircase),
        (Imp, format!("x = {}", "9".repeat(5_000))),
        (Imp, "x = 1e999999999999999999999".into()),
        (Imp, "tick 1e3999\n".repeat(80_000)),
        (Imp, "tick 0 * (9^128)^70 / (7^128)^70\n".repeat(20_000)),
        (Imp, "x = x^1000000".into()),
        (Pgcl, "{".repeat(100_000)),
        (Pgcl, format!("{}{{skip}}", "{skip} [0.5] ".repeat(10_000))),
        (Pgcl, format!("const c0 := 3; {squares}")),
        (Pgcl, format!("const c := 1e3999; nat x; x := c{}", " + c".repeat(100_000))),
        (Pgcl, format!("nat x; x := 1{}", " * (x - 1)".repeat(40))),
        (Pgcl, format!("nat x; x := {}x{}", "[0 < ".repeat(100), "]".repeat(100))),
    ] {
        let error = Source::read(&text, &decided(dialect)).err().unwrap_or_else(|| panic!("{text:.60}"));
        assert!(error.is_limit(), "{error} in {text:.60}");
    }
}

#[test]
fn long_flat_texts_are_read() {
    for (dialect, text) in [
        (Imp, format!("x = 1{}", " + x".repeat(50_000))),
        (Imp, format!("while true:\n{}", "  if x > 0:\n    tick 1\n  x = x + 1\n".repeat(2_000))),
        (Pgcl, format!("nat x; x := x{}", " - 1".repeat(20_000))),
        (Pgcl, format!("nat x; {}", "if (0 < x) {x := x - 1} {skip}".repeat(5_000))),
    ] {
        assert!(read(&text, &decided(dialect)).text().len() > text.len() / 2);
    }
}

#[test]
fn damaged_texts_get_an_error_inside_the_text() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..4_000 {
        let dialect = [Imp, Pgcl][seed % 2];
        let mut text: Vec<char> = crate::faithful::example(dialect, seed as u64).chars().collect();
        for _ in 0..random.usize(1..4) {
            let (at, other) = (random.usize(..text.len()), random.usize(..text.len()));
            match random.u8(..4) {
                0 => _ = text.remove(at),
                1 => text.insert(at, text[other]),
                2 => text.swap(at, other),
                _ => text[at] = random.choice("\\,[]/^.é≤\0\r".chars().collect::<Vec<_>>()).unwrap(),
            }
        }
        let text: String = text.into_iter().collect();
        match Source::read(&text, &decided(dialect)) {
            Ok(_) => accepted += 1,
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some(), "{error} in {text}");
                refused += 1;
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}
