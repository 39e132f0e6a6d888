//! A line-by-line notation for certificates, and the assertions on them.
//!
//! ```text
//! program TEXT, expect E, moment K, exponential B D, tail E, quantile Q D, faults, at STORE, bound E, lower E, term E
//! support FACT at POINT...
//! summary STEP
//! {PRE} RULE@PLACE {POST} [value] [lower] [from STEP...] [using SUMMARY] [with OPERAND] [piece CUT above|below TERM ~ TERM]...
//! infinite, terminates, diverges, where CONDITION, example STORE
//! mean E, net_cost, debits, credits, rejections, combination PART PART [PART]
//! exact, positive, ending RULE@PLACE [from STEP...]
//! by NODE; NODE; ...       a proof, for the line above; a leaf is `sum WEIGHT ~ FACT ~ FACT | WEIGHT`
//! ```
//!
//! The other nodes are `law NAME TERM ~ TERM`, `replace ATOM ~ TERM`, `range NAME LOW HIGH` and
//! `table PLACE NAME... | NUMBER... = VALUE ~ WITNESS | ...`. The conclusion of each side is the last of its
//! steps at the highest place. Each certificate after a line `===` is a part of the first.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::path::Path;
use tickproof_certificate::Certificate;
use tickproof_checker::{CheckError, Obligation, Reason, Site, Verified, check};

fn numbers(text: &str) -> Vec<usize> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

/// The text before a keyword, and the text after it if it is there.
fn clause<'t>(text: &'t str, keyword: &str) -> (&'t str, Option<&'t str>) {
    text.split_once(keyword).map_or((text, None), |(before, after)| (before, Some(after.trim())))
}

fn step(line: &str) -> Value {
    let [_, pre, command, post, rest] = line.split(['{', '}']).collect::<Vec<_>>()[..] else { panic!("{line}") };
    let (rule, place) = command.trim().split_once('@').unwrap();
    let mut pieces = rest.split(" piece ");
    let (rest, operand) = clause(pieces.next().unwrap(), "with");
    let (rest, summary) = clause(rest, "using");
    let (flags, premises) = clause(rest, "from");
    json!({
        "rule": rule, "place": numbers(place)[0], "pre": pre, "post": post, "proofs": [],
        "mode": if flags.contains("value") { "value" } else { "cost" },
        "side": if flags.contains("lower") { "lower" } else { "upper" },
        "operand": operand, "summary": summary.map(|number| numbers(number)[0]),
        "premises": numbers(premises.unwrap_or_default()), "pieces": pieces.map(piece).collect::<Vec<_>>(),
    })
}

fn piece(text: &str) -> Value {
    let (cut, coefficients) = text.split_once(" above ").or(text.split_once(" below ")).unwrap();
    json!({ "cut": cut, "above": text.contains(" above "), "coefficients": terms(coefficients) })
}

fn terms(text: &str) -> Vec<&str> {
    text.split('~').map(str::trim).collect()
}

fn integers(text: &str) -> Vec<i64> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

fn table(text: &str) -> Value {
    let mut parts = text.split(" | ");
    let head: Vec<_> = parts.next().unwrap().split_whitespace().collect();
    let row = |text: &str| {
        let (at, entries) = text.split_once('=').unwrap();
        json!({ "at": integers(at), "value": terms(entries)[0], "witness": terms(entries).get(1) })
    };
    json!({ "table": { "place": numbers(head[0])[0], "variables": head[1..], "rows": parts.map(row).collect::<Vec<_>>() } })
}

fn node(text: &str) -> Value {
    let (kind, rest) = text.split_once(' ').unwrap_or((text, ""));
    let product = |text: &str| {
        let factors = terms(text);
        json!({ "weight": factors[0], "facts": factors[1..] })
    };
    match kind {
        "split" | "lemma" => json!({ kind: rest }),
        "law" => {
            let (name, arguments) = rest.split_once(' ').unwrap();
            json!({ kind: { "name": name, "arguments": terms(arguments) } })
        }
        "replace" => json!({ kind: { "atom": terms(rest)[0], "by": terms(rest)[1] } }),
        "range" => {
            let (variable, ends) = rest.split_once(' ').unwrap();
            json!({ kind: { "variable": variable, "low": integers(ends)[0], "high": integers(ends)[1] } })
        }
        "table" => table(rest),
        _ => json!({ kind: rest.split(" | ").filter(|text| !text.is_empty()).map(product).collect::<Vec<_>>() }),
    }
}

fn push(list: &mut Value, item: Value) {
    list.as_array_mut().unwrap().push(item);
}

/// The certificate that a text in the notation stands for.
pub fn certificate(text: &str) -> Certificate {
    let mut all = json!({
        "format": "tickproof-certificate", "version": 3, "claim": { "query": "cost" }, "parts": [], "conclusion": { "ending": [] },
        "terms": [], "support": [], "summaries": [], "steps": [],
    });
    let mut list = "";
    let (text, parts) = clause(text, "=== ");
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            "program" => all["program"] = rest.into(),
            "expect" => all["claim"]["query"] = json!({ "value": rest }),
            "tail" | "mean" => all["claim"]["query"] = json!({ word: rest }),
            "moment" => all["claim"]["query"] = json!({ word: numbers(rest)[0] }),
            "exponential" => {
                let (base, scale) = rest.split_once(' ').unwrap();
                all["claim"]["query"] = json!({ word: { "base": base, "scale": numbers(scale)[0] } });
            }
            "faults" | "net_cost" | "debits" | "credits" | "rejections" | "infinite" | "terminates" | "diverges" => {
                all["claim"]["query"] = word.into()
            }
            "quantile" => {
                let (level, scale) = rest.split_once(' ').unwrap();
                all["claim"]["query"] = json!({ word: { "level": level, "scale": numbers(scale)[0] } });
            }
            "at" | "where" | "example" | "bound" | "lower" => all["claim"][word] = rest.into(),
            "term" => push(&mut all["terms"], rest.into()),
            "exact" | "positive" => list = word,
            "combination" => {
                let parts = numbers(rest);
                list = word;
                all["conclusion"][word] =
                    json!({ "plus": parts[0], "minus": parts[1], "rejections": parts.get(2), "proofs": [] });
            }
            "ending" => {
                let (head, premises) = clause(rest, "from");
                let (rule, place) = head.trim().split_once('@').unwrap();
                list = "ending";
                let premises = numbers(premises.unwrap_or_default());
                push(
                    &mut all["conclusion"][list],
                    json!({ "rule": rule, "place": numbers(place)[0], "premises": premises, "proofs": [] }),
                );
            }
            "support" => {
                let (fact, points) = rest.split_once(" at ").unwrap();
                list = "support";
                push(&mut all[list], json!({ "fact": fact, "points": numbers(points), "proofs": [] }));
            }
            "summary" => {
                list = "summaries";
                push(&mut all[list], json!({ "step": numbers(rest)[0], "proofs": [] }));
            }
            "by" => {
                let proof = rest.split(';').map(str::trim).filter(|text| !text.is_empty()).map(node).collect();
                if list == "combination" {
                    push(&mut all["conclusion"][list]["proofs"], proof);
                    continue;
                }
                match if list == "ending" { all["conclusion"].get_mut(list) } else { all.get_mut(list) } {
                    Some(items) => push(&mut items.as_array_mut().unwrap().last_mut().unwrap()["proofs"], proof),
                    None => all["conclusion"][list] = proof,
                }
            }
            _ => {
                let step = step(line);
                list = "steps";
                let side = step["side"].as_str().unwrap();
                let rival = all["conclusion"][side].as_u64().map(|index| &all[list][index as usize]);
                if rival.is_none_or(|rival| rival["side"] != side || rival["place"].as_u64() <= step["place"].as_u64())
                {
                    all["conclusion"][side] = all[list].as_array().unwrap().len().into();
                }
                push(&mut all[list], step);
            }
        }
    }
    match all["claim"]["query"].as_str() {
        Some("terminates") => (all["conclusion"]["upper"], all["conclusion"]["lower"]) = (Value::Null, Value::Null),
        Some("infinite" | "diverges") => all["conclusion"]["upper"] = Value::Null,
        _ if !all["conclusion"]["combination"].is_null() => {}
        _ if all["conclusion"]["upper"].is_null() => all["conclusion"]["upper"] = 0.into(),
        _ => {}
    }
    for part in parts.into_iter().flat_map(|parts| parts.split("=== ")) {
        push(&mut all["parts"], json!(certificate(part)));
    }
    Certificate::from_json(&all.to_string()).unwrap()
}

/// The text with each replacement made everywhere. Each must apply.
#[track_caller]
pub fn edited(text: &str, replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(text.into(), |text, (old, new)| {
        assert!(text.contains(old), "no `{old}` in {text}");
        text.replace(old, new)
    })
}

/// Checks the certificate. The tests of the checker in Coq ask for a copy, by naming a folder.
fn verdict(text: &str) -> Result<Verified, CheckError> {
    let certificate = certificate(text);
    if let Some(folder) = std::env::var_os("TICKPROOF_SAVE_CERTIFICATES") {
        let name = format!("{:x}.json", Sha256::digest(text));
        std::fs::write(Path::new(&folder).join(name), certificate.to_json()).unwrap();
    }
    check(&certificate)
}

#[track_caller]
pub fn accepted(text: &str) -> Verified {
    match verdict(text) {
        Ok(theorem) => theorem,
        Err(error) => panic!("{error}\n{text}"),
    }
}

#[track_caller]
pub fn error(text: &str) -> CheckError {
    match verdict(text) {
        Ok(_) => panic!("accepted:\n{text}"),
        Err(error) => error,
    }
}

/// Requires a rejection outside the proofs of inequalities.
#[track_caller]
pub fn rejected(text: &str, site: Site, reason: Reason) {
    let error = error(text);
    assert_eq!((error.site, error.obligation, error.reason), (site, None, reason), "{text}");
}

/// Requires a rejection inside the proof of this inequality.
#[track_caller]
pub fn unproved(text: &str, site: Site, obligation: Obligation, reason: Reason) {
    let error = error(text);
    assert_eq!((error.site, error.obligation, error.reason), (site, Some(obligation), reason), "{text}");
}

/// The same as [`non_negative`] where `p` and `q` are parameters.
pub fn non_negative_with_parameters(bound: &str, proof: &str) -> String {
    non_negative(bound, proof).replace("program halt", "program param p, q; halt")
}

/// The same for a term that no claim may hold: it is the bound of a step beside the concluding one.
pub fn non_negative_term(term: &str, proof: &str) -> String {
    edited(&non_negative_with_parameters(term, proof), &[(&format!("bound {term}"), "bound 0")]) + "\n{0} zero@1 {0}"
}

/// The claim that `halt` costs at most `bound`, which is true exactly if `bound` is never negative.
pub fn non_negative(bound: &str, proof: &str) -> String {
    format!(
        "program halt
         bound {bound}
         {{0}} zero@1 {{0}}
         {{{bound}}} weaken@1 {{0}} from 0
           by sum
           by {proof}"
    )
}
