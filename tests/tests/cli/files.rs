//! No file is lost, and none is left to mislead.

use tickproof_tests::Sandbox;

#[test]
fn only_the_named_file_is_written_and_it_supports_the_variance() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.write("w.mean.json", "mine");
    sandbox.run("tickproof analyze walk.pw --moment 2 -o w.json").exits(0).says("variance");
    assert_eq!(Vec::from_iter(sandbox.files("").into_keys()), ["w.json", "w.mean.json", "walk.pw"]);
    assert_eq!(sandbox.read("w.mean.json"), "mine");
    sandbox.run("tickproof-check w.json").exits(0).says("expected cost");
}

#[test]
fn a_failed_run_sets_the_earlier_certificate_aside() {
    let sandbox = Sandbox::with_examples(&["walk.pw", "collatz.pw"]);
    sandbox.succeed("tickproof analyze walk.pw -o w.json");
    let earlier = sandbox.read("w.json");
    sandbox.write("walk.pw", sandbox.read("collatz.pw"));
    sandbox.run("tickproof analyze walk.pw -o w.json").exits(1).says("w.json.stale");
    assert!(!sandbox.path("w.json").exists());
    assert_eq!(sandbox.read("w.json.stale"), earlier);
}

#[test]
fn an_output_does_not_follow_a_link_onto_a_program() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.write("other.pw", "tick(1)");
    sandbox.run("ln -s other.pw out.json && tickproof analyze walk.pw -o out.json").exits(2);
    assert_eq!(sandbox.read("other.pw"), "tick(1)");
}

#[test]
fn convert_sends_no_control_character_to_a_terminal() {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", "tick(1) # \u{1b}[2J");
    assert!(!sandbox.succeed("tickproof convert p.pw").contains('\u{1b}'));
}

#[test]
fn a_long_name_does_not_fail_an_archive() {
    let sandbox = Sandbox::default();
    sandbox.write(&format!("{}.pw", "n".repeat(250)), "tick(1)");
    sandbox.succeed("tickproof archive *.pw -o out && tickproof-check out");
}

#[test]
fn a_source_that_is_now_read_otherwise_is_recorded_and_not_verified() {
    let sandbox = Sandbox::default();
    sandbox.write("p.imp", "tick 1");
    sandbox.succeed("tickproof analyze p.imp -o p.json");
    sandbox.write("p.json", sandbox.read("p.json").replace("tick 1", "tick 2"));
    sandbox.run("tickproof check p.json").exits(0).says("recorded, not verified");
}
