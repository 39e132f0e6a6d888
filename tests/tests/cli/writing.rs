//! Output files are whole, and cost the user nothing that was there.

use crate::walk;

#[test]
fn no_input_is_overwritten_under_any_name() {
    let sandbox = walk();
    sandbox.succeed("ln -s walk.pw soft && ln walk.pw hard && cp walk.pw other.pw && cp walk.pw bare");
    let before = sandbox.files("");
    let lines = [
        "analyze walk.pw -o walk.pw",
        "analyze walk.pw -o soft",
        "analyze walk.pw -o hard",
        "analyze - -o bare < bare",
        "analyze -o other.pw walk.pw",
        "convert walk.pw -o ./walk.pw",
        "explain walk.json -o walk.json",
        "report walk.json -o walk.json",
        "export smt walk.json -o walk.json",
        "export latex forged.json walk.json -o walk.json",
    ];
    for line in lines {
        sandbox.run(&format!("tickproof {line}")).exits(2).says("refusing to overwrite");
    }
    assert_eq!(sandbox.files(""), before);
}

#[test]
fn a_file_is_replaced_in_one_move_and_keeps_its_permissions() {
    let sandbox = walk();
    sandbox.succeed("echo old > out.json && chmod 640 out.json && ln out.json reader && ln -s out.json link");
    sandbox.succeed("umask 022; tickproof analyze walk.pw -o link && tickproof analyze walk.pw -o new.json");
    assert_eq!(sandbox.read("reader"), "old\n", "whoever had the old file open still sees all of it");
    assert_eq!(sandbox.read("out.json"), sandbox.read("new.json"));
    assert_eq!(sandbox.succeed("test -L link && stat -c %a out.json new.json"), "640\n644\n");
    assert!(sandbox.files("").keys().all(|name| !name.starts_with('.')));
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let sandbox = walk();
    sandbox.write("report.html", "old");
    let before = sandbox.files("");
    sandbox
        .run("trap '' XFSZ; ulimit -f 1; tickproof report walk.json -o report.html")
        .exits(2)
        .says("cannot write report.html");
    assert_eq!(sandbox.files(""), before);
}

#[test]
fn a_named_pipe_is_written_to_and_not_replaced() {
    // The shell holds both ends open, so that neither side waits for the other.
    let write = "mkfifo pipe && exec 3<>pipe && tickproof analyze walk.pw -o pipe";
    walk().succeed(&format!("{write} && test -p pipe && head -n 1 <&3 | tickproof-check -"));
}

#[test]
fn a_certificate_that_cannot_be_written_is_an_error() {
    let sandbox = walk();
    let run = sandbox.run("tickproof analyze walk.pw --json -o nowhere/new.json").exits(2).says("no folder nowhere");
    assert_eq!(run.json()[0]["status"], "error");
    sandbox.run("tickproof analyze walk.pw walk.pw -o walk.json").exits(2).says("need a folder");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_is_killed_midway_leaves_at_most_a_draft() {
    let sandbox = walk();
    sandbox.write("old.html", "old");
    sandbox.succeed("mkdir empty");
    let before = sandbox.succeed("find . | sort");
    let lines = [
        "report walk.json -o old.html",
        "report walk.json -o new.html",
        "archive walk.pw -o out",
        "archive walk.pw -o empty",
    ];
    for line in lines {
        // Past the limit on a file's size, the system kills the process.
        sandbox.run(&format!("ulimit -c 0 -f 1; tickproof {line}; kill -l $?")).says("XFSZ");
        assert_eq!(sandbox.succeed("find . | grep -v /tickproof.unfinished- | sort"), before, "{line}");
    }
    assert_eq!(sandbox.read("old.html"), "old");
}
