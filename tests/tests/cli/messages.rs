//! What bad input is told.

use crate::{WALK_CERTIFICATE, walk};
use insta::assert_snapshot;
use serde_json::json;
use tickproof_tests::Sandbox;

fn transcripts(sandbox: &Sandbox, status: i32, lines: &[&str]) -> String {
    lines.iter().map(|line| sandbox.run(line).exits(status).transcript()).collect::<Vec<_>>().join("\n")
}

#[test]
fn errors_are_drawn_on_the_source() {
    let sandbox = Sandbox::default();
    sandbox.write("syntax.pw", "while (x > 0) {\n  tick(1)\n  x := x - 1\n}\n");
    sandbox.write("range.pw", "// naïve\n{ größe := 1 } [5/4] { skip }\n");
    sandbox.write("mass.pw", "tick(1);\nx := {1/2: 0, 1/3: 1}\n");
    sandbox.write("open.pw", "while (x > 0) { tick(1)");
    sandbox.write("stray.imp", "def f():\n    tick 1\n    break\n");
    let lines =
        ["syntax.pw", "range.pw", "mass.pw", "open.pw", "stray.imp"].map(|file| format!("tickproof analyze {file}"));
    assert_snapshot!(transcripts(&sandbox, 2, &lines.each_ref().map(String::as_str)));
    let line = &sandbox.run("tickproof analyze range.pw --json").exits(2).json()[0];
    assert_eq!([&line["status"], &line["line"], &line["column"]], [&json!("error"), &json!(2), &json!(17)]);
}

#[test]
fn mistakes_in_arguments_are_named() {
    let lines = [
        "tickproof analyze missing.pw",
        "tickproof analyze walk.pw --at y=1",
        "tickproof analyze walk.pw --at x=1.5",
        "tickproof analyze walk.pw --claim '2 * (x'",
        "tickproof analyze walk.pw --claim 'y'",
        "tickproof analyze walk.pw --timeout -1",
        "tickproof analyze walk.json",
        "tickproof explain walk.pw",
        "tickproof report walk.json --vary y=0..5",
        "tickproof report walk.json --vary x=5..0",
    ];
    assert_snapshot!(transcripts(&walk(), 2, &lines));
}

#[test]
fn nothing_is_presented_of_a_rejected_certificate() {
    let sandbox = walk();
    for command in ["explain", "report", "export smt", "export latex", "export latex walk.json"] {
        let run =
            sandbox.run(&format!("tickproof {command} forged.json")).exits(1).says("rejected").says("step 5 (loop)");
        assert_eq!(run.stdout, "");
        sandbox.run(&format!("tickproof {command} forged.json -o out")).exits(1);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn a_damaged_or_explosive_certificate_gets_the_checker_s_status() {
    let sandbox = walk();
    sandbox.write("cut.json", &WALK_CERTIFICATE[..200]);
    sandbox.write("huge.json", WALK_CERTIFICATE.replace(r#""1+$3""#, r#""1+$3","(x+y+z+u+v+1)^100""#));
    for command in ["tickproof explain", "tickproof-check"] {
        sandbox.run(&format!("{command} cut.json")).exits(2).says("truncated");
        sandbox.run(&format!("{command} huge.json")).exits(3).says("limit");
    }
}

#[test]
fn programs_past_the_limits_are_refused_briefly() {
    let sandbox = Sandbox::default();
    sandbox.write("long.pw", "tick(1);\n".repeat(150_000));
    sandbox.write("longer.pw", "tick(1);\n".repeat(400_000));
    sandbox.write("deep.pw", format!("{}skip{}", "{".repeat(100_000), "}".repeat(100_000)));
    sandbox.write("deep.imp", format!("def f():\n    x = {}1{}\n", "(".repeat(100_000), ")".repeat(100_000)));
    for file in sandbox.files("").keys() {
        let run = sandbox.run(&format!("tickproof analyze {file}")).exits(3).says("limit").says(file);
        assert!(run.stderr.len() < 1_000, "{file}: {} bytes", run.stderr.len());
    }
}

#[test]
fn a_user_s_text_cannot_steer_the_terminal() {
    let sandbox = Sandbox::default();
    sandbox.write("a\u{1b}[2Jb.pw", "x := ; // \u{1b}[2J \u{9b}2J \u{202e}\n");
    sandbox.write("c\u{1b}[2Jd.pw", "tick(1)");
    for files in ["a*", "c*", "."] {
        let run = sandbox.run(&format!("CLICOLOR_FORCE=1 tickproof analyze {files}")).says("[2J");
        let shown = run.stdout + &run.stderr;
        assert!(!shown.contains("\u{1b}[2J") && !shown.contains(['\u{9b}', '\u{202e}']), "{shown:?}");
    }
}
