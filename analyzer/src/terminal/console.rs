//! Standard output and standard error: colour only where it is wanted, and no crash on a closed pipe.

use crate::terminal::diagnostic::{Diagnostic, Fault};
use annotate_snippets::Level;
use std::io::{self, ErrorKind, Write};

pub use crate::terminal::escape::printable;

/// A reader that has seen enough is no error: files are still written, and the status still counts.
fn delivered(result: io::Result<()>) -> Result<(), Fault> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Fault::bad_input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes text that may have colours.
pub fn print(text: &str) -> Result<(), Fault> {
    let mut output = anstream::stdout().lock();
    delivered(output.write_all(text.as_bytes()).and_then(|()| output.flush()))
}

/// Writes bytes as they are.
pub fn emit(bytes: &[u8]) -> Result<(), Fault> {
    let mut output = io::stdout().lock();
    delivered(output.write_all(bytes).and_then(|()| output.flush()))
}

/// Writes to standard error, whose failure there is nowhere to report.
pub fn remark(text: &str) {
    let _ = anstream::stderr().lock().write_all(text.as_bytes());
}

pub fn warn(warning: &Diagnostic) {
    remark(&(warning.render(Level::WARNING) + "\n"));
}

pub fn complain(fault: &Fault) {
    remark(&(fault.diagnostic.render(Level::ERROR) + "\n"));
}

pub fn inform(note: &Diagnostic) {
    remark(&(note.render(Level::NOTE) + "\n"));
}
