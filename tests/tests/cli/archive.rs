//! `archive`, and `tickproof-check` on what it writes.

use tickproof_tests::Sandbox;

const ARCHIVE: &str = "tickproof archive walk.pw retry_each.pw --lower";

fn archived() -> Sandbox {
    let sandbox = Sandbox::with_examples(&["walk.pw", "retry_each.pw", "fair_walk.pw", "collatz.pw"]);
    sandbox.succeed(&format!("{ARCHIVE} -o out"));
    sandbox
}

#[test]
fn a_stranger_can_check_it_as_its_readme_says() {
    let sandbox = archived();
    let names: Vec<_> = sandbox.files("out").into_keys().collect();
    let expected = "README.md SHA256SUMS certificate.schema.json certificates/retry_each.pw.json \
                    certificates/walk.pw.json index.html macros.tex reports/retry_each.pw.html reports/walk.pw.html sources/retry_each.pw \
                    sources/walk.pw specification.md table.tex";
    assert_eq!(names.join(" "), expected);
    assert_eq!(sandbox.read("out/SHA256SUMS").lines().count(), names.len() - 1);
    assert_eq!(sandbox.read("out/specification.md"), tickproof_certificate::SPECIFICATION);
    let readme = sandbox.read("out/README.md");
    assert!(readme.contains("expected cost = 3·⟨n⟩"), "{readme}");
    for command in ["sha256sum -c SHA256SUMS", "tickproof-check ."] {
        assert!(readme.contains(command));
        sandbox.succeed(&format!("cd out && {command}"));
    }
}

#[test]
fn two_runs_give_the_same_bytes_from_anywhere() {
    let sandbox = archived();
    sandbox.succeed(
        "mkdir empty && cd empty && tickproof archive \"$PWD\"/../{retry_each,walk}.pw ../walk.pw --lower -j1 -o .",
    );
    assert_eq!(sandbox.files("empty"), sandbox.files("out"));
    sandbox.succeed(&format!("{ARCHIVE} -o out && {ARCHIVE} -o deeper/still/"));
    assert_eq!(sandbox.files("deeper/still"), sandbox.files("out"));
    sandbox.succeed(&format!("touch out/.DS_Store && {ARCHIVE} -o out"));
    sandbox
        .succeed("mkdir own && cp walk.pw own && cd own && tickproof archive . -o out && tickproof archive . -o out");
}

#[test]
fn the_checker_names_what_was_tampered_with() {
    let sandbox = archived();
    let resummed = "sha256sum $(cut -c67- SHA256SUMS) > ../sums && mv ../sums SHA256SUMS";
    let cases = [
        ("echo >> reports/walk.pw.html".into(), "walk.pw.html: rejected: changed"),
        ("rm sources/walk.pw".into(), "walk.pw: rejected: missing"),
        ("touch sources/extra".into(), "extra: rejected: unlisted"),
        ("sha256sum ../walk.pw >> SHA256SUMS".into(), "points outside the folder"),
        (format!("cp ../fair_walk.pw sources/walk.pw && {resummed}"), "about another program"),
    ];
    for (damage, words) in cases {
        sandbox.succeed(&format!("rm -rf copy && cp -r out copy && cd copy && {damage}"));
        sandbox.run("tickproof-check copy").exits(1).says(words);
    }
}

#[test]
fn an_existing_folder_or_file_is_never_damaged() {
    let sandbox = archived();
    sandbox.write("thesis/README.md", "mine");
    let before = sandbox.files("");
    for target in ["thesis", "out", ".", "walk.pw"] {
        sandbox.run(&format!("tickproof archive walk.pw -o {target}")).exits(2).says("nothing in it was changed");
    }
    sandbox.run(&format!("trap '' XFSZ; ulimit -f 1; {ARCHIVE} -o full")).exits(2).says("cannot write full");
    assert_eq!(sandbox.files(""), before);
    assert!(!sandbox.path("full").exists());
}

#[test]
fn only_certified_programs_go_in() {
    let sandbox = archived();
    sandbox.write("other/walk.pw", "tick(1)");
    sandbox.run("tickproof archive walk.pw collatz.pw other -o some").exits(1).says("leaves out 1 file");
    assert_eq!(sandbox.files("some/sources").into_keys().collect::<Vec<_>>(), ["walk-2.pw", "walk.pw"]);
    sandbox.succeed("tickproof-check some");
    sandbox.run("tickproof archive collatz.pw -o none").exits(1).says("no archive was written");
    assert!(!sandbox.path("none").exists());
}
