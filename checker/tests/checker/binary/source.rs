use super::{Folder, PROGRAM};
use crate::notation::certificate;
use crate::rules::loops::COUNTDOWN;
use insta::assert_snapshot;
use tickproof_certificate::{Certificate, Dialect, Original};

fn recording(proof: &str, dialect: Dialect, text: &str, options: &[&str]) -> Folder {
    let options = options.iter().map(|option| option.to_string()).collect();
    let (folder, original) = (Folder::new(), Some(Original { dialect, text: text.into(), options }));
    folder.write("countdown.json", Certificate { original, ..certificate(proof) }.to_json());
    folder
}

fn translated(dialect: Dialect, text: &str) -> Folder {
    recording(COUNTDOWN, dialect, text, &["--count-iterations"])
}

fn compare(folder: &Folder, source: impl AsRef<[u8]>) -> String {
    folder.write("source", source);
    folder.run(&["countdown.json", "--program", "source"])
}

#[track_caller]
fn assert_statuses(folder: &Folder, status: &str, sources: &[String]) {
    for source in sources {
        let output = compare(folder, source);
        assert!(output.starts_with(status), "{source}\n{output}");
    }
}

#[test]
fn says_what_was_compared() {
    let (plain, imp) = (Folder::new(), translated(Dialect::Imp, IMP));
    let runs = [
        compare(&plain, b"# caf\xE9\r\nwhile(x>0){\r\n\ttick(1.0); // pay\r\n\tx:=x-1;\r\n};"),
        compare(&plain, PROGRAM.replace("x > 0", "x > 1")),
        compare(&plain, "while (x > 0) {\n  tick(1"),
        compare(&plain, b"caf\xE9 := 1"),
        plain.run(&["countdown.json", "--program", "absent", "--json"]),
        compare(&imp, IMP),
        imp.run(&["countdown.json", "--program", "source", "--json"]),
        compare(&imp, PROGRAM),
    ];
    assert_snapshot!("comparisons", runs.concat());
}

const IMP: &str = "def f():\n    var x\n    while x > 0:\n        tick 1\n        x = x - 1\n    focus x,\n  y\n    z = (10\n + 1)\n    var = 2\n";

#[test]
fn indentation_counts_in_imp_only_as_far_as_it_makes_blocks() {
    let folder = translated(Dialect::Imp, IMP);
    let same = [
        IMP.replace('\n', "\r\n"),
        IMP.replace('\n', "\r"),
        IMP.replace('\n', "  # note\n\n# more\n"),
        IMP.replace("    ", "  "),
        IMP.replace("    while", "    // note\n    while"),
        IMP.replace("        tick", "\t\ttick"),
        IMP.replace("    var x", "          var x"),
        IMP.replace("\n + 1", " + 1"),
        IMP.replace("\n  y", "\n         y"),
        IMP.replace(" = x - ", "=x-").trim_end().into(),
    ];
    assert_statuses(&folder, "exit 0", &same);
    let other = [
        IMP.replace("        x =", "    x ="),
        IMP.replace("        x =", "      x ="),
        IMP.replace("        x =", "          x ="),
        IMP.replace("    z =", "        z ="),
        IMP.replace("1\n        x =", "1 x ="),
        IMP.replace("    var x", "var x"),
        IMP.replace("    var =", "  var ="),
        IMP.replace("tick 1", "tick1"),
        IMP.replace("10", "1 0"),
        IMP.replace("x - 1", "x + 1"),
        IMP.replace("x - 1", "x - 1 // 2"),
        IMP.replace("tick", "# tick"),
        IMP.replace("\n + 1", "\n // 2\n + 1"),
    ];
    assert_statuses(&folder, "exit 1", &other);
}

#[test]
fn it_counts_how_many_blocks_a_line_closes() {
    let nested = |inner: usize, last: usize| format!("while a:\n  while b:\n{0:inner$}x = 1\n{0:last$}y = 1", "");
    let folder = translated(Dialect::Imp, &nested(4, 2));
    assert_statuses(&folder, "exit 0", &[nested(9, 2)]);
    assert_statuses(&folder, "exit 1", &[nested(4, 0), nested(4, 1), nested(4, 3), nested(4, 4)]);
}

#[test]
fn layout_does_not_count_in_pgcl() {
    let text = "nat x;\nwhile (0 < x) {\n  x := x - 1\n}";
    let folder = translated(Dialect::Pgcl, text);
    assert_statuses(&folder, "exit 0", &[text.replace('\n', " "), text.replace('\n', " // note\r\n\t")]);
    assert_statuses(&folder, "exit 1", &[text.replace("nat x;", ""), text.replace('1', "2"), format!("{text} skip")]);
}

#[test]
fn an_original_in_pw_is_compared_as_a_program() {
    let folder = translated(Dialect::Pw, "while (x > 0) { x := x - 1 }");
    assert_statuses(&folder, "exit 0", &["while (x > 0) { x := x − 1; };".into()]);
    assert_statuses(&folder, "exit 1", &["while (x > 0) { x := x - 2 }".into(), "while".into()]);
}

#[test]
fn a_pw_original_that_differs_needs_an_option_that_explains_it() {
    let other = "while (x > 0) { tick(x); x := x - 1 }";
    let verdict = |text, options| recording(COUNTDOWN, Dialect::Pw, text, options).run(&["countdown.json"]);
    for options in [&[][..], &["--lower"], &["--cost-variety"], &["--assume", "true"]] {
        let output = verdict(other, options);
        assert!(output.starts_with("exit 1") && output.contains("no recorded option explains"), "{output}");
    }
    assert!(verdict("while", &[]).starts_with("exit 1"));
    assert!(verdict(PROGRAM, &[]).starts_with("exit 0"));
    let explained = verdict(other, &["--cost-var=z"]);
    assert!(explained.starts_with("exit 0") && explained.contains("recorded, not verified"), "{explained}");
}

/// A certificate for two `assume`s and a `skip`, which records this original.
fn assuming(text: &str, options: &[&str]) -> Folder {
    let proof = "program assume(x >= 0); assume(x < 9); skip\nexpect -1\nbound 0\n{0} zero@3 {0} value";
    recording(proof, Dialect::Pw, text, options)
}

#[test]
fn an_assumption_is_printed_and_the_plain_file_is_verified() {
    let folder = assuming("skip", &["--assume", "x >= 0", "--assume", "x < 9"]);
    let words = compare(&folder, "skip # plain");
    assert_snapshot!("assumptions", words + &folder.run(&["countdown.json", "--program", "source", "--json"]));
    assert_statuses(&folder, "exit 1", &["halt".into(), "assume(x < 9); skip".into()]);
}

#[test]
fn an_assumption_is_one_condition_and_the_one_in_the_program() {
    let cases: [(&str, &[&str], &str); 7] = [
        ("skip", &["--assume", "x >= 0); assume(x < 9"], "does not give one condition"),
        ("halt; \nskip", &["--assume", "x >= 0); assume(x < 9); #"], "does not give one condition"),
        ("skip", &["--assume", "x >= 0 // or so\n", "--assume", "x < 9"], "does not give one condition"),
        ("skip", &["--assume", "x >= 0", "--assume"], "does not give one condition"),
        ("skip", &["--assume", "x >= 0"], "differs from the program"),
        ("skip", &["--assume", "x < 9", "--assume", "x >= 0"], "differs from the program"),
        ("tick(x)", &["--assume", "x >= 0", "--assume", "x < 9"], "differs from the program"),
    ];
    for (text, options, reason) in cases {
        let output = assuming(text, options).run(&["countdown.json"]);
        assert!(output.starts_with("exit 1") && output.contains(reason), "{options:?}: {output}");
    }
}

#[test]
fn a_released_archive_may_hold_its_source_in_utf_16_without_a_mark() {
    let folder = Folder::new();
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        folder.write("same.pw", Vec::from_iter(PROGRAM.encode_utf16().flat_map(order)));
        folder.write("other.pw", Vec::from_iter(PROGRAM.replace('1', "2").encode_utf16().flat_map(order)));
        assert_eq!(
            ["same.pw", "other.pw"].map(|source| folder.status(&["countdown.json", "--program", source])),
            [0, 2]
        );
    }
}
