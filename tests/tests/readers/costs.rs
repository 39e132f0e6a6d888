//! `--cost-var`, `--count-iterations`, and the warning for a program that pays nothing.

use crate::{assert_refused, expectation, names, options, read, translation};
use tickproof_certificate::Dialect::{self, Imp, Pgcl, Pw};
use tickproof_readers::{ReadOptions, Warning};

fn counting_z(dialect: Dialect) -> ReadOptions {
    let mut options = options(dialect);
    options.cost_var = Some("z".into());
    options
}

fn counting_iterations(dialect: Dialect) -> ReadOptions {
    let mut options = options(dialect);
    options.count_iterations = true;
    options
}

#[test]
fn increments_become_ticks() {
    for (dialect, text, expected) in [
        (Imp, "z = 0\nz = z + 1\nz = n + z - 1\nz = z - n\ntick 2", "tick(1); tick(n - 1); tick(-n); tick(2)"),
        (Imp, "z = z + unif(0, 3)", "tick(unif(0, 3))"),
        (Imp, "def f():\n  var z\n  g()\ndef g():\n  var z\n  z += 1", "proc g() { tick(1) } g()"),
        (Imp, "def start():\n  var z\n  tick 1\ndef unreached():\n  z = 5", "tick(1)"),
        (Pgcl, "nat z; nat n; z := z + (n - 1)", "assume(z >= 0 && n >= 0); tick(n - 1)"),
        (Pw, "z := {1/2: z + 2*x, 1/2: z}", "{ tick(2*x) } [1/2] { tick(0) }"),
    ] {
        assert_eq!(translation(text, &counting_z(dialect)), expected);
    }
}

#[test]
fn any_other_use_of_the_cost_variable_is_refused() {
    assert_refused(
        &counting_z(Imp),
        &[
            ("while z < 9:\n  z = z + 1", "while z < 9:\n  z = z + 1", "`z` is read"),
            ("x = z", "x = z", "`z` is read"),
            ("z = z + z", "z = z + z", "`z` is read"),
            ("z = 2 * z", "z = 2 * z", "is assigned"),
            ("z = 1 - z", "z = 1 - z", "is assigned"),
            ("z = z + 1\nz = 0", "z = 0", "is assigned"),
            ("def f():\n  g()\n  z = 0\ndef g():\n  z = z + 1", "z = 0", "is assigned"),
            ("z = z - 1", "z = z - 1", "cannot be negative"),
            ("y = y + 1", "", "no variable `z`"),
        ],
    );
    assert_refused(&counting_z(Pgcl), &[("nat z; nat n; z := z - n", "z := z - n", "cannot be negative")]);
}

#[test]
fn the_cost_variable_has_no_final_value() {
    let source = read("z = z + n", &counting_z(Imp));
    assert_eq!((names(source.variables()), names(source.final_variables())), (vec!["n", "z"], vec!["n"]));
}

#[test]
fn every_iteration_of_every_loop_pays_one() {
    for (dialect, text) in [
        (Pw, "while (n > 0) { m := n; while (m > 0) { m := m - 1 } n := n - 1 }"),
        (Imp, "while n > 0:\n  m = n\n  while true:\n    m = m - 1\n    if m = 0:\n      break\n  n = n - 1"),
        (Pgcl, "nat n; nat m; while (0 < n) { m := n; while (0 < m) { m := m - 1 } n := n - 1 }"),
    ] {
        assert_eq!(expectation(&read(text, &counting_iterations(dialect)), None, "n=3"), "9");
    }
}

#[test]
fn a_pw_program_is_otherwise_unchanged() {
    let program = |tick: &str| {
        format!(
            "proc f() {{ var a, b; a := unif(a, x) - 2*bin(3, 0.25); b := hyper(9, 3, 2); f() }}
             x := {{1/3: -x, 1/3: ber(1/2), 1/3: (x - 1)^2}};
             if [x != 0] (!(x < 1 || y < 2) && true) {{ halt }} else {{ {{ f() }} <> {{ assume(x/2 >= -1) }} }}
             while [y > 0] (x > y*(y + 1)) invariant ⟨x⟩ + [x > 0]*min(x, 1/2) {{ {tick} tick(x/3); skip }}"
        )
    };
    let source = read(&program(""), &counting_iterations(Pw));
    assert_eq!(source.program(), read(&program("tick(1);"), &options(Pw)).program(), "{}", source.text());
    let original = source.original().unwrap();
    assert_eq!((original.dialect, &original.text), (Pw, &program("")));
    assert_eq!(original.options, ["--count-iterations"]);
}

#[test]
fn a_program_without_cost_gets_a_warning() {
    let no_cost = |counter: Option<&str>| vec![Warning::NoCost { counter: counter.map(Into::into) }];
    for (dialect, text, expected) in [
        (Pw, "while (x > 0) { x := x - 1; tick(0) }", no_cost(None)),
        (Pw, "proc unreached() { tick(1) } tick(1)", vec![Warning::NeverCalled("unreached".into())]),
        (Pw, "while (x < 9) { x := x + 1; steps := steps + 1 }", no_cost(Some("steps"))),
        (Imp, "c = 0\nwhile x > 0:\n  c = c + x", no_cost(Some("c"))),
        (Imp, "c = c + 1\nx = c", no_cost(None)),
        (Pw, "z := z + 1; tick(1)", vec![]),
    ] {
        assert_eq!(read(text, &options(dialect)).warnings(), expected, "{text}");
    }
    let message = no_cost(Some("z"))[0].to_string();
    assert!(message.contains("--cost-var z") && message.contains("--count-iterations"));
    assert_eq!(read("z = z + 1", &counting_z(Imp)).warnings(), []);
}
