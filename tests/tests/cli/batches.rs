//! Many files at once.

use insta::assert_snapshot;
use tickproof_tests::Sandbox;

/// A folder with two programs of one name, a broken one, an unbounded one, and files to pass over.
fn mixed() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("in/a/count.pw", "while (n > 0) { tick(1); n := n - 1 }");
    sandbox.write("in/b/count.pw", "while (n > 0) { tick(2); n := n - 1 }");
    sandbox.write("in/broken.pw", "tick(");
    sandbox.write("in/endless.PW", "while (n > 0) { tick(1) }");
    sandbox.write("in/größe.pw", "tick(n*n - n*n + 5)");
    sandbox.write("in/notes.txt", "not a program");
    sandbox.write("in/.hidden/draft.pw", "not a program");
    sandbox
}

#[test]
fn a_folder_gives_a_table_and_a_certificate_for_each_good_file() {
    let sandbox = mixed();
    assert_snapshot!(sandbox.run("tickproof analyze in --at n=4 -o out/new").transcript());
    let written: Vec<_> = sandbox.files("out/new").into_keys().collect();
    assert_eq!(written, ["count-2.pw.json", "count.pw.json", "endless.PW.json", "größe.pw.json"]);
    sandbox.succeed("tickproof-check out/new/count.pw.json --program in/a/count.pw");
    sandbox.succeed("tickproof-check out/new/count-2.pw.json --program in/b/count.pw");
}

#[test]
fn the_results_do_not_depend_on_the_number_of_jobs() {
    let sandbox = mixed();
    let with_jobs = |jobs| {
        let run =
            sandbox.run(&format!("rm -rf out; tickproof analyze in missing.pw --json -o out --jobs {jobs}")).exits(2);
        (run.json(), sandbox.files("out"))
    };
    let (lines, certificates) = with_jobs(1);
    let statuses: Vec<_> = lines.iter().map(|line| &line["status"]).collect();
    assert_eq!(statuses, ["certified", "certified", "error", "infinite", "certified", "error"]);
    assert_eq!(lines[1]["certificate"], "out/count-2.pw.json");
    assert_eq!(with_jobs(4), (lines, certificates));
}

#[test]
fn the_exit_status_is_the_highest() {
    let sandbox = mixed();
    sandbox.write("deep.pw", "{".repeat(1_000));
    for (files, status) in
        [("in/a in/b", 0), ("in/endless.PW in/a", 1), ("in/broken.pw in/endless.PW", 2), ("deep.pw in", 3)]
    {
        sandbox.run(&format!("tickproof analyze {files}")).exits(status);
    }
}

#[test]
fn a_folder_without_programs_is_an_error() {
    Sandbox::default().run("tickproof analyze .").exits(2).says("has no .pw, .imp, .pgcl, .koat file");
}

#[test]
fn the_progress_bar_shows_on_a_terminal_only() {
    let sandbox = mixed();
    sandbox
        .run("TERM=xterm script --quiet --return --command 'tickproof analyze in/a in/b' /dev/null")
        .exits(0)
        .says("/2, ");
    assert_eq!(sandbox.run("TERM=xterm tickproof analyze in/a in/b").exits(0).stderr, "");
}
