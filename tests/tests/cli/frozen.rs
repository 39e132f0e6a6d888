//! What released versions wrote must stay readable, whole and unchanged.

use serde_json::Value;
use tickproof_certificate::{Certificate, EndingRule, Law, ProofNode, SCHEMA, StatedQuery};
use tickproof_tests::{Sandbox, in_repository};

/// A sandbox with a copy of the frozen files of a format version.
fn frozen(version: u64) -> Sandbox {
    let sandbox = Sandbox::default();
    let folder = in_repository(&format!("certificates/archive/v{version}"));
    sandbox.succeed(&format!("cp -r '{}'/* .", folder.display()));
    sandbox
}

/// The small certificates that show the rules of a version.
fn of_rules(version: u64) -> Vec<Certificate> {
    let files = frozen(version).files("rules").into_values();
    files.map(|bytes| Certificate::from_json(&String::from_utf8(bytes).unwrap()).unwrap()).collect()
}

#[test]
fn every_frozen_certificate_is_accepted_and_explained() {
    for (version, count) in [(1, 38), (2, 56), (3, 22)] {
        let sandbox = frozen(version);
        let verdicts = sandbox.run("tickproof-check --json rules/*.json inferred/*.json").exits(0).json();
        assert_eq!(verdicts.len(), count);
        for verdict in verdicts {
            let file = verdict["file"].as_str().unwrap();
            let certificate: Value = serde_json::from_str(&sandbox.read(file)).unwrap();
            assert_eq!(certificate["version"], version);
            let status =
                certificate["claim"]["query"].as_str().filter(|query| ["infinite", "diverges"].contains(query));
            assert_eq!(
                (&verdict["status"], &verdict["bound"]),
                (&status.unwrap_or("certified").into(), &certificate["claim"]["bound"])
            );
            sandbox.succeed(&format!("tickproof explain {file}"));
        }
    }
}

#[test]
fn the_frozen_folders_are_intact_and_accepted() {
    for version in [1, 2, 3] {
        let sandbox = frozen(version);
        sandbox.succeed("cd folder && sha256sum --check --strict SHA256SUMS");
        assert_eq!(sandbox.succeed("tickproof-check folder").matches(".json: accepted").count(), 4);
    }
}

#[test]
fn the_frozen_certificates_use_every_rule() {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let listed = schema["$defs"]["step"]["properties"]["rule"]["enum"].clone();
    let certificates = [1, 2, 3].map(of_rules).concat();
    for rule in serde_json::from_value::<Vec<tickproof_certificate::Rule>>(listed).unwrap() {
        assert!(
            certificates.iter().flat_map(|certificate| &certificate.steps).any(|step| step.rule == rule),
            "{rule:?}"
        );
    }
}

#[test]
fn the_frozen_certificates_use_every_law_and_query() {
    let certificates = of_rules(2);
    let steps = certificates.iter().flat_map(|certificate| &certificate.steps);
    let nodes: Vec<_> = steps.flat_map(|step| &step.proofs).flat_map(|proof| &proof.0).collect();
    for law in Law::ALL {
        assert!(nodes.iter().any(|node| matches!(node, ProofNode::Law { name, .. } if name == law)), "{law:?}");
    }
    let asks =
        |is_kind: fn(&StatedQuery) -> bool| certificates.iter().any(|certificate| is_kind(&certificate.claim.query));
    assert!(asks(|query| matches!(query, StatedQuery::Moment(_))));
    assert!(asks(|query| matches!(query, StatedQuery::Exponential { .. })));
    assert!(asks(|query| matches!(query, StatedQuery::Tail(_))));
}

#[test]
fn version_3_has_each_of_its_questions_and_ways_to_end() {
    let files = frozen(3).files("inferred").into_values();
    let wholes: Vec<_> =
        files.map(|bytes| Certificate::from_json(&String::from_utf8(bytes).unwrap()).unwrap()).collect();
    let all: Vec<_> = wholes.iter().flat_map(|whole| [whole].into_iter().chain(&whole.parts)).collect();
    let claims: String = all.iter().map(|certificate| serde_json::to_string(&certificate.claim).unwrap()).collect();
    for word in
        "mean net_cost debits credits rejections quantile faults infinite terminates diverges at where".split(' ')
    {
        assert!(claims.contains(&format!("\"{word}\"")), "{word}");
    }
    for rule in [EndingRule::FiniteCost, EndingRule::Body, EndingRule::Variant, EndingRule::Return] {
        assert!(
            all.iter().flat_map(|certificate| &certificate.conclusion.ending).any(|ending| ending.rule == rule),
            "{rule:?}"
        );
    }
}
