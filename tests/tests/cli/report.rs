//! `report`, in a real browser.

use crate::{WALK_CERTIFICATE, certified_as_it_is, examples, walk};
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
        for words in ["expected cost ", "The checker accepted", "Annotated program", "not part of the proof"] {
            assert!(text.contains(words), "{name} lacks {words:?}");
        }
        let loops =
            seen["folded"].as_array().unwrap().iter().filter(|title| title.to_string().contains("The loop")).count();
        let expected = match name {
            "<b>.json" => [1, 1, 11],
            "proofs/ruin.pw.json" => [1, 2, 11],
            "proofs/cubic.pw.json" => [3, 2, 11],
            _ => [1, 2, 1],
        };
        assert_eq!([&loops.into(), &seen["curves"], &seen["samples"]], expected.map(Value::from).each_ref(), "{name}");
        assert_eq!(name == "<b>.json", text.contains(hostile) && text.starts_with("<b>: a bound on the expected cost"));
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

/// The report on a program, analysed with both bounds.
fn report_on(name: &str, program: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write(name, program);
    sandbox.succeed(&format!("tickproof analyze {name} --lower -o c.json > /dev/null && tickproof report c.json"))
}

#[test]
fn it_leads_with_the_theorem_the_plot_and_one_invariant_for_each_loop() {
    let (sandbox, _) = examples();
    let page = sandbox.succeed("tickproof report proofs/grow_then_drain.pw.json");
    let starts = ["theorem", "plot", "source", "proof"].map(|id| page.find(&format!("id=\"{id}\"")).unwrap());
    assert!(starts.is_sorted(), "{starts:?}");
    let source = &page[starts[2]..starts[3]];
    assert_eq!(source.matches("invariant: ").count(), 2, "{source}");
    assert!(source.contains("<span hidden>3·⟨y⟩</span>") && source.contains("y := {1/2: y, 1/2: y + 3}"), "{source}");
    assert!(page[starts[3]..].contains("<details><summary>Annotated program"));
}

#[test]
fn a_translated_program_is_shown_as_it_was_written() {
    let page = report_on("count.imp", "def f():\n    while n > 0:\n        n = n - 1\n        tick 2\n");
    let (before, _) = page.split_once("    while n &gt; 0:").unwrap();
    assert!(before.contains("    invariant: <math") && before.contains("2·⟨n⟩"), "{page}");
}

#[test]
fn it_shows_summaries_defines_its_symbols_and_speaks_of_an_adversary_only_if_there_is_one() {
    let page = report_on("f.pw", "proc f(k) { if (k > 0) { tick(1/k); f(k - 1) } }\nf(n)");
    let (before, _) = page.split_once("proc f(k)").unwrap();
    assert!(before.contains("summary: <math") && before.contains("<span hidden>H(k)</span>"), "{page}");
    assert!(page.contains("H(n) is 1 + 1/2") && !page.contains("bits(n) is"), "{page}");
    let speaks = |page: &str| ["advers", "worst", "demonic"].iter().any(|word| page.contains(word));
    assert!(!speaks(&page) && speaks(&report_on("d.pw", "{ tick(1) } <> { tick(2) }")));
}

#[test]
fn the_default_plot_is_where_the_bound_says_something() {
    let race =
        "while (a > 0 && b > 0 && c > 0) { tick(1); { a := a - 1 } [1/3] { { b := b - 1 } [1/2] { c := c - 1 } } }";
    assert!(report_on("race.pw", race).contains("Runs start with b=10,c=10."));
    let large = "assume(k >= 50); while (n > 0) { tick(1); n := n - 1 }";
    let page = report_on("large.pw", large);
    assert!(
        page.contains("Runs start with k=100.") && page.contains("<td>20</td>\n<td>20</td>\n<td>20</td>"),
        "{page}"
    );
}

#[test]
fn warnings_and_decimals_are_in_it_and_ordinary_programs_get_none() {
    let page = certified_as_it_is("i := 0; і := n; while (i > 0) { tick(n); i := i - 1 }; tick(1)")
        .succeed("tickproof report c.json");
    assert!(!page.contains('і') && page.contains(r"\u{0456} := n"), "{page}");
    assert_eq!(page.matches("looks like `i`").count(), 1, "{page}");
    assert!(report_on("free.pw", "x := 1").contains("Warning: the program pays no cost"));
    let page = report_on("long.pw", "tick(88001/3000)");
    assert!(
        page.contains("<mfrac><mn>88001</mn><mn>3000</mn></mfrac>")
            && page.contains("(≈ 29.3337)")
            && !page.contains("Warning"),
        "{page}"
    );
}

#[test]
fn it_is_not_written_under_the_name_of_a_pdf() {
    let sandbox = walk();
    sandbox.run("tickproof report walk.json -o x.PDF").exits(2).says("writes HTML").says("print it from a browser");
    sandbox.run("tickproof export latex walk.json -o x.PDF").exits(2).says("pdflatex");
    assert!(!sandbox.path("x.PDF").exists());
}
