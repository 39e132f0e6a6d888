//! `explain`.

use crate::{examples, walk};
use insta::assert_snapshot;
use serde_json::json;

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
        let invariants = text.matches(") invariant ").count() + text.matches("by induction on").count();
        assert!(invariants >= text.matches("while ").count() || text.contains("is infinite"), "{text}");
        assert!(!text.contains('$'), "a reference to the term table is left in:\n{text}");
    }
}

#[test]
fn terms_that_are_exponential_when_written_out_are_presented_by_name() {
    // Each term uses the one before it twice, and their guards nest nearly as deep as the limit.
    let levels = (0..550).map(|k| format!("[${k} >= {k}]*(${k} + x)"));
    let terms: Vec<_> = ["x".to_string()].into_iter().chain(levels).collect();
    let step = |rule, place, post: &str, premises: &[usize], proofs| json!({"rule": rule, "place": place, "mode": "cost", "post": post, "pre": "0", "premises": premises, "proofs": proofs});
    let proofs = json!([[{"sum": [{"weight": "$550^2"}]}], [{"sum": []}]]);
    let steps = [
        step("halt", 0, "$550^2", &[], json!([])),
        step("weaken", 0, "0", &[0], proofs),
        step("sequence", 1, "0", &[1], json!([])),
    ];
    let certificate = json!({
        "format": "tickproof-certificate", "version": 1, "program": "halt", "claim": {"bound": "0"},
        "terms": terms, "support": [], "summaries": [], "steps": steps, "conclusion": {"upper": 2},
    });
    let sandbox = walk();
    sandbox.write("shared.json", certificate.to_string());
    sandbox.run("tickproof explain shared.json").exits(0).says("Named terms");
    for command in ["explain", "report", "export latex", "export smt"] {
        let size = sandbox.succeed(&format!("tickproof {command} shared.json")).len();
        assert!(size < 5_000_000, "{command}: {size} bytes");
    }
}

#[test]
fn lower_bounds_and_modular_steps_are_explained() {
    let (sandbox, _) = examples();
    let walk = sandbox.run("tickproof explain proofs/walk.pw.json").exits(0).says("expected cost = 2·⟨x⟩");
    walk.says("lower bounds on the expected cost of the program").says("the witness pays for the lower invariant");
    sandbox.run("tickproof explain proofs/grow_then_drain.pw.json").exits(0).says("by split: (");
}
