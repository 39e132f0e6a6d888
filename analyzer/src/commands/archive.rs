//! `tickproof archive`.

use crate::answers::batch;
use crate::answers::finding::{Answer, Finding};
use crate::answers::table::Table;
use crate::arguments::question::Question;
use crate::files::certificate;
use crate::files::development;
use crate::files::folder::Folder;
use crate::files::input::{self, EXTENSIONS, Input};
use crate::terminal::console;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use tickproof_algebra::budget::progress::Monitor;
use tickproof_present::archive::{self, Entry};
use tickproof_present::evidence::Evidence;
use tickproof_present::notation::counted;

#[derive(clap::Args)]
pub struct Archive {
    /// Programs (.pw, .imp, .pgcl, .koat), folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to make; if it exists it must be empty, or hold this very archive
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Analyse this many programs at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Add each theorem as a Coq file, and the development that checks them
    #[arg(long)]
    coq: bool,
    #[command(flatten)]
    question: Question,
}

impl Archive {
    pub fn run(self) -> Result<Status, Fault> {
        let (folder, inputs) = (Folder::new(&self.output)?, self.inputs()?);
        let tasks: Vec<_> = input::distinct_names(&inputs).into_iter().zip(inputs).collect();
        let (mut status, mut table, mut entries) = (Status::Success, Table::default(), Vec::new());
        let work = |(name, input): &(String, Input), monitor| self.prepare(name, input, monitor);
        batch::run(&tasks, self.jobs, work, |(finding, entry)| {
            status = status.max(finding.status());
            finding.warnings.iter().for_each(console::warn);
            finding.explain_failure();
            table.add(&finding);
            entries.extend(entry);
            Ok(())
        })?;
        console::print(&table.render())?;
        if entries.is_empty() {
            return Err(Diagnostic::new("no program was certified, so no archive was written").exits(status));
        }
        let (archived, path) = (counted(entries.len(), "program", "programs"), self.output.display());
        let left_out = tasks.len() - entries.len();
        folder.write(&archive::files(entries, self.coq.then_some(development::FILES)))?;
        if left_out > 0 {
            console::warn(&Diagnostic::new(format!("the archive leaves out {}", counted(left_out, "file", "files"))));
        }
        console::print(&(console::printable(&format!("{archived} archived in {path}")) + "\n")).and(Ok(status))
    }

    /// Each file once, and none from the archive itself: `archive . -o out` can be repeated.
    fn inputs(&self) -> Result<Vec<Input>, Fault> {
        let (mut inputs, mut seen) = (input::expand(&self.files, EXTENSIONS)?, HashSet::new());
        let own_sources = self.output.join(archive::SOURCES).canonicalize().ok();
        inputs.retain(|input| match input {
            Input::File(path) => path.canonicalize().map_or(true, |real| {
                (self.files.contains(path) || real.parent() != own_sources.as_deref()) && seen.insert(real)
            }),
            Input::Standard => true,
        });
        Ok(inputs)
    }

    fn prepare(&self, name: &str, input: &Input, monitor: Arc<dyn Monitor>) -> (Finding, Option<Entry>) {
        let mut finding = self.question.ask(input, &[], monitor);
        let Ok(Answer::Certified(bound) | Answer::Infinite(bound)) = &finding.answer else { return (finding, None) };
        let entry = Evidence::check(&format!("{name}.json"), bound.certified.certificate().clone())
            .map_err(|error| certificate::rejection(&finding.name, &error))
            .and_then(|evidence| {
                let entry = Entry::new(name, finding.bytes.clone(), &evidence).map_err(Fault::limit)?;
                if self.coq { entry.with_coq(&evidence).map_err(Fault::limit) } else { Ok(entry) }
            });
        match entry {
            Ok(entry) => (finding, Some(entry)),
            Err(fault) => {
                finding.answer = Err(fault);
                (finding, None)
            }
        }
    }
}
