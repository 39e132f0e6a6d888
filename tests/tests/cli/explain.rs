//! `explain`.

use crate::{examples, walk};
use insta::assert_snapshot;

#[test]
fn the_walk_s_proof_fits_on_a_page() {
    assert_snapshot!(walk().succeed("tickproof explain walk.json"));
}

#[test]
fn every_inequality_is_shown_or_counted_and_every_loop_has_its_invariant() {
    let (sandbox, paths) = examples();
    for path in paths {
        let text = sandbox.succeed(&format!("tickproof explain {path}"));
        let shown = text.lines().filter(|line| line.contains("  ≤  ") && !line.contains("lemma")).count();
        let counted =
            text.split_once("Not shown: ").map_or(0, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap());
        let queries = sandbox.succeed(&format!("tickproof export smt {path}")).matches("(check-sat)").count();
        assert_eq!(shown + counted, queries, "{text}");
        assert!(text.matches(") invariant ").count() >= text.matches("while ").count(), "{text}");
        assert!(!text.contains('$'), "a reference to the term table is left in:\n{text}");
    }
}

#[test]
fn lower_bounds_and_modular_steps_are_explained() {
    let (sandbox, _) = examples();
    let walk =
        sandbox.run("tickproof explain proofs/walk.pw.json").exits(0).says("expected cost ≥ 2·⟨x⟩").says("exact");
    walk.says("lower bounds on the expected cost of the program").says("the witness pays for the lower invariant");
    sandbox.run("tickproof explain proofs/grow_then_drain.pw.json").exits(0).says("by split: (");
}
