//! `simulate`.

use crate::walk;
use insta::assert_snapshot;
use tickproof_tests::Sandbox;

#[test]
fn the_mean_is_near_the_known_cost_and_follows_the_seed() {
    let sandbox = walk();
    let estimate = |seed| {
        let line =
            &sandbox.run(&format!("tickproof simulate walk.pw --at x=10 --json --seed {seed}")).exits(0).json()[0];
        let value = &line["values"][0];
        [&value["interval"][0], &value["mean"], &value["interval"][1]].map(|number| number.as_f64().unwrap())
    };
    let [low, mean, high] = estimate(1);
    // One run has mean 20 and variance 60, so the interval of 10,000 has width 2·1.96·√0.006.
    assert!((mean - 20.0).abs() < 0.4 && low < mean && (high - low - 0.304).abs() < 0.03, "{low} {mean} {high}");
    assert_eq!(estimate(1), [low, mean, high]);
    assert_ne!(estimate(2), [low, mean, high]);
}

#[test]
fn the_scheduler_and_the_step_cap_are_stated() {
    let sandbox = Sandbox::with_examples(&["stalling_demon.pw"]);
    let with = |scheduler| {
        let options = format!("--at x=3 --at '' --runs 50 --max-steps 300 --scheduler {scheduler}");
        sandbox.run(&format!("tickproof simulate stalling_demon.pw {options}")).transcript()
    };
    assert_snapshot!(with("left") + &with("right"));
}

#[test]
fn final_values_and_other_dialects_can_be_sampled() {
    let sandbox = Sandbox::default();
    sandbox.write("add.pgcl", "nat x; nat y;\nwhile (x > 0) { x := x - 1; y := y + 2 }");
    sandbox.run("tickproof simulate add.pgcl --at x=4 --expect y").exits(0).says("mean 8,");
    sandbox.run("tickproof simulate add.pgcl --at x=4 --count-iterations").exits(0).says("mean 4,");
    sandbox.run("tickproof simulate add.pgcl --at z=4").exits(2).says("no variable `z`");
    sandbox.run("tickproof simulate add.pgcl --expect z").exits(2).says("no variable `z`");
}
