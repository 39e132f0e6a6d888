//! What is said beside a bound: its values, its class, and what it bounds.

use tickproof_tests::Sandbox;

fn retries() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", "param p; assume(0 < p && p <= 1); for i := 1 to n + m { tick(geo(p)) }");
    sandbox.succeed("tickproof analyze p.pw -o p.json");
    sandbox
}

#[test]
fn a_state_needs_every_parameter_and_must_pass_the_assumptions() {
    let sandbox = retries();
    for command in ["tickproof analyze p.pw", "tickproof-check p.json"] {
        sandbox.run(&format!("{command} --at n=100")).exits(2).says("`p`");
        sandbox.run(&format!("{command} --at n=100,p=2")).exits(2).says("assum");
        sandbox.run(&format!("{command} --at n=100,p=1/2")).exits(0).says("m=0").says("200");
    }
}

#[test]
fn a_class_says_which_parameters_are_fixed() {
    retries().run("tickproof analyze p.pw").says("for fixed p");
}

#[test]
fn a_tick_that_can_be_negative_is_said_to_pay_nothing() {
    let sandbox = Sandbox::default();
    for (program, is_said) in [("tick(n)", true), ("assume(n > 0); tick(n)", false)] {
        sandbox.write("p.pw", program);
        assert_eq!(sandbox.succeed("tickproof analyze p.pw").contains("pays 0"), is_said);
    }
}

#[test]
fn a_table_says_what_each_row_bounds() {
    let sandbox = Sandbox::default();
    sandbox.write("a.pw", "tick(1)");
    sandbox.write("b.pgcl", "nat x; while (0 < x) { x := x - 1; tick(1) } ?Ex[x]");
    sandbox.run("tickproof analyze a.pw b.pgcl").exits(0).says("cost").says("final value");
}

#[test]
fn a_rare_event_gets_no_interval_of_width_zero() {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", "failed := ber(1/10^7)");
    assert!(!sandbox.succeed("tickproof simulate p.pw --expect failed").contains("0 to 0"));
}

#[test]
fn the_terms_of_a_bound_are_added_up_under_its_assumptions() {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", "z := 2; tick(z + any(unif(0, z mod 3), y))");
    sandbox.run("tickproof analyze p.pw").exits(0).says("where y ≥ 2: expected cost ≤ y + 2\n");
}
