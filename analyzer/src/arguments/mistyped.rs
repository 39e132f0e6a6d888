//! Saying what a command line without a known command was probably meant to be.

use crate::files::input::{EXTENSIONS, has_extension};
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use std::ffi::OsString;
use std::path::Path;

/// The fault to report in place of the parser's, if the arguments name a file and no command.
pub fn missing_command(grammar: &clap::Command, arguments: &[OsString]) -> Option<Fault> {
    let words: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
    let first = words.first().filter(|first| grammar.find_subcommand(first.as_ref()).is_none())?;
    let (position, meant) = arguments
        .iter()
        .enumerate()
        .find_map(|(position, argument)| Some((position, command_for(Path::new(argument))?)))?;
    let (message, rest) = if position == 0 || first.starts_with('-') {
        ("a command must come first".into(), &words[..])
    } else {
        (format!("there is no command `{first}`"), &words[1..])
    };
    let slips = |command: &&str| strsim::osa_distance(first, command);
    let misspelt = grammar.get_subcommands().map(clap::Command::get_name).min_by_key(slips);
    let meant = misspelt.filter(|command| position > 0 && slips(command) <= 2).unwrap_or(meant);
    let rest: Vec<_> = rest.iter().map(|word| quoted(word)).collect();
    let advice = format!("did you mean `tickproof {meant} {}`?", rest.join(" "));
    Some(Diagnostic::new(message).note(advice).note("`tickproof --help` lists the commands").exits(Status::BadInput))
}

/// The command that is most often wanted for this file.
fn command_for(path: &Path) -> Option<&'static str> {
    if has_extension(path, &["json"]) {
        Some("check")
    } else {
        (has_extension(path, EXTENSIONS) || has_extension(path, &["toml"]) || path.is_dir()).then_some("analyze")
    }
}

/// The word as a shell must be given it.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=,".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
