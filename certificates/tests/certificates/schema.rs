//! Holds the JSON Schema against the types and the archived certificates.

use crate::json::FULL;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use tickproof_certificate::{Certificate, Law, SCHEMA, SPECIFICATION};

/// A validator for just the keywords that the schema uses. Any other is a failure of the test.
fn fits(root: &Value, schema: &Value, value: &Value) -> bool {
    let items = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let fields = || value.as_object().into_iter().flatten();
    schema.as_object().unwrap().iter().all(|(keyword, wanted)| match &keyword[..] {
        "$schema" | "$defs" | "title" | "description" | "default" => true,
        "$ref" => fits(root, root.pointer(&wanted.as_str().unwrap()[1..]).unwrap(), value),
        "const" => value == wanted,
        "enum" => items(wanted).contains(value),
        "oneOf" => items(wanted).iter().filter(|choice| fits(root, choice, value)).count() == 1,
        "minimum" => value.as_i64().is_none_or(|number| Some(number) >= wanted.as_i64()),
        "items" => items(value).iter().all(|item| fits(root, wanted, item)),
        "properties" => fields().all(|(name, field)| wanted.get(name).is_none_or(|inner| fits(root, inner, field))),
        "required" => items(wanted).iter().all(|name| value.get(name.as_str().unwrap()).is_some()),
        "additionalProperties" if wanted == false => fields().all(|(name, _)| schema["properties"].get(name).is_some()),
        "type" => match value {
            Value::Null => wanted == "null",
            Value::Bool(_) => wanted == "boolean",
            Value::Number(number) => wanted == "integer" && !number.is_f64(),
            Value::String(_) => wanted == "string",
            Value::Array(_) => wanted == "array",
            Value::Object(_) => wanted == "object",
        },
        _ => panic!("the test does not know `{keyword}`"),
    })
}

fn schema() -> Value {
    serde_json::from_str(SCHEMA).unwrap()
}

/// The JSON pointer of every part of a value.
fn pointers(value: &Value, here: String) -> Vec<String> {
    let parts: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(name, field)| (name.clone(), field)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect(),
        _ => Vec::new(),
    };
    parts.iter().flat_map(|(step, part)| pointers(part, format!("{here}/{step}"))).chain([here.clone()]).collect()
}

fn full_with(pointer: &str, replacement: Value) -> Value {
    let mut changed: Value = serde_json::from_str(FULL).unwrap();
    *changed.pointer_mut(pointer).unwrap() = replacement;
    changed
}

#[test]
fn the_schema_and_the_types_accept_the_same_changes() {
    let (schema, full, mut verdicts) = (schema(), serde_json::from_str(FULL).unwrap(), [0, 0]);
    for pointer in pointers(&full, String::new()) {
        let mut replacements = vec![json!(null), json!(true), json!(-1), json!(7), json!(0.5), json!("x"), json!({})];
        // All fields of a conclusion are optional, and serde takes an array for the fields in order.
        replacements.extend((pointer != "/conclusion").then(|| json!([])));
        if let Some(fields) = full.pointer(&pointer).unwrap().as_object() {
            let without = |name| fields.clone().into_iter().filter(|field| field.0 != name).collect();
            replacements.extend(fields.keys().cloned().map(without));
            replacements.push(fields.clone().into_iter().chain([("novelty".into(), json!(0))]).collect());
        }
        for changed in replacements.into_iter().map(|replacement| full_with(&pointer, replacement)) {
            let read = Certificate::from_json(&changed.to_string()).is_ok();
            assert_eq!(fits(&schema, &schema, &changed), read, "at {pointer} in {changed}");
            verdicts[usize::from(read)] += 1;
        }
    }
    assert!(verdicts[0] > 400 && verdicts[1] > 50, "{verdicts:?}");
}

/// The names that the types allow at a pointer, as the error for another name lists them.
fn names_in_the_types(pointer: &str, other: Value) -> Vec<String> {
    let message = Certificate::from_json(&full_with(pointer, other).to_string()).unwrap_err().to_string();
    let mut names: Vec<String> = message.split('`').skip(3).step_by(2).map(Into::into).collect();
    names.sort();
    names
}

#[test]
fn the_schema_and_the_types_have_the_same_names() {
    let schema = schema();
    let keys = |object: &Value| object["properties"].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let novel = json!({ "format": "tickproof-certificate", "version": 3, "a": 0 });
    assert_eq!(names_in_the_types("", novel), keys(&schema));
    for (pointer, name) in [
        ("/original", "original"),
        ("/claim", "claim"),
        ("/support/0", "support"),
        ("/summaries/0", "summary"),
        ("/steps/0", "step"),
        ("/steps/0/proofs/0/2/sum/0", "product"),
        ("/conclusion", "conclusion"),
    ] {
        assert_eq!(names_in_the_types(pointer, json!({ "a": 0 })), keys(&schema["$defs"][name]));
    }
    for (pointer, name) in [("/steps/0", "rule"), ("/steps/0", "mode"), ("/steps/0", "side"), ("/original", "dialect")]
    {
        let owner = if name == "dialect" { "original" } else { "step" };
        let mut listed: Vec<String> =
            serde_json::from_value(schema["$defs"][owner]["properties"][name]["enum"].clone()).unwrap();
        listed.sort();
        assert_eq!(names_in_the_types(&format!("{pointer}/{name}"), json!("a")), listed);
    }
    let mut nodes: Vec<_> = schema["$defs"]["node"]["oneOf"].as_array().unwrap().iter().flat_map(keys).collect();
    nodes.sort();
    assert_eq!(names_in_the_types("/steps/0/proofs/0/0", json!({ "a": 0 })), nodes);
}

#[test]
fn the_specification_has_every_rule() {
    for rule in names_in_the_types("/steps/0/rule", json!("a")) {
        let forms = [format!("| `{rule}` |"), format!("he rule `{rule}`")];
        assert!(forms.iter().any(|form| SPECIFICATION.contains(form)), "{rule}");
    }
}

#[test]
fn the_schema_and_the_specification_have_every_law() {
    let names = serde_json::to_value(Law::ALL).unwrap();
    assert_eq!(schema()["$defs"]["law"]["enum"], names);
    for name in names.as_array().unwrap() {
        assert!(SPECIFICATION.contains(&format!("| `{}`(", name.as_str().unwrap())), "{name}");
    }
}

fn certificates_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { certificates_under(&path) } else { vec![path] });
    files
        .filter(|path| path.to_str().is_some_and(|name| name.ends_with(".json") && !name.ends_with("schema.json")))
        .collect()
}

#[test]
fn every_archived_certificate_fits_the_schema_once_migrated() {
    let (schema, archived) = (schema(), certificates_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("archive")));
    assert!(!archived.is_empty());
    for path in archived {
        let certificate =
            serde_json::to_value(Certificate::from_json(&std::fs::read_to_string(&path).unwrap()).unwrap()).unwrap();
        assert!(fits(&schema, &schema, &certificate), "{}", path.display());
    }
}
