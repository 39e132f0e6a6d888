//! `tickproof lsp`, through Neovim.

use serde_json::{Value, json};
use tickproof_tests::Sandbox;

/// What the editor shows at each `look` and `hover` among these steps.
fn edit(sandbox: &Sandbox, steps: Value) -> Vec<Value> {
    sandbox.write("steps.json", steps.to_string());
    sandbox.write("editor.lua", include_str!("editor.lua"));
    sandbox.succeed("XDG_CACHE_HOME=$PWD XDG_STATE_HOME=$PWD nvim --headless --clean -n -c 'luafile editor.lua'");
    serde_json::from_str(&sandbox.read("seen.json")).unwrap()
}

fn with(name: &str, text: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write(name, text);
    sandbox
}

fn listed(seen: &Value, field: &str) -> Vec<String> {
    seen[field].as_array().into_iter().flatten().map(|item| item.as_str().unwrap().into()).collect()
}

/// The text under each diagnostic.
fn marked(seen: &Value) -> Vec<String> {
    listed(seen, "marks").iter().map(|mark| mark['«'.len_utf8()..mark.find('»').unwrap()].into()).collect()
}

#[test]
fn the_bound_follows_the_text_and_an_invariant_can_be_written_into_it() {
    let sandbox = with("a b.pw", "/* 😀 */ while (λ > 0) { tick(1); λ -= ber(1/2) }\n");
    let dearer = "while (λ > 0) { tick(3); λ -= ber(1/2) }";
    let seen =
        edit(&sandbox, json!([["open", "a b.pw"], ["look"], ["type", dearer], ["hover", 1], ["apply", 1], ["look"]]));
    let hints = listed(&seen[0], "hints");
    assert_eq!(hints[0], "/* 😀 */ while (λ > 0) «invariant: 2·⟨λ⟩»");
    assert!(hints[1].ends_with("} «expected cost ≤ 2·⟨λ⟩»"), "{hints:?}");
    let hover = seen[1]["contents"]["value"].as_str().unwrap();
    assert!(hover.contains("expected cost = 6·⟨λ⟩") && hover.contains("class O(n)"), "{hover}");
    assert_eq!(seen[2]["text"], "while (λ > 0) invariant 6*max(0, λ) { tick(3); λ -= ber(1/2) }");
    assert!(listed(&seen[2], "actions").is_empty() && listed(&seen[2], "hints")[1].contains("≤ 6·⟨λ⟩"));
}

#[test]
fn several_errors_are_marked_at_once_and_their_fixes_mend_the_program() {
    let text = "/* 😀é */ whiel (n > 0) {\n  tick(1)\n  n--;\n  x := bernoulli(1/2);\n  y := 1 +;\n  z = 2\n}\n";
    let steps = json!([
        ["open", "e.pw"],
        ["look"],
        ["apply", 5],
        ["apply", 4],
        ["apply", 3],
        ["apply", 2],
        ["apply", 1],
        ["look"]
    ]);
    let seen = edit(&with("e.pw", text), steps);
    assert_eq!(marked(&seen[0]), ["whiel", ")", "n--", "bernoulli", ";", "="], "{}", seen[0]);
    assert!(listed(&seen[0], "hints").is_empty());
    assert_eq!(
        seen[1]["text"],
        "/* 😀é */ while (n > 0) {\n  tick(1);\n  n := n - 1;\n  x := ber(1/2);\n  y := 1 +;\n  z := 2\n}"
    );
    assert_eq!(marked(&seen[1]), [";"]);
}

#[test]
fn a_loop_that_defeats_the_search_is_marked_and_an_offered_assumption_is_one_action_away() {
    let text =
        "param p;\nwhile (x != 1) { tick(1); if (x mod 2 == 0 || k > 0) { x := x div 2 } else { x := 3*x + 1 } }";
    let draws = "param p;\ntick(unif(1, n)); tick(0 - n*n)";
    let seen = edit(
        &with("c.pw", text),
        json!([["open", "c.pw"], ["look"], ["type", draws], ["look"], ["apply", 1], ["look"]]),
    );
    let is_judged = marked(&seen[0]).iter().any(|mark| mark.starts_with("while (x != 1)"))
        || listed(&seen[0], "hints").concat().contains("infinite");
    assert!(is_judged, "{}", seen[0]);
    assert_eq!(listed(&seen[1], "actions"), ["Assume n >= 1"]);
    assert_eq!(seen[2]["text"], "param p;\nassume(n >= 1);\ntick(unif(1, n)); tick(0 - n*n)");
    assert_eq!(marked(&seen[2]), ["tick(0 - n*n)"]);
}

#[test]
fn a_hard_program_holds_up_neither_another_file_nor_its_own_next_text() {
    let sandbox = Sandbox::with_examples(&["collatz.pw", "walk.pw"]);
    sandbox.write("tickproof.toml", "[[result]]\nname = 'c'\nprogram = 'collatz.pw'\npatient = true\n");
    let steps = json!([
        ["open", "collatz.pw"],
        ["open", "walk.pw"],
        ["look"],
        ["open", "collatz.pw"],
        ["look"],
        ["type", "tick(7)"],
        ["look"]
    ]);
    let seen = edit(&sandbox, steps);
    assert!(listed(&seen[0], "hints").concat().contains("expected cost ≤ 2·⟨x⟩"));
    assert!(marked(&seen[1])[0].starts_with("while") && listed(&seen[1], "hints").is_empty(), "{}", seen[1]);
    assert!(
        listed(&seen[2], "hints") == ["tick(7) «c: expected cost ≤ 7»"] && marked(&seen[2]).is_empty(),
        "{}",
        seen[2]
    );
}

#[test]
fn a_manifest_s_questions_are_the_ones_asked() {
    let sandbox = with("src/f.pw", "proc f(k) { if (k > 0) { tick(2); f(k - 1) } }\nf(n)");
    let result = |name: &str, key: &str| format!("[[result]]\nname = '{name}'\nprogram = 'src/f.pw'\n{key}\n");
    sandbox.write(
        "tickproof.toml",
        result("mean", "at = ['n=4']") + &result("ends", "terminates = true") + &result("low", "claim = 'n'"),
    );
    let seen = edit(&sandbox, json!([["open", "src/f.pw"], ["look"]]));
    let expected = [
        "proc f(k) «summary: 2·⟨k⟩»",
        "f(n) «mean: expected cost ≤ 2·⟨n⟩; at n=4: at most 8»",
        "f(n) «ends: the run ends or halts with probability 1»",
    ];
    assert_eq!(listed(&seen[0], "hints"), expected);
    assert!(listed(&seen[0], "marks")[0].contains("low: claim refuted"));
    sandbox.write("tickproof.toml", result("mean", "lowr = true"));
    let seen = edit(&sandbox, json!([["open", "src/f.pw"], ["look"]]));
    assert!(listed(&seen[0], "marks")[0].contains("tickproof.toml, line 4: a result has no key `lowr`"));
}

#[test]
fn the_other_languages_get_bounds_and_several_errors() {
    let rules = |first: &str, second: &str| {
        format!(
            "(GOAL COMPLEXITY)\n(STARTTERM (FUNCTIONSYMBOLS f))\n(VAR n)\n(RULES\nf(n) -> g({first})\ng(n) -> g({second}) :|: n > 0\n)"
        )
    };
    for (name, right, wrong) in [
        (
            "a.imp",
            "def f():\n    while n > 0:\n        n = n - 1\n        tick 2".into(),
            "def f():\n    while n > :\n        n = n - *\n        tick 2".into(),
        ),
        (
            "a.pgcl",
            "nat n;\nwhile (0 < n) {\n  n := n - 1;\n  tick(2)\n}".into(),
            "nat n;\nwhile (0 < ) {\n  n := * 1;\n  tick(2)\n}".into(),
        ),
        ("a.koat", rules("n", "n - 1"), rules("n +", "* 1")),
    ] {
        let seen = edit(&with(name, &right), json!([["open", name], ["look"], ["type", wrong], ["look"]]));
        let hints = listed(&seen[0], "hints").concat();
        assert!(hints.contains("«invariant: ") && hints.contains("expected cost ≤ "), "{name}: {}", seen[0]);
        assert_eq!(marked(&seen[1]).len(), 2, "{name}: {}", seen[1]);
    }
}
