//! The commands in the manual do what it shows.
//!
//! A page is run from top to bottom in a folder that has copies of `examples/` and `algorithms/`. A block marked
//! `LANGUAGE FILE` is saved as that file. In a block marked `console`, a line that starts with `$`
//! is run, and the lines under it are its output, in which `...` stands for anything. A command
//! must succeed unless `echo $?` follows it.

use std::fs;
use tickproof_tests::{Sandbox, in_repository};

fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern == text };
    let Some(text) = text.strip_prefix(start) else { return false };
    (0..=text.len()).any(|skipped| text.get(skipped..).is_some_and(|tail| matches(rest, tail)))
}

/// Runs a console block, and counts its commands.
fn run_session(sandbox: &Sandbox, session: &str) -> usize {
    let session = format!("\n{session}");
    let exchanges = session.split("\n$ ").skip(1).map(|exchange| exchange.split_once('\n').unwrap_or((exchange, "")));
    let (mut exchanges, mut count) = (exchanges.peekable(), 0);
    while let Some((command, shown)) = exchanges.next() {
        let status =
            exchanges.next_if(|(next, _)| *next == "echo $?").map_or(0, |(_, status)| status.trim().parse().unwrap());
        let run = sandbox.run(&format!("exec 2>&1; {command}")).exits(status);
        assert!(matches(shown.trim_end(), run.stdout.trim_end()), "the page shows\n{shown}\nbut\n{}", run.transcript());
        count += 1;
    }
    count
}

fn follow(page: &str) -> String {
    let (sandbox, text) = (Sandbox::default(), fs::read_to_string(in_repository(page)).unwrap());
    for folder in ["examples", "algorithms"] {
        sandbox.succeed(&format!("cp -r '{}' .", in_repository(folder).display()));
    }
    let mut commands = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (marks, content) = block.split_once('\n').unwrap();
        match marks.split_once(' ') {
            Some((_, file)) => sandbox.write(file, content),
            None if marks == "console" => commands += run_session(&sandbox, content),
            None => {}
        }
    }
    assert!(commands > 0, "{page} shows no command");
    text
}

#[test]
fn the_readme_works() {
    follow("README.md");
}

#[test]
fn the_tutorial_works() {
    follow("docs/tutorial.md");
}

#[test]
fn the_guide_for_referees_works() {
    follow("docs/referees.md");
}

#[test]
fn the_reference_works_and_has_every_command_and_flag() {
    let (reference, sandbox) = (follow("docs/commands.md"), Sandbox::default());
    let mut pending = vec!["tickproof".to_string(), "tickproof-check".into()];
    while let Some(command) = pending.pop() {
        assert!(reference.contains(&command), "`{command}` is missing");
        let help = sandbox.succeed(&format!("{command} --help"));
        for flag in help.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| word.starts_with("--")) {
            assert!(reference.contains(flag), "`{command} {flag}` is missing");
        }
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .map_while(|line| line.split_whitespace().next());
        pending.extend(listed.filter(|name| *name != "help").map(|name| format!("{command} {name}")));
    }
}

#[test]
fn each_command_has_the_summary_that_the_list_gives_it() {
    let sandbox = Sandbox::default();
    let help = sandbox.succeed("tickproof --help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.filter_map(|line| line.trim().split_once(' ')).collect();
    assert!(commands.len() > 1, "{help}");
    for (name, summary) in commands.into_iter().filter(|(name, _)| *name != "help") {
        let own = sandbox.succeed(&format!("tickproof {name} --help"));
        assert_eq!(own.lines().next(), Some(summary.trim()), "{name}");
    }
}
