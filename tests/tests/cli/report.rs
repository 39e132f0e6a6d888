//! `report`, in a real browser.

use crate::{WALK_CERTIFICATE, examples, walk};
use serde_json::{Map, Value};
use tickproof_tests::Sandbox;

/// What headless Chromium makes of the reports on these certificates, at phone and desktop width.
fn browse(sandbox: &Sandbox, certificates: &[&str]) -> Vec<Value> {
    let report = |path: &&str| (path.to_string(), sandbox.succeed(&format!("tickproof report '{path}'")).into());
    let reports: Map<_, _> = certificates.iter().map(report).collect();
    sandbox.write("reports.js", format!("const reports = {};", Value::Object(reports)));
    sandbox.write("probe.html", include_str!("report_probe.html"));
    // Chromium's own sandbox cannot start as root.
    let page = sandbox.succeed(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
         --disable-component-update --disable-sync --user-data-dir=profile $( ((EUID)) || echo --no-sandbox) \
         --dump-dom \"file://$PWD/probe.html\"",
    );
    let decoded = |bytes: &str| bytes.split(',').map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>();
    let seen = page.lines().filter_map(|line| line.strip_prefix("SEEN "));
    let seen: Vec<Value> = seen.map(|bytes| serde_json::from_slice(&decoded(bytes)).unwrap()).collect();
    assert_eq!(seen.len(), 2 * certificates.len(), "{page}");
    seen
}

#[test]
fn a_report_is_whole_and_fits_phones_and_desktops() {
    let (sandbox, _) = examples();
    let hostile = "// </pre><script>document.write(1)</script><img src=x> &amp;";
    sandbox.write("<b>.json", WALK_CERTIFICATE.replace(r#""program":""#, &format!(r#""program":"{hostile}\n"#)));
    let certificates = ["<b>.json", "proofs/ruin.pw.json", "proofs/cubic.pw.json", "proofs/branching.pw.json"];
    for seen in browse(&sandbox, &certificates) {
        let (name, text) = (seen["name"].as_str().unwrap(), seen["text"].as_str().unwrap());
        assert!(seen["overflows"] == false && seen["active"] == 0 && seen["clipped"] == 0, "{seen}");
        for words in ["expected cost ≤", "The checker accepted", "Annotated program", "not part of the proof"] {
            assert!(text.contains(words), "{name} lacks {words:?}");
        }
        let loops =
            seen["folded"].as_array().unwrap().iter().filter(|title| title.to_string().contains("The loop")).count();
        let expected = match name {
            "<b>.json" => [1, 1, 11],
            "proofs/ruin.pw.json" => [1, 2, 11],
            "proofs/cubic.pw.json" => [3, 2, 11],
            _ => [0, 2, 1],
        };
        assert_eq!([&loops.into(), &seen["curves"], &seen["samples"]], expected.map(Value::from).each_ref(), "{name}");
        assert_eq!(name == "<b>.json", text.contains(hostile) && text.starts_with("<b>.json"));
    }
}

#[test]
fn the_plot_follows_the_options_and_the_seed() {
    let sandbox = walk();
    let page = |options| sandbox.succeed(&format!("tickproof report walk.json {options}"));
    assert!(page("--vary x=-50..50").contains("<td>50</td>\n<td>100</td>"));
    assert_eq!(page("--seed 1"), page("--seed 1"));
    assert_ne!(page("--seed 1").replace("seed 1", ""), page("--seed 2").replace("seed 2", ""));
    assert!(!page("").contains("http:") && !page("").contains("https:") && !page("").contains("url("));
    let (sandbox, _) = examples();
    let ruin = sandbox.run("tickproof report proofs/ruin.pw.json --vary x=0..10 --at n=10").exits(0);
    ruin.says("Runs start with n=10.").says("<td>5</td>\n<td>25</td>\n<td>25</td>");
}
