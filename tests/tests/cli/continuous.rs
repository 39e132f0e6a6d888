//! Continuous draws, against values that calculus gives.

use crate::with_program;

#[test]
fn piecewise_polynomials_are_integrated_exactly() {
    let three = "real x, y, z; x := uniform(0, 1); y := uniform(0, 1); z := uniform(0, 1)";
    for (program, question, answer) in [
        (three, "--expect 'max(x, y)'", "= 2/3"),
        (three, "--expect '[x + y + z <= 1]'", "= 1/6"),
        (three, "--expect '[x == y]'", "= 0"),
        ("real x, y; x := uniform(0, 1); y := uniform(0, x)", "--expect y", "= 1/4"),
        ("real p; p := uniform(0, 1); observe(ber(p) + ber(p) == 2)", "--expect p", "= 3/4"),
        ("real a, b, x; x := uniform(a, b)", "--expect x", "= 1/2·(a + b)"),
        ("real x; x := uniform(2, 2); tick(x)", "", "= 2"),
        ("while (uniform(0, 1) < 1/3) { tick(1) }", "", "= 1/2"),
        ("for i := 1 to n { tick(uniform(1, 3)) }", "--moment 2", "variance ≤ 1/3·⟨n⟩"),
    ] {
        with_program(program).run(&format!("tickproof analyze p.pw --lower {question}")).exits(0).says(answer);
    }
}

#[test]
fn a_real_variable_is_a_size_like_any_other() {
    for step in ["uniform(0, 1)", "ber(1/2)"] {
        let program = format!("real x; while (x > 0) {{ tick(1); x -= {step} }}");
        let answer =
            with_program(&program).run("tickproof analyze p.pw --lower --at x=100 --json").exits(0).json().remove(0);
        let value = |side: &str| answer["values"][0][side].as_f64().unwrap();
        assert!(200.0 <= value("lower_decimal") && value("upper_decimal") <= 202.0, "{answer}");
    }
}

#[test]
fn a_fault_counts_only_with_a_positive_probability() {
    with_program("real x; x := uniform(0, 2); tick(ber(x))")
        .run("tickproof analyze p.pw")
        .exits(2)
        .says("a run faults here");
    with_program("real x; x := uniform(3, 1)").run("tickproof analyze p.pw").exits(2).says("range of a draw is empty");
    with_program("real x; x := uniform(0, 1); k := ber(x/x); tick(1)").run("tickproof analyze p.pw").exits(0);
}

#[test]
fn a_procedure_of_that_name_hides_the_draw() {
    let procedure = "proc uniform(a, b) { return a + b }";
    with_program(&format!("x := uniform(1, 2); tick(x); {procedure}"))
        .run("tickproof analyze p.pw --lower")
        .exits(0)
        .says("= 3");
    with_program(&format!("tick(uniform(1, 2)); {procedure}"))
        .run("tickproof analyze p.pw")
        .exits(2)
        .says("called on its own");
}

#[test]
fn pgcl_has_it_as_unif_c() {
    let sandbox = with_program("");
    sandbox.write("p.pgcl", "real x; x := unif_c(1, 2)");
    sandbox.run("tickproof analyze p.pgcl --expect x --lower").exits(0).says("= 3/2");
    sandbox.run("tickproof convert p.pgcl").exits(0).says("x := uniform(1, 2)");
}
