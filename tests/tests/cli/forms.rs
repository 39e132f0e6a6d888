//! Constants, arrays, reals and the short forms, with the messages for what stays out.

use crate::with_program;

#[test]
fn each_form_costs_what_it_says_and_survives_rewriting() {
    for (program, state, cost) in [
        ("proc f() { tick(N*P) }; const N = 6, P = 5e-1; f()", "", "3"),
        ("param p; assume(0 < p <= 1); tick(geo(p))", "p=25e-2", "4"),
        ("proc f(n) { if (n <= 0) { return 0 }; var h := f(n - 1), b := 2; tick(b); return h }; f(k)", "k=3", "6"),
        ("a, b := b, a + b; tick(a + 10*b)", "a=1,b=2", "32"),
        ("repeat { tick(1) } until (ber(1/3) == 1)", "", "3"),
        ("for i := n downto 2 { tick(i) }", "n=4", "9"),
        ("assume(k >= 0); x := 3*2^k; tick(x)", "k=4", "48"),
        ("array a[-1..1]; a[unif(-1, 1)] += 6; tick(a[-1] + a[0])", "", "4"),
        ("array a[1..2]; i := 1; a[1] := 2; i, a[i] := a[i], 7; tick(10*a[1] + a[2] + i)", "", "72"),
        ("array a[1..3]; a[2] := 1; i := 1; while (i <= 3 && a[i] < 2) { tick(1); i += 1 }", "", "3"),
        ("real x; if (x > 1) { x -= 1/4 }; tick(x)", "x=1.1", "17/20"),
        ("real x, y; x, y := y/2, x; tick(x + y)", "x=1,y=1", "3/2"),
        ("proc charge(n) { tick(2*n) }; charge(2); real := 1; tick(real)", "", "5"),
    ] {
        let sandbox = with_program(program);
        sandbox.succeed("tickproof convert p.pw --count-iterations -o counting.pw; tickproof convert counting.pw");
        let line =
            &sandbox.run(&format!("tickproof analyze p.pw --json --lower --at '{state}' -o c.json")).exits(0).json()[0];
        assert_eq!([&line["values"][0]["lower"], &line["values"][0]["upper"]], [cost; 2], "{program}");
        for command in ["explain", "report", "export latex", "export smt", "export coq"] {
            sandbox.succeed(&format!("tickproof {command} c.json"));
        }
    }
}

#[test]
fn options_may_name_constants_and_cells() {
    let sandbox = with_program("const N = 2; array a[1..N]; assume(k >= 0); a[unif(1, N)] := k");
    sandbox.run("tickproof analyze p.pw --expect 'a[N]' --assume 'k <= N' --claim 'k/N'").exits(0);
}

#[test]
fn a_bad_index_or_exponent_is_a_fault() {
    with_program("array a[1..3]; tick(a[unif(1, 4)])").run("tickproof analyze p.pw").exits(2).says("outside its array");
    with_program("array a[1..3]; a[i] := 1; tick(1)").run("tickproof analyze p.pw").exits(0).says("i <= 3");
    with_program("x := 2^(ber(1/2) - 1); tick(x)").run("tickproof analyze p.pw").exits(2).says("exponent");
}

#[test]
fn what_stays_out_names_the_nearest_form() {
    for (program, status, advice) in [
        ("array a[1..n]; tick(1)", 2, "constant ends"),
        ("array a[1..5000]; tick(1)", 3, "more cells than the limit"),
        ("a[1] := 1", 2, "array a[1..6]"),
        ("array a[1..2]; tick(a)", 2, "name one cell"),
        ("const N = 1; N := 2", 2, "is a constant"),
        ("real x; x := normal(0, 1)", 2, "bin(n, 1/2)"),
        ("real x; x := 1 + exponential(2)", 2, "geo(p)"),
        ("x := uniform(0, 1)", 2, "declared with `real`"),
        ("real x; k := x", 2, "may be a fraction"),
        ("proc f() { return 1 }; x := 1 + f()", 2, "called on its own"),
        ("proc f() { x := 1; var x := 2 }; f()", 2, "used as a global"),
        ("if (ber(1/2)) { tick(1) }", 2, "ber(1/2) == 1"),
        ("x := true", 2, "1 for `true`"),
        ("assume(0 < x > 1)", 2, "goes one way"),
        ("assume(0 < unif(0, 3) < 2)", 2, "no draw"),
        ("dtmc\nmodule die\n s : [0..7] init 0;\n [] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2);\nendmodule", 2, "PRISM"),
    ] {
        with_program(program).run("tickproof analyze p.pw").exits(status).says(advice);
    }
}
