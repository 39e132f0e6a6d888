//! What released versions wrote must stay readable, whole and unchanged.

use serde_json::Value;
use std::collections::BTreeSet;
use tickproof_certificate::SCHEMA;
use tickproof_tests::{Sandbox, in_repository};

/// A sandbox with a copy of the frozen files of format version 1.
fn version_1() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.succeed(&format!("cp -r '{}'/* .", in_repository("certificates/archive/v1").display()));
    sandbox
}

#[test]
fn every_frozen_certificate_is_accepted_and_explained() {
    let sandbox = version_1();
    let verdicts = sandbox.run("tickproof-check --json rules/*.json inferred/*.json").exits(0).json();
    assert_eq!(verdicts.len(), 38);
    for verdict in verdicts {
        let file = verdict["file"].as_str().unwrap();
        let certificate: Value = serde_json::from_str(&sandbox.read(file)).unwrap();
        assert_eq!((&verdict["status"], &verdict["bound"]), (&"certified".into(), &certificate["claim"]["bound"]));
        sandbox.succeed(&format!("tickproof explain {file}"));
    }
}

#[test]
fn the_frozen_folder_is_intact_and_accepted() {
    let sandbox = version_1();
    sandbox.succeed("cd folder && sha256sum --check --strict SHA256SUMS");
    assert_eq!(sandbox.succeed("tickproof-check folder").matches(".json: accepted").count(), 4);
}

#[test]
fn the_frozen_certificates_use_every_rule() {
    let strings = |values: &Value| values.as_array().unwrap().iter().map(Value::to_string).collect::<BTreeSet<_>>();
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let certificates =
        version_1().files("rules").into_values().map(|bytes| serde_json::from_slice::<Value>(&bytes).unwrap());
    let steps = certificates.flat_map(|certificate| certificate["steps"].as_array().unwrap().clone());
    assert_eq!(
        steps.map(|step| step["rule"].to_string()).collect::<BTreeSet<_>>(),
        strings(&schema["$defs"]["step"]["properties"]["rule"]["enum"])
    );
}
