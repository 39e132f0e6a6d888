//! `scripts/coq-check`.

use crate::coq_check;
use tickproof_tests::{Sandbox, in_repository};

/// A sandbox with the exported theorem of a random walk, and that file's text.
fn exported_walk() -> (Sandbox, String) {
    let sandbox = Sandbox::default();
    sandbox.write("walk.pw", "while (x > 0) { tick(1); { x := x + 1 } [1/4] { x := x - 1 } }");
    sandbox.succeed("tickproof analyze walk.pw -o walk.json && tickproof export coq walk.json -o 'a walk.pw.v'");
    let text = sandbox.read("a walk.pw.v");
    (sandbox, text)
}

#[test]
fn it_prints_the_theorem_and_only_the_axioms_of_the_reals_and_classical_logic() {
    let printed = exported_walk().0.succeed(&format!("{} *.v", coq_check()));
    let (theorem, axioms) = printed.split_once("Axioms:\n").unwrap();
    let theorem = theorem.split_whitespace().collect::<Vec<_>>().join(" ");
    let program = "while (x > 0) { tick(1); random { 1/4: x := x + 1, 3/4: x := x - 1 } }";
    assert!(theorem.contains(program) && theorem.contains("AtMost ExpectedCost <[ 2 * max(0, x) ]>"), "{theorem}");
    let mut axioms: Vec<_> = axioms.lines().filter_map(|line| line.split(' ').next()).collect();
    axioms.retain(|name| !name.is_empty());
    axioms.sort();
    assert_eq!(
        axioms,
        [
            "ClassicalDedekindReals.sig_forall_dec",
            "ClassicalDedekindReals.sig_not_dec",
            "Classical_Prop.classic",
            "FunctionalExtensionality.functional_extensionality_dep",
        ]
    );
}

#[test]
fn it_fails_on_a_false_bound_and_on_every_way_round_the_proof() {
    let (sandbox, text) = exported_walk();
    let false_text = text.replacen("2 * max(0, x)", "max(0, x)", 1);
    let (head, _) = false_text.split_once("(* Nothing below").unwrap();
    let endless =
        "Unset Guard Checking. Fixpoint proof (n : nat) : statement := proof n. Definition proved := proof O.";
    let instance = "Class Hole := hole : statement. Global Instance filled : Hole. Admitted.
        Definition proved {given : Hole} : statement := given.";
    let coercion = "Axiom cheat : True -> statement. Coercion cheat : True >-> statement. Definition proved := I.";
    for (name, forgery) in [
        ("false.v", false_text.clone()),
        ("admitted.v", format!("{head}Theorem proved : statement. Admitted.")),
        ("unguarded.v", format!("{head}{endless}")),
        ("instance.v", format!("{head}{instance}")),
        ("coercion.v", format!("{head}{coercion}")),
        ("other.v", "Definition statement := True. Definition proved : statement := I.".into()),
    ] {
        sandbox.write(name, forgery);
        let run = sandbox.run(&format!("{} {name}", coq_check())).exits(1).says(&format!("{name}: not proved"));
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn a_statement_about_quadratures_says_so_and_needs_the_checkers_own_proof() {
    let sandbox = Sandbox::default();
    sandbox.write("mean.pw", "tick(uniform(0, 1))");
    sandbox.succeed("tickproof analyze mean.pw -o mean.json && tickproof export coq mean.json -o mean.v");
    assert!(sandbox.succeed(&format!("{} mean.v", coq_check())).contains("This is about rules of quadrature"));
    let text = sandbox.read("mean.v");
    let (head, _) = text.split_once("Theorem proved").unwrap();
    sandbox.write("own.v", format!("{head}Definition proved : statement := ltac:(by_computation evidence)."));
    sandbox.run(&format!("{} own.v", coq_check())).exits(1).says("no run of the checker");
}

#[test]
fn the_printed_statement_keeps_the_names_apart() {
    let sandbox = Sandbox::default();
    sandbox.write("names.pw", "tick(S^2 + 100*S0 + O)");
    sandbox.succeed("tickproof analyze names.pw -o names.json && tickproof export coq names.json -o names.v");
    let printed = sandbox.succeed(&format!("{} names.v", coq_check()));
    assert!(printed.contains("100 * S0") && !printed.contains("S1"), "{printed}");
}

#[test]
fn it_names_a_file_that_is_missing() {
    Sandbox::default().run(&format!("{} absent.v", coq_check())).exits(2).says("absent.v is not a file");
}

#[test]
fn the_project_lists_every_proof_and_the_definitions_stay_short() {
    let files = Sandbox::default().files(&in_repository("formal").to_string_lossy());
    let text = |name: &str| String::from_utf8_lossy(&files[name]).into_owned();
    let project = text("_CoqProject");
    for name in files.keys().filter(|name| name.ends_with(".v")) {
        assert!(project.lines().any(|line| line == name), "{name} is not in _CoqProject");
        assert!(!text(name).contains("Admitted"), "{name}");
    }
    assert!(text("Definitions.v").lines().count() <= 450);
}
