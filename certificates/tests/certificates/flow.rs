use tickproof_certificate::flow::{Action, Flow};
use tickproof_certificate::syntax::{Place, Program};

/// The edges, in the order in which a supporting invariant's proofs follow them.
fn edges(text: &str) -> String {
    let program = Program::parse(text).unwrap();
    let mut all = Vec::new();
    for (to, incoming) in Flow::new(&program).incoming().iter().enumerate() {
        all.extend(incoming.iter().map(|edge| {
            let action = match edge.action {
                Action::Pass => "-",
                Action::Test { guard: (_, true), .. } => "T",
                Action::Test { guard: (_, false), .. } => "F",
                Action::Assign(..) => "=",
                Action::Draw(..) => "~",
                Action::Return(_) => "R",
            };
            format!("{}{action}{to}", edge.from.0)
        }));
    }
    all.join(" ")
}

#[test]
fn points_and_edges_are_as_specified() {
    for (text, expected) in [
        ("tick(1); assume(true); halt", "6-0 0-2 2T4"),
        ("while (x > 0) { x := 0 }", "3T0 4-2 2-3 0=3 3F5"),
        ("if (x > 0) { x := 0 } else { x := ber(1) }", "4T0 4F2 6-4 0=7 2~7"),
        ("{ x := 0 } <> { halt } [1/2] { skip }", "8-0 6-2 6-4 8-6 10-8 0=11 4-11"),
        ("proc f() { f() } f()", "2-0 0-2 4-2 0R3 6-4 4R7"),
    ] {
        assert_eq!(edges(text), expected, "{text}");
    }
}

#[test]
fn effects_follow_calls_but_not_into_their_locals() {
    let program =
        Program::parse("proc f() { var a; g(); x := 1 } proc g() { var b; b := ber(1); f() } tick(1)").unwrap();
    let effects = |place| {
        let (effects, read) = Flow::new(&program).effects(Place(place));
        let assigned: Vec<_> = effects.assigned.iter().map(|variable| variable.name()).collect();
        (assigned.join(" "), effects.probabilistic, effects.ticks, read)
    };
    assert_eq!(effects(2), ("x".into(), false, false, 1));
    assert_eq!(effects(1), ("x".into(), true, false, 9));
    assert_eq!(effects(3), ("f.a x".into(), true, false, 12));
    assert_eq!(effects(9), ("".into(), false, true, 2));
}
