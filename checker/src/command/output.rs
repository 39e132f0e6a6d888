//! Printing verdicts, and keeping the exit status.

use super::failure::{Failure, Status};
use super::theorem::Theorem;
use serde::Serialize;
use serde_json::json;
use std::io::{ErrorKind, Write, stderr, stdout};
use std::path::Path;

pub struct Output {
    json: bool,
    /// One for each failure so far.
    pub failures: Vec<Status>,
}

#[derive(Serialize)]
struct Line<'a, T> {
    file: &'a str,
    status: &'a str,
    #[serde(flatten)]
    details: T,
}

impl Output {
    pub fn new(json: bool) -> Self {
        Output { json, failures: Vec::new() }
    }

    pub fn status(&self) -> Status {
        self.failures.iter().copied().max().unwrap_or(Status::Accepted)
    }

    pub fn certificate(&mut self, path: &Path, verdict: Result<Theorem, Failure>) {
        match verdict {
            Ok(theorem) if self.json => self.print_json(path, theorem.status(), theorem),
            Ok(theorem) => self.success(path, &theorem, theorem.words()),
            Err(failure) => self.failure(path, &failure),
        }
    }

    pub fn success(&mut self, path: &Path, details: impl Serialize, words: Vec<String>) {
        if self.json {
            self.print_json(path, "certified", details);
        } else {
            let mut lines = vec![format!("{}: accepted", path.display())];
            lines.extend(words);
            self.print(&lines);
        }
    }

    pub fn failure(&mut self, path: &Path, failure: &Failure) {
        let (verdict, status) = match failure.status() {
            Status::Rejected => ("rejected", "unknown"),
            Status::Limit => ("limit reached", "error"),
            Status::BadInput | Status::Accepted => ("error", "error"),
        };
        self.complain(failure.status(), &format!("{}: {verdict}: {failure}", path.display()));
        if self.json {
            self.print_json(path, status, json!({ "message": failure.to_string() }));
        }
    }

    fn print_json(&mut self, path: &Path, status: &str, details: impl Serialize) {
        let line = Line { file: &path.to_string_lossy(), status, details };
        self.print(&[serde_json::to_string(&line).expect("every map key is a string")]);
    }

    /// A reader that has left does not stop the checking, so the exit status still tells the truth.
    fn print(&mut self, lines: &[String]) {
        let text: String = lines.iter().map(|line| printable(line)).collect();
        if let Err(error) = stdout().write_all(text.as_bytes())
            && error.kind() != ErrorKind::BrokenPipe
        {
            self.complain(Status::BadInput, &format!("error: cannot write the verdict: {error}"));
        }
    }

    fn complain(&mut self, status: Status, message: &str) {
        self.failures.push(status);
        // There is nowhere left to report a failure of this write.
        let _ = stderr().write_all(printable(message).as_bytes());
    }
}

/// The text as one line, with JSON's escapes for all that a terminal would obey or hide: control,
/// bidirectional and other invisible characters.
fn printable(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if matches!(c, ' '..='~' | '\t') || c.escape_debug().len() == 1 {
            line.push(c);
        } else {
            for unit in c.encode_utf16(&mut [0; 2]) {
                line += &format!("\\u{unit:04x}");
            }
        }
    }
    line + "\n"
}
