//! Bounds are printed as a person would write them, and equal what was checked.

use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Condition, Valuation, Variable, parse_valuation};
use tickproof_present::theorem::Statement;
use tickproof_tests::{Sandbox, in_repository};

fn printed(program: &str, options: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", program);
    sandbox.succeed(&format!("tickproof analyze p.pw {options}"))
}

#[test]
fn the_shortest_form_is_printed() {
    let quicksort = std::fs::read_to_string(in_repository("algorithms/quicksort.pw")).unwrap();
    for (program, options, line) in [
        (&*quicksort, "--lower --assume 'n >= 0'", "where n ≥ 0: expected cost = 2·(n + 1)·H(n) - 4·n"),
        (
            "while (j < n) { tick(2*j + 1); j := j + 1 }",
            "--assume '0 <= j, j <= n, n >= 0'",
            "where 0 ≤ j ∧ j ≤ n: expected cost ≤ n^2 - j^2",
        ),
        ("i := 0; while (i < n && i < 10) { tick(1); i := i + 1 }", "", "expected cost ≤ min(10, ⟨n⟩)"),
        ("tick(min(a, b, c))", "--assume 'a >= 0, b >= 0, c >= 0'", "expected cost ≤ min(a, b, c)"),
        ("k := 1; for i := 1 to n { tick(k); k := 2*k }", "", "expected cost ≤ 2^⟨n⟩ - 1"),
        ("tick(11/3)", "", "expected cost ≤ 11/3 (≈ 3.66667)"),
    ] {
        let printed = printed(program, options);
        assert!(printed.contains(&format!("{line}\n")), "{printed}");
    }
}

#[test]
fn a_long_coefficient_is_rounded_outwards_unless_the_result_is_exact() {
    let program = "for i := 1 to n { tick(10000000019/30000000001) }";
    assert!(printed(program, "").contains("≤ 0.3333334·⟨n⟩\n"));
    assert!(printed(program, "--lower").contains("= 10000000019/30000000001·⟨n⟩"));
}

#[test]
fn exactly_one_printed_case_holds_at_a_store_and_has_the_certified_value() {
    let mut random = fastrand::Rng::with_seed(31);
    let (sandbox, folder) = (Sandbox::default(), in_repository("algorithms"));
    sandbox.run(&format!("tickproof analyze '{}' -o out", folder.display()));
    let mut split = 0;
    for bytes in sandbox.files("out").into_values() {
        let theorem =
            tickproof_checker::check(&Certificate::from_json(&String::from_utf8(bytes).unwrap()).unwrap()).unwrap();
        let Statement { assumed, bounds } = Statement::of(&theorem);
        let Some((_, pieces)) = bounds.first() else { continue };
        split += usize::from(pieces.len() > 1);
        for _ in 0..100 {
            let program = theorem.program();
            let setting = |name: &Variable| {
                format!(
                    "{}={}/{}",
                    name.name(),
                    random.i32(-4..9),
                    if program.parameters().contains(name) { 8 } else { 1 }
                )
            };
            let store: Valuation =
                parse_valuation(&Vec::from_iter(program.inputs().iter().map(setting)).join(",")).unwrap();
            let holds = |condition: &Option<Condition>| condition.iter().all(|it| it.holds(&store).unwrap());
            assert_eq!(holds(&assumed), program.assumptions().into_iter().all(|it| it.holds(&store).unwrap()));
            if holds(&assumed) {
                let values =
                    pieces.iter().filter(|piece| holds(&piece.condition)).map(|piece| piece.value.value(&store));
                assert_eq!(Vec::from_iter(values), [theorem.upper().unwrap().value(&store)], "{store:?}");
            }
        }
    }
    assert!(split >= 2);
}
