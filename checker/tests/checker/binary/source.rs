use super::{Folder, PROGRAM};
use crate::notation::certificate;
use crate::rules::loops::COUNTDOWN;
use insta::assert_snapshot;
use tickproof_certificate::{Certificate, Dialect, Original};

fn translated(dialect: Dialect, text: &str) -> Folder {
    let (folder, original) = (Folder::new(), Some(Original { dialect, text: text.into(), options: Vec::new() }));
    folder.write("countdown.json", Certificate { original, ..certificate(COUNTDOWN) }.to_json());
    folder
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
        IMP.replace("tick", "# tick"),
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
    assert_statuses(&translated(Dialect::Pw, "while"), "exit 1", &["while".into()]);
}
