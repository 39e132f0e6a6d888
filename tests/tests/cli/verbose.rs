//! `--verbose` tells of the search, and changes nothing.

use tickproof_tests::Sandbox;

#[test]
fn the_trace_names_each_loop_and_the_fate_of_each_template() {
    let sandbox = Sandbox::default();
    sandbox.write("sum.pw", "tick(1);\nwhile (x > 0) { tick(x); x := x - 1 }\n");
    let quiet = sandbox.run("tickproof analyze sum.pw --lower --json -o quiet.json").exits(0);
    let verbose = sandbox.run("tickproof analyze sum.pw --lower --json -o verbose.json --verbose").exits(0);
    assert_eq!((quiet.stderr.as_str(), verbose.stdout.lines().count()), ("", 1));
    sandbox.succeed("cmp quiet.json verbose.json");
    for line in [
        "\n    the loop on line 2: upper bound on its cost\n",
        "\n    the loop on line 2: lower bound on its cost\n",
        "split on the guard, degree +0 (pieces 1, unknowns 2, inequalities 3): its linear program has no solution",
        "the polynomial solver proves",
    ] {
        assert!(verbose.stderr.contains(line), "no `{line}` in\n{}", verbose.stderr);
    }
}
