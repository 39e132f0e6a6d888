//! Standard input, pipes, colour and completions.

use crate::walk;

#[test]
fn a_program_flows_through_pipes_to_the_checker() {
    let sandbox = walk();
    sandbox.run("tickproof analyze - -o - < walk.pw | tickproof-check - --program walk.pw").exits(0).says("accepted");
    sandbox.run("tickproof explain - < walk.json").exits(0).says("2·⟨x⟩");
    sandbox.run("printf 'def f():\\n  tick 3\\n' | tickproof analyze -").exits(0).says("<stdin>: certified");
    sandbox.run("tickproof analyze - - < walk.pw").exits(2).says("only once");
    sandbox.run("tickproof analyze walk.pw -o - --json").exits(2);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = walk();
    let commands = [
        "tickproof analyze walk.pw -o new.json",
        "tickproof analyze walk.pw walk.pw --json",
        "tickproof explain walk.json",
        "tickproof completions bash",
        "tickproof-check walk.json",
    ];
    for line in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command("bash").args(["-c", line]).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
    sandbox.succeed("tickproof-check new.json");
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_is_lost_is_an_error() {
    walk().run("tickproof explain walk.json > /dev/full").exits(2).says("cannot write to standard output");
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let sandbox = walk();
    let coloured = |line: &str| {
        let run = sandbox.run(line).says("certified").says("cannot read");
        (run.stdout + &run.stderr).contains("\u{1b}[1m")
    };
    let analyze = "tickproof analyze walk.pw missing.pw";
    let on_terminal = format!("TERM=xterm script --quiet --command '{analyze}' /dev/null");
    assert!(coloured(&on_terminal));
    assert!(!coloured(&format!("NO_COLOR=1 {on_terminal}")));
    assert!(!coloured(analyze));
}

#[test]
fn completions_complete() {
    let sandbox = walk();
    let complete =
        "COMP_WORDS=(tickproof analyze --lo); COMP_CWORD=2; _tickproof tickproof --lo analyze; echo $COMPREPLY";
    assert_eq!(sandbox.succeed(&format!("source <(tickproof completions bash); {complete}")), "--lower\n");
    for shell in ["zsh", "fish"] {
        sandbox.run(&format!("tickproof completions {shell}")).exits(0).says("count-iterations");
    }
}
