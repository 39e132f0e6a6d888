//! `export smt` and `export latex`.

use crate::{WALK_CERTIFICATE, certified_as_it_is, examples, walk};
use insta::assert_snapshot;

/// z3 counts its limit in work, so its answers do not depend on the machine's speed.
const Z3: &str = "z3 -in rlimit=50000000";

#[test]
fn z3_agrees_with_every_inequality_of_the_examples() {
    let (sandbox, paths) = examples();
    for path in paths {
        sandbox.succeed(&format!("tickproof export smt {path} -o queries.smt2"));
        let queries = sandbox.read("queries.smt2").matches("(check-sat)").count();
        assert!(queries > 0, "{path}");
        assert_eq!(sandbox.succeed(&format!("{Z3} < queries.smt2")), "unsat\n".repeat(queries), "{path}");
    }
}

#[test]
fn z3_finds_a_false_inequality_satisfiable() {
    let sandbox = walk();
    let script = sandbox.succeed("tickproof export smt walk.json");
    assert_snapshot!(script);
    // Each iteration now pays 3/2, which the invariant does not cover.
    sandbox.write("false.smt2", script.replace("(+ 2 t0", "(+ 3 t0"));
    assert_eq!(sandbox.succeed(&format!("{Z3} < false.smt2")), "unsat\nsat\nunsat\n");
}

#[test]
fn hints_do_not_hide_a_false_inequality() {
    let (sandbox, _) = examples();
    let script = sandbox.succeed("tickproof export smt proofs/ruin.pw.json");
    let query =
        script.split("\n; ").skip_while(|part| !part.contains("kept by an iteration")).take(2).collect::<Vec<_>>();
    assert!(query[1].starts_with("Hints"), "{script}");
    // The bound is exact, so the inequality is false if it is made strict.
    let (before, goal) = query[0].rsplit_once("(assert (> ").unwrap();
    sandbox.write("strict.smt2", format!("; {before}(assert (>= {goal}\n; {}", query[1]));
    assert_eq!(sandbox.succeed(&format!("{Z3} < strict.smt2")), "sat\n");
}

/// The walk's certificate, with another name for its variable.
fn renamed(name: &str) -> String {
    WALK_CERTIFICATE.replace("max", "MAX").replace('x', name).replace("MAX", "max")
}

#[test]
fn any_variable_name_is_safe_for_a_solver() {
    let sandbox = walk();
    for name in ["div", "t0", "ite", "größe"] {
        sandbox.write("renamed.json", renamed(name));
        assert_eq!(
            sandbox.succeed(&format!("tickproof export smt renamed.json | {Z3}")),
            "unsat\n".repeat(3),
            "{name}"
        );
    }
}

#[test]
fn one_certificate_gives_a_theorem() {
    let sandbox = walk();
    sandbox.write("my_walk.json", renamed("my_var"));
    assert_snapshot!(sandbox.succeed("tickproof export latex my_walk.json"));
}

#[test]
fn several_give_a_table_in_which_names_stay_text() {
    let sandbox = walk();
    sandbox.write("in/50% \\input{a}&$#^~.json", renamed("λ_größe"));
    sandbox.write("in/路.json", renamed("数"));
    assert_snapshot!(sandbox.succeed("tickproof export latex in --standalone"));
}

#[test]
fn latex_shows_both_bounds() {
    let (sandbox, _) = examples();
    sandbox
        .run("tickproof export latex proofs/walk.pw.json")
        .exits(0)
        .says(r"is exactly $2 \cdot \langle x \rangle$")
        .says("lower invariant");
    sandbox
        .run("tickproof export latex proofs/branching.pw.json")
        .exits(0)
        .says("is at least $")
        .says("Procedure on lines");
    sandbox.run("tickproof export latex proofs").exits(0).says(r"\par $\ge ").says("$= ");
}

fn latex_of(program: &str) -> String {
    let sandbox = walk();
    sandbox.write("p.pw", program);
    sandbox.succeed("tickproof analyze p.pw --lower -o p.json > /dev/null && tickproof export latex p.json")
}

#[test]
fn latex_has_none_of_the_proof_s_own_names() {
    let latex = latex_of("while (x > 0) { tick(1); x := x - 2*ber(1/2) - unif(0, 1) }");
    assert!(latex.contains(r"x := x - 2 \cdot \mathrm{ber}(\frac{1}{2}) - \mathrm{unif}(0, 1)"), "{latex}");
    let (sandbox, paths) = examples();
    for path in paths {
        let latex = sandbox.succeed(&format!("tickproof export latex {path}"));
        assert!(!latex.contains('@') && !latex.contains("mathcal"), "{latex}");
    }
}

#[test]
fn latex_spells_out_a_name_that_looks_like_another() {
    let latex = certified_as_it_is("tick(v); tick(ν); tick(λ)").succeed("tickproof export latex c.json");
    assert!(latex.contains(r"\textbackslash{}u\{03bd\}") && latex.contains("looks like v"), "{latex}");
    assert!(!latex.contains(r"\nu") && latex.contains(r"\lambda"), "{latex}");
}
