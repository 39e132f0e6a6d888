//! `tickproof completions`.

use crate::terminal::console;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut grammar: clap::Command) -> Result<Status, Fault> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "tickproof", &mut script);
        console::emit(&script).and(Ok(Status::Success))
    }
}
