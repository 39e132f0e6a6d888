//! From a manifest to an archive and a paper.

use tickproof_tests::Sandbox;

const MANIFEST: &str = r#"# A paper's results.
[[result]]
name = "Mean time"
program = "programs/walk.pw"
lower = true
assume = ["x >= 1"]
at = ["x=20", "x=1..2"]

[[result]]
name = "second"
program = "programs/walk.pw"
moment = 2

[[result]]
name = '50% & \input{x} <b>'
program = "programs/fair_walk.pw"
status = "infinite"

[[result]]
name = "hard"
program = "programs/collatz.pw"
status = "unknown"
"#;

fn paper() -> Sandbox {
    let sandbox = Sandbox::with_examples(&["walk.pw", "fair_walk.pw", "collatz.pw"]);
    sandbox.succeed("mkdir -p paper/programs && mv *.pw paper/programs");
    sandbox.write("paper/tickproof.toml", MANIFEST);
    sandbox
}

#[test]
fn analyze_asks_each_question_and_succeeds_only_if_each_answer_is_as_expected() {
    let sandbox = paper();
    let lines = sandbox.run("tickproof analyze paper/tickproof.toml --json -o proofs").exits(0).json();
    let field = |name: &str| Vec::from_iter(lines.iter().map(|line| line[name].as_str().unwrap_or("")));
    assert_eq!(field("status"), ["certified", "certified", "infinite", "unknown"]);
    assert_eq!((field("name")[0], field("assuming")[0]), ("Mean time", "x ≥ 1"));
    assert_eq!((&lines[0]["values"][0]["lower"], &lines[1]["moment"]), (&"40".into(), &2.into()));
    sandbox.succeed("tickproof-check proofs/Mean-time.json proofs/second.json");
    sandbox.succeed("sed -i 's/\"unknown\"/\"certified\"/' paper/tickproof.toml");
    sandbox.run("tickproof analyze paper/tickproof.toml").exits(1).says("the manifest expects: certified");
    sandbox.run("tickproof analyze paper/tickproof.toml --lower").exits(2).says("as a key");
}

#[test]
fn a_mistake_is_shown_on_its_line() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    for (keys, line, words) in [
        ("lowr = true", 4, "did you mean `lower`?"),
        ("output = 'x.json'", 4, "has no key `output`"),
        ("lower = 'yes'", 4, "true or false"),
        ("moment = 0", 4, "invalid value '0'"),
        ("moment = 2\nexpect = 'x'", 5, "cannot be used with"),
        ("assume = [true]", 4, "a list of texts"),
        ("at = ['x=3..1']", 4, "must rise"),
        ("status = 'fine'", 4, "must be one of"),
        ("lower = true\nlower = false", 5, "duplicate key"),
        ("[[results]]", 4, "unknown field `results`"),
        ("[[result]]\nname = 'b'", 4, "needs a `program`"),
        ("[[result]]\nname = 'a'\nprogram = 'walk.pw'", 5, "an earlier result has this name"),
        ("[[result]]\nname = 'b'\nprogram = 'wlak.pw'", 6, "there is no file wlak.pw"),
    ] {
        sandbox.write("m.toml", format!("[[result]]\nname = 'a'\nprogram = 'walk.pw'\n{keys}\n"));
        sandbox.run("tickproof analyze m.toml").exits(2).says(&format!("m.toml:{line}:")).says(words);
    }
    let sweep = |k| format!("[[result]]\nname = 'r{k}'\nprogram = 'walk.pw'\nat = 'x=1..10000'\n");
    sandbox.write("m.toml", String::from_iter((0..11).map(sweep)));
    sandbox.run("tickproof analyze m.toml").exits(3).says("m.toml:41:").says("stores in all");
    sandbox.write("m.toml", "");
    sandbox.run("tickproof analyze m.toml").exits(2).says("has no [[result]]");
}

#[test]
fn a_manifest_reads_the_same_however_it_was_saved() {
    let sandbox = paper();
    let clean = sandbox.succeed("tickproof analyze paper/tickproof.toml");
    let utf16 = format!("\u{feff}{MANIFEST}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in
        [format!("\u{feff}{}", MANIFEST.replace('\n', "\r\n")).into(), MANIFEST.replace('\n', "\r").into(), utf16]
    {
        let saved: Vec<u8> = saved;
        sandbox.write("paper/tickproof.toml", saved);
        assert_eq!(sandbox.succeed("tickproof analyze paper/tickproof.toml"), clean);
    }
}

#[test]
fn an_archive_includes_its_manifest_and_is_rebuilt_from_that_byte_for_byte() {
    let sandbox = paper();
    sandbox.run("tickproof archive paper/tickproof.toml -o first").exits(0).says("3 results archived");
    sandbox.succeed("tickproof-check first && tickproof archive first/tickproof.toml -o second");
    assert!(sandbox.files("first") == sandbox.files("second"));
    assert!(sandbox.read("first/tickproof.toml").contains("program = \"unproved/hard.pw\""));
    let index = sandbox.read("first/index.html");
    assert!(index.contains("&lt;b&gt;") && !index.contains("<b>") && index.contains("No theorem: no bound found"));
    let links: Vec<_> = index.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(links.len() == 9 && links.iter().all(|link| sandbox.path("first").join(link).is_file()), "{links:?}");
}

#[test]
fn finished_certificates_are_archived_as_they_are() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.write("count.imp", "def f():\n    var x\n    while x > 0:\n        x = x - 1\n        tick 1\n");
    sandbox.succeed("mkdir c; tickproof analyze walk.pw --moment 2 --assume 'x > 1' -o c/m.json && tickproof analyze count.imp -o c/i.json");
    sandbox
        .succeed("tickproof archive c walk.pw -o out && tickproof check out && cmp c/m.json out/certificates/m.json");
    sandbox.run("tickproof archive c --lower -o other").exits(2).says("is a certificate");
    sandbox.write(
        "forged.json",
        sandbox.read("c/m.json").replacen("\"moment\":2", "\"moment\":3", 1).replacen(
            "\"moment\": 2",
            "\"moment\": 3",
            1,
        ),
    );
    sandbox.run("tickproof archive forged.json -o other").exits(1).says("rejected");
}

#[test]
fn pdflatex_sets_the_table_and_the_macros_and_refuses_what_is_not_certified() {
    let sandbox = paper();
    sandbox.succeed("tickproof export latex paper/tickproof.toml -o table.tex");
    sandbox.succeed("tickproof export latex paper/tickproof.toml --macros -o macros.tex");
    let compile = |text: &str| {
        let body = format!(
            "\\setbox0\\hbox{{{text}}}\\showboxbreadth=99\\showboxdepth=9\\tracingonline=1\\tracingoutput=1\\shipout\\box0\\tracingoutput=0"
        );
        sandbox.write(
            "p.tex",
            format!(
                "\\documentclass{{article}}\\input{{macros}}\\begin{{document}}{body}\\input{{table}}\\end{{document}}"
            ),
        );
        sandbox.run("pdflatex -interaction=nonstopmode -halt-on-error p.tex")
    };
    let set =
        compile(r"\tickproofvalue{Mean time}{x=20}\tickprooflower{Mean time}\tickproofassuming{Mean time}").exits(0);
    let glyphs: String =
        set.stdout.lines().filter(|line| line.contains("/cm")).filter_map(|line| line.split(' ').nth(1)).collect();
    assert!(glyphs.starts_with("402") && glyphs.contains('x') && !set.stdout.contains("Overfull"), "{}", set.stdout);
    compile(r"\tickproofbound{hard}").exits(1).says("Tickproof has certified no bound of hard");
    compile(r"\tickprooflower{second}").exits(1).says("no lower bound of second");
    let table = sandbox.read("table.tex");
    assert!(
        ["Mean time", "$= 2 \\cdot x$", "infinite", "no bound found", "at $x = 20$: $40$"]
            .iter()
            .all(|words| table.contains(words)),
        "{table}"
    );
}
