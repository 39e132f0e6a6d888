use super::{Folder, PROGRAM, transcript};
use crate::moments::{EXPONENTIAL, SQUARE, tail};
use crate::notation::{certificate, edited};
use crate::parts::{FREE, SAFE};
use crate::rules::loops::{COUNTDOWN, FROM_BELOW};
use insta::assert_snapshot;
use std::fs::File;
use tickproof_certificate::limits::CERTIFICATE_BYTES;

fn folder_with(name: &str, text: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, certificate(text).to_json());
    folder
}

#[test]
fn states_the_theorem() {
    let folder = folder_with("both.json", &[COUNTDOWN, FROM_BELOW].concat());
    folder.write("met.json", certificate(&[COUNTDOWN, FROM_BELOW, "\nexact\nby sum"].concat()).to_json());
    folder.write("value.json", certificate("program halt; x := 1\nexpect -1\nbound 0\n{0} zero@2 {0} value").to_json());
    let files = ["countdown.json", "both.json", "met.json", "value.json", "--at", "x=3", "--at", ""];
    assert_snapshot!("theorems", folder.run(&files));
    assert_snapshot!("theorems_as_json", folder.run(&[&files[..], &["--json"]].concat()));
}

#[test]
fn values_are_exact_at_any_size() {
    let line = Folder::new().run(&["countdown.json", "--json", "--at", "x=10^30 + 1"]);
    let big = format!("1{}1", "0".repeat(29));
    assert!(line.contains(&format!(r#""values":[{{"at":{{"x":{big}}},"upper":"{big}"}}]"#)), "{line}");
}

#[test]
fn a_bad_store_is_bad_input() {
    let folder = Folder::new();
    let runs = ["y=1", "x", "x=1/2", "x=1,x=2", "x=y"].map(|store| folder.run(&["countdown.json", "--at", store]));
    assert_snapshot!("bad_stores", runs.concat());
}

#[test]
fn a_value_past_the_limit_is_not_computed() {
    let folder =
        folder_with("power.json", &crate::notation::non_negative("x^128", "sum x^128").replace("halt", "x := 0"));
    assert_eq!(folder.status(&["power.json", "--at", "x=10"]), 0);
    assert_eq!(folder.status(&["power.json", "--at", "x=10^100"]), 3);
}

#[test]
fn each_failure_has_its_message_and_status() {
    let (folder, json) = (Folder::new(), certificate(COUNTDOWN).to_json());
    let change = |old, new| edited(&json, &[(old, new)]).into_bytes();
    let mut all = String::new();
    for (name, contents) in [
        ("wrong_step", change("tick(1)", "tick(2)")),
        ("wrong_inequality", change("x > 0", "x >= 0")),
        ("wrong_claim", change(r#""bound":"⟨x⟩""#, r#""bound":"0""#)),
        ("bad_program", change("tick(1);", "tick(1)")),
        ("zero_denominator", change(r#""weight":"⟨x⟩""#, r#""weight":"1/0""#)),
        ("giant_degree", change(r#""terms":[]"#, r#""terms":["x^100*x^100"]"#)),
        ("unknown_field", change(r#""terms""#, r#""trusted":true,"terms""#)),
        ("unknown_rule", change(r#""loop""#, r#""admit""#)),
        ("duplicate_key", change(r#""bound""#, r#""bound":"0","bound""#)),
        ("missing_field", change(r#""support":[],"#, "")),
        ("inexact_number", change(r#""post":"0""#, r#""post":0.0"#)),
        ("future_version", change(r#""version":3"#, r#""version":4,"novelty":[]"#)),
        ("other_format", change("tickproof-certificate", "other")),
        ("truncated", json.as_bytes()[..100].into()),
        ("two_in_one", json.repeat(2).into()),
        ("empty", Vec::new()),
        ("program", PROGRAM.into()),
        ("deep", "[".repeat(100_000).into()),
        ("binary", b"\x7FELF\x02\x01\x01\0\0\0\0\0".into()),
    ] {
        folder.write(name, contents);
        all += &folder.run(&[name]);
    }
    assert_snapshot!("failures", all);
}

#[test]
fn one_bad_file_does_not_stop_the_rest_and_the_highest_status_wins() {
    let folder = folder_with("false.json", &edited(COUNTDOWN, &[("bound ⟨x⟩", "bound 0")]));
    File::create(folder.path("huge.json")).unwrap().set_len(CERTIFICATE_BYTES as u64 + 1).unwrap();
    assert_snapshot!("batch", folder.run(&["--json", "false.json", "huge.json", "absent.json", "countdown.json"]));
    assert_eq!(folder.status(&["false.json", "countdown.json"]), 1);
    assert_eq!(folder.status(&["absent.json", "false.json"]), 2);
    assert_eq!(folder.status(&[]), 2);
}

#[test]
fn reads_a_certificate_that_another_tool_saved() {
    let folder = Folder::new();
    let expected = folder.run(&["countdown.json"]);
    let sorted: serde_json::Value = serde_json::from_str(&certificate(COUNTDOWN).to_json()).unwrap();
    let text = format!("\u{FEFF}{sorted:#}").replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [text.as_bytes(), text.replace('⟨', "\\u27e8").as_bytes(), &utf16] {
        folder.write("countdown.json", contents);
        assert_eq!(folder.run(&["countdown.json"]), expected);
    }
}

#[test]
fn reads_standard_input() {
    let folder = Folder::new();
    let output = folder.command(&["-"]).stdin(File::open(folder.path("countdown.json")).unwrap()).output().unwrap();
    assert_eq!(transcript(output), folder.run(&["countdown.json"]).replace("countdown.json", "-"));
}

#[test]
fn a_closed_pipe_changes_no_status() {
    let folder = folder_with("false.json", &edited(COUNTDOWN, &[("bound ⟨x⟩", "bound 0")]));
    for (last, status) in [("countdown.json", 0), ("false.json", 1)] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = folder.command(&["countdown.json", last]);
        command.stdout(closed.try_clone().unwrap()).stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(status));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_verdict_that_cannot_be_written_is_an_error() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let output = transcript(Folder::new().command(&["countdown.json"]).stdout(full).output().unwrap());
    assert!(output.starts_with("exit 2\n! error: cannot write the verdict"), "{output}");
}

#[cfg(unix)]
#[test]
fn no_text_reaches_the_terminal_as_a_command() {
    let (folder, mut hostile) = (Folder::new(), certificate(COUNTDOWN));
    hostile.program = format!("# \u{1b}[2J \u{9b}0m \u{202e}é\u{200b}\u{e0041}\r{PROGRAM}\r\n\t# \"it's\" \\ \u{7f}\n");
    hostile.claim.bound = Some("\r⟨x⟩\n".into());
    folder.write("a\n\u{1b}\u{2066}.json", hostile.to_json());
    folder.write("field.json", hostile.to_json().replace("terms", "\\u001b[1A\u{202e}"));
    let files = ["a\n\u{1b}\u{2066}.json", "field.json"];
    assert_snapshot!("escapes", folder.run(&files));
    let json = folder.run(&[files[0], "--json"]);
    assert!(!json.contains(['\u{1b}', '\u{2066}']));
    let line: serde_json::Value = serde_json::from_str(json.lines().nth(1).unwrap()).unwrap();
    assert_eq!(line["file"], files[0]);
}

#[test]
fn the_worked_example_runs_as_documented() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/certificate-format.md")).unwrap();
    let block = |kind| page.split("```").find_map(|block| block.strip_prefix(kind)).unwrap();
    let (command, shown) = block("text\n$ tickproof-check ").split_once('\n').unwrap();
    let folder = Folder::new();
    folder.write("walk.json", block("json"));
    assert_eq!(folder.run(&command.split(' ').collect::<Vec<_>>()), format!("exit 0\n{shown}"));
}

#[test]
fn names_that_look_alike_are_spelt_out() {
    let folder = folder_with("alike.json", "program i := 0; і := λ\nexpect -1\nbound 0\n{0} zero@2 {0} value");
    assert_snapshot!("names", folder.run(&["alike.json", "--at", "і=1"]) + &folder.run(&["alike.json", "--json"]));
}

#[test]
fn a_long_fraction_has_a_decimal_beside_it() {
    let fraction = "88001/3000";
    let proof = format!("program skip\nexpect -1\nbound {fraction}\n{{0}} zero@1 {{0}} value");
    let proof = format!("{proof}\n{{{fraction}}} weaken@1 {{0}} value from 0\nby sum\nby sum {fraction}");
    let output = folder_with("long.json", &proof).run(&["long.json", "--at", ""]);
    assert_eq!(output.matches("at most 88001/3000 (≈ 29.3337)").count(), 2, "{output}");
}

#[test]
fn a_moment_or_a_tail_is_not_worded_as_a_mean() {
    let folder = Folder::new();
    for (text, quantity) in [
        (SQUARE.into(), "expectation of (total cost)^2"),
        (EXPONENTIAL.into(), "expectation of (3)^(1*total cost)"),
        (tail("2", "1/2", SQUARE), "probability that the total cost is at least 2"),
    ] {
        folder.write("spread.json", certificate(&text).to_json());
        let transcript = folder.run(&["spread.json"]);
        assert!(transcript.contains(&format!("the worst-case {quantity} is")), "{transcript}");
    }
}

#[test]
fn the_theorem_says_where_a_run_could_fault_unless_none_does() {
    let open = folder_with("open.json", FREE).run(&["open.json"]);
    assert!(open.contains("It is not proved that no run faults on line 1 (the range of a draw is empty)."), "{open}");
    let safe = folder_with("safe.json", &format!("{FREE}\n=== {SAFE}")).run(&["safe.json"]);
    assert!(safe.starts_with("exit 0") && !safe.contains("fault"), "{safe}");
}

#[test]
fn the_program_is_printed_without_its_comments() {
    let (folder, mut commented) = (Folder::new(), certificate(COUNTDOWN));
    commented.program = "# tick(100)\nwhile (x > 0) { /* tick(5);\n*/ tick(1);\n  x := x - 1 // 2\n}".into();
    folder.write("commented.json", commented.to_json());
    let printed = folder.run(&["commented.json"]);
    assert!(printed.contains("   2 | while (x > 0) {\n   3 |  tick(1);\n   4 |   x := x - 1\n   5 | }\n"), "{printed}");
    assert!(!printed.contains("100"), "{printed}");
}

#[test]
fn a_store_must_give_each_parameter_and_pass_the_assumptions() {
    let folder = folder_with("p.json", "program param p; assume(p > 0 && n >= 1)\nbound 0\n{0} zero@1 {0}");
    assert!(
        folder.run(&["p.json", "--at", "n=1"]).starts_with("exit 2\n! p.json: error: --at gives the parameter `p` no")
    );
    assert_eq!(["p=1/2", "p=0,n=1", "p=1/2,n=1"].map(|store| folder.status(&["p.json", "--at", store])), [2, 2, 0]);
}

#[test]
fn the_theorem_says_that_a_negative_tick_pays_nothing() {
    let proof = "program tick(x)\nbound ⟨x⟩\n{⟨x⟩} tick@0 {0}\n{⟨x⟩} sequence@1 {0} from 0";
    assert!(folder_with("x.json", proof).run(&["x.json"]).contains("A tick of a negative amount pays 0."));
    assert!(!Folder::new().run(&["countdown.json"]).contains("negative"));
}

#[test]
fn verdicts_and_conditional_means_are_worded_as_such() {
    let frozen = |name: &str| format!("{}/../certificates/archive/v3/inferred/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let shown = |name: &str| {
        let folder = Folder::new();
        folder.write("c.json", std::fs::read(frozen(name)).unwrap());
        folder.run(&["c.json"]) + &folder.run(&["c.json", "--json"])
    };
    let names = ["ends_walk", "escapes", "wagers", "screening", "fair_loss", "faults", "store", "variance"];
    assert_snapshot!(names.map(shown).join("\n"));
}

#[test]
fn the_line_of_a_hazard_is_the_one_that_an_editor_shows() {
    let mut faulting = certificate("program skip\nbound 0\n{0} zero@3 {0}");
    faulting.program = "skip;\r\nskip;\r\n\nx := unif(1, n)\n".into();
    let folder = Folder::new();
    folder.write("c.json", faulting.to_json());
    assert!(folder.run(&["c.json"]).contains("no run faults on line 4 "));
}
