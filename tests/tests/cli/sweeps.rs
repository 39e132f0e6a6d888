//! Ranges of stores, and `--csv`.

use tickproof_tests::Sandbox;

fn retries() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("r.pw", "param q; assume(0 <= q && q < 1); while (n > 0) { tick(1); n := n - ber(1 - q) }");
    sandbox
}

#[test]
fn a_sweep_gives_a_row_for_each_store_under_a_header() {
    let printed = retries().succeed("tickproof analyze r.pw --lower --at n=10..25:10,q=0.1..0.2:0.1 --csv");
    let expected = "name,n,q,lower,upper,lower (exact),upper (exact),result,notes\n\
                    r.pw,10,0.1,11.1111,11.1112,100/9,100/9,certified,\n\
                    r.pw,10,0.2,12.5,12.5,25/2,25/2,certified,\n\
                    r.pw,20,0.1,22.2222,22.2223,200/9,200/9,certified,\n\
                    r.pw,20,0.2,25,25,25,25,certified,\n";
    assert_eq!(printed, expected);
}

#[test]
fn json_has_a_decimal_on_the_safe_side_of_each_value() {
    let line = &retries().run("tickproof analyze r.pw --lower --at n=1..2,q=1/4 --json").exits(0).json()[0];
    let first = &line["values"][0];
    assert_eq!([&first["lower_decimal"], &first["upper_decimal"]], [1.33333, 1.33334]);
    assert_eq!(line["values"][1]["upper"], "8/3");
}

#[test]
fn a_bad_or_endless_range_is_refused() {
    let sandbox = retries();
    for (range, status, words) in [
        ("n=5..1", 2, "must rise"),
        ("n=1..5:0", 2, "must be positive"),
        ("n=1..", 2, "expected a range"),
        ("q=0.1..0.5", 2, "needs a step"),
        ("n=1..10^30", 3, "larger step"),
        ("n=1..1000,q=0..0.5:0.001", 3, "larger step"),
    ] {
        sandbox.run(&format!("tickproof analyze r.pw --at '{range}'")).exits(status).says(words);
    }
}

#[test]
fn a_name_is_never_a_formula_and_a_verdict_holds_only_in_its_rows() {
    let sandbox = Sandbox::with_examples(&["fair_walk.pw"]);
    let run = sandbox.run("mv fair_walk.pw '=1,2.pw'; tickproof analyze ./*.pw '=1,2.pw' --at x=0..1 --csv").exits(1);
    run.says("\n\"'=1,2.pw\",0,,0,,0,certified,\n\"'=1,2.pw\",1,,,,,certified infinite,\n");
}

#[test]
fn a_report_plots_along_a_parameter() {
    let sandbox = retries();
    let page =
        sandbox.succeed("tickproof analyze r.pw -o r.json >&2; tickproof report r.json --vary q=0..0.5 --at n=10");
    assert!(page.contains("initial q") && page.contains("<td>0.5</td>\n<td>20</td>"), "{page}");
    sandbox.run("tickproof report r.json --vary n=0..0.5").exits(2).says("whole ends");
}
