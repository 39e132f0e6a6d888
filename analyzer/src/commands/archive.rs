//! `tickproof archive`.

use crate::answers::batch;
use crate::answers::finding::Finding;
use crate::answers::table::Table;
use crate::arguments::task::{self, Asked, Task};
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
use tickproof_present::notation::counted;

#[derive(clap::Args)]
pub struct Archive {
    /// Programs (.pw, .imp, .pgcl, .koat), certificates (.json), folders of either, a manifest (.toml), or - for standard input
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
    asked: Asked,
}

impl Archive {
    pub fn run(self) -> Result<Status, Fault> {
        let (folder, inputs) = (Folder::new(&self.output)?, self.inputs()?);
        let (tasks, manifest) = self.asked.tasks(&inputs)?;
        if let Some(finished) =
            inputs.iter().find(|input| input.is_certificate() && self.asked.question != Default::default())
        {
            return Err(Fault::bad_input(format!(
                "{} is a certificate, so no option can ask it another question",
                finished.name()
            )));
        }
        let mut tasks: Vec<_> = task::file_names(&tasks).into_iter().zip(tasks).collect();
        // A manifest's results keep its order, and the others' is that of their names.
        tasks.sort_by_cached_key(|(name, task)| task.name.is_none().then(|| name.clone()));
        let (mut status, mut table, mut entries) = (Status::Success, Table::default(), Vec::new());
        let work = |(name, task): &(String, Task), monitor| self.prepare(name, task, monitor);
        batch::run(&tasks, self.jobs, work, |(finding, entry)| {
            status = status.max(finding.status());
            finding.warnings.iter().for_each(console::warn);
            finding.explain_failure();
            table.add(&finding);
            entries.extend(entry);
            Ok(())
        })?;
        console::print(&table.render())?;
        let proved = entries.iter().filter(|entry| entry.is_proved()).count();
        if proved == 0 {
            return Err(Diagnostic::new("no program was certified, so no archive was written")
                .exits(status.max(Status::Unproved)));
        }
        if manifest.is_some() && status > Status::Unproved {
            return Err(
                Diagnostic::new("an archive has all of its manifest or nothing, so none was written").exits(status)
            );
        }
        let (one, many) = if manifest.is_some() { ("result", "results") } else { ("program", "programs") };
        let (archived, path) = (counted(proved, one, many), self.output.display());
        let left_out = tasks.len() - entries.len();
        let manifest = manifest.map(|manifest| manifest.moved(entries.iter().map(Entry::program)));
        folder.write(&archive::files(entries, manifest, self.coq.then_some(development::FILES)))?;
        if left_out > 0 {
            console::warn(&Diagnostic::new(format!("the archive leaves out {}", counted(left_out, "file", "files"))));
        }
        console::print(&(console::printable(&format!("{archived} archived in {path}")) + "\n")).and(Ok(status))
    }

    /// Each file once, and none from the archive itself: `archive . -o out` can be repeated.
    fn inputs(&self) -> Result<Vec<Input>, Fault> {
        let expand = |path: &PathBuf| {
            let only = std::slice::from_ref(path);
            input::expand(only, EXTENSIONS).or_else(|fault| input::expand(only, &["json"]).or(Err(fault)))
        };
        let (mut inputs, mut seen) =
            (self.files.iter().map(expand).collect::<Result<Vec<_>, _>>()?.concat(), HashSet::new());
        input::require_one_stream(&inputs)?;
        let own_sources = self.output.join(archive::SOURCES).canonicalize().ok();
        inputs.retain(|input| match input {
            Input::File(path) => path.canonicalize().map_or(true, |real| {
                (self.files.contains(path) || real.parent() != own_sources.as_deref()) && seen.insert(real)
            }),
            Input::Standard => true,
        });
        Ok(inputs)
    }

    fn prepare(&self, name: &str, task: &Task, monitor: Arc<dyn Monitor>) -> (Finding, Option<Entry>) {
        let (mut finding, row) = task.settle(name, monitor);
        // A manifest's failures are results too.
        let Some(row) = row.filter(|row| row.result.is_ok() || task.name.is_some()) else { return (finding, None) };
        let entry = Entry::new(name, finding.bytes.clone(), row).map_err(Fault::limit);
        let entry = entry.and_then(|entry| if self.coq { entry.with_coq().map_err(Fault::limit) } else { Ok(entry) });
        match entry {
            Ok(entry) => (finding, Some(entry)),
            Err(fault) => {
                finding.answer = Err(fault);
                (finding, None)
            }
        }
    }
}
