//! `--verbose` tells of the search, and changes nothing.

use tickproof_tests::Sandbox;

#[test]
fn the_trace_names_each_loop_and_the_fate_of_each_template() {
    let sandbox = Sandbox::default();
    sandbox.write("sum.pw", "tick(1);\nwhile (x > 0) { tick(x); x := x - 1 - ber(1/2) }\n");
    let quiet = sandbox.run("tickproof analyze sum.pw --lower --json -o quiet.json").exits(0);
    let verbose = sandbox.run("tickproof analyze sum.pw --lower --json -o verbose.json --verbose").exits(0);
    assert_eq!((quiet.stderr.as_str(), verbose.stdout.lines().count()), ("", 1));
    sandbox.succeed("cmp quiet.json verbose.json");
    for line in [
        "\n    the loop on line 2: upper bound on its cost\n",
        "\n    the loop on line 2: lower bound on its cost\n",
        "split on the guard, degree +0 (pieces 1, unknowns 2, inequalities 3): its linear program has no solution",
        "polynomials: proved",
    ] {
        assert!(verbose.stderr.contains(line), "no `{line}` in\n{}", verbose.stderr);
    }
}

/// The cost, as a question that gets no verdict of infinity.
const NO_VERDICT: &str = "--moment 1";

fn trace(program: &str, options: &str, status: i32) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("a.pw", program);
    sandbox.run(&format!("tickproof analyze a.pw --verbose {options}")).exits(status).stderr
}

#[test]
fn an_assumption_that_the_guard_implies_gets_no_search() {
    let searches = |program| trace(program, NO_VERDICT, 1).matches("the program: upper bound").count();
    assert_eq!(searches("while (x > 0) { tick(1); { x -= 1 } <> { skip } }"), 1);
    assert_eq!(searches("while (x > -5) { tick(1); { x -= 1 } <> { skip } }"), 2);
}

#[test]
fn a_counter_in_a_symbolic_guard_is_listed_only_if_another_test_stops_it() {
    let walk = |guard| trace(&format!("x := 0; while ({guard}) {{ tick(1); x += unif(0, 30) }}"), "", 0);
    let dropped = "`x` has too many values";
    assert!(walk("x < n").contains(dropped));
    assert!(!walk("x < n && x < 40").contains(dropped));
}

#[test]
fn an_offered_assumption_does_not_just_skip_the_work() {
    let idle = trace("while (x > 0) { for j := 1 to k { tick(1) }; { x += 1 } [1/2] { x -= 1 } }", NO_VERDICT, 1);
    assert!(!idle.contains("with --assume"), "{idle}");
    let falling = trace("while (x > 0) { tick(1); x += k }", NO_VERDICT, 1);
    assert!(falling.contains("with --assume 'k <= -1'"), "{falling}");
}
