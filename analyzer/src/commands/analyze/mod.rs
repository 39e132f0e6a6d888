//! `tickproof analyze`.

mod csv;
mod json;

use crate::answers::batch;
use crate::answers::finding::Finding;
use crate::answers::table::Table;
use crate::answers::verdict;
use crate::arguments::task::{self, Asked, Task};
use crate::files::input::{self, EXTENSIONS};
use crate::files::output::{Output, cannot_write};
use crate::terminal::console;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use crate::terminal::verbose;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tickproof_algebra::budget::progress::Monitor;

#[derive(clap::Args)]
pub struct Analyze {
    /// Programs (.pw, .imp, .pgcl, .koat), folders of them, a manifest (.toml), or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the certificate here; with several programs, write NAME.json for each into this folder
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one line of JSON for each program
    #[arg(long)]
    json: bool,
    /// Print CSV, with a row for each program and each state of --at
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Analyse this many programs at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Follow the search on standard error: each loop, each template tried, and why it failed or lost
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    asked: Asked,
}

/// One program's finding, and the file that its certificate is in.
struct Entry {
    finding: Finding,
    saved: Option<PathBuf>,
    has_claim: bool,
}

impl Analyze {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = input::expand(&self.files, EXTENSIONS)?;
        let (tasks, manifest) = self.asked.tasks(&inputs)?;
        let several = tasks.len() > 1 || manifest.is_some() || self.files.iter().any(|path| path.is_dir());
        let outputs = self.outputs(&tasks, several)?;
        let piped = outputs.contains(&Some(Output::Standard));
        let tasks: Vec<_> = tasks.into_iter().zip(outputs).collect();
        let (mut status, mut table, mut sheet) = (Status::Success, Table::default(), csv::Sheet::default());
        let work = |(task, output): &(Task, Option<Output>), monitor| Entry::of(task, output.as_ref(), monitor);
        // The traces of several files would mix.
        let jobs = if self.verbose { Some(NonZeroUsize::MIN) } else { self.jobs };
        if self.verbose {
            verbose::start();
        }
        batch::run(&tasks, jobs, work, |entry| {
            status = status.max(entry.finding.status());
            entry.finding.warnings.iter().for_each(console::warn);
            if self.json {
                console::emit(json::line(&entry.finding, entry.saved.as_deref(), entry.has_claim).as_bytes())?;
            } else if self.csv {
                sheet.add(&entry.finding);
            } else if several {
                table.add(&entry.finding);
            } else if piped {
                console::remark(&verdict::single(&entry.finding, entry.saved.as_deref()));
            } else {
                console::print(&verdict::single(&entry.finding, entry.saved.as_deref()))?;
            }
            entry.finding.explain_failure();
            Ok(())
        })?;
        if self.csv {
            console::emit(&sheet.render())?;
        } else if several && !self.json {
            console::print(&table.render())?;
        }
        Ok(status)
    }

    /// Where each input's certificate goes.
    fn outputs(&self, tasks: &[Task], several: bool) -> Result<Vec<Option<Output>>, Fault> {
        let inputs = &Vec::from_iter(tasks.iter().map(|task| task.input.clone()));
        let Some(path) = &self.output else { return Ok(vec![None; inputs.len()]) };
        if path == Path::new("-") && (several || self.json || self.csv) {
            return Err(Fault::bad_input(
                "`-o -` prints one certificate, so it needs a single program and no --json or --csv",
            ));
        }
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if !(several || ends_as_folder || path.is_dir()) {
            return Ok(vec![Some(Output::sparing_programs(Some(path), inputs)?)]);
        }
        if path.exists() && !path.is_dir() {
            let path = path.display();
            return Err(Fault::bad_input(format!("{path} is a file, and several certificates need a folder")));
        }
        std::fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))?;
        let output = |name| Output::sparing_programs(Some(&path.join(format!("{name}.json"))), inputs).map(Some);
        // A result has its own name, and needs no extension to tell it from another.
        let stem = |(task, name): (&Task, String)| match task.name {
            Some(_) => name[..name.len() - task.input.extension().len()].into(),
            None => name,
        };
        let stems: Vec<_> = tasks.iter().zip(task::file_names(tasks)).map(stem).collect();
        input::distinct_names(&stems).into_iter().map(output).collect()
    }
}

impl Entry {
    fn of(task: &Task, output: Option<&Output>, monitor: Arc<dyn Monitor>) -> Entry {
        let _span = tracing::debug_span!("file", "{}", task.input.name()).entered();
        let mut entry = Entry { finding: task.ask(monitor), saved: None, has_claim: task.asked.question.has_claim() };
        if let Some(Err(fault)) = output.map(|output| entry.save(output)) {
            entry.finding.answer = Err(fault);
        }
        entry
    }

    /// Afterwards the output holds this run's certificate, or none.
    fn save(&mut self, output: &Output) -> Result<(), Fault> {
        let Some(certified) = self.finding.certified() else {
            let note =
                output.set_aside()?.map(|path| format!("the earlier certificate was renamed to {}", path.display()));
            match &mut self.finding.answer {
                Err(fault) => fault.diagnostic.notes.extend(note),
                Ok(_) => self.finding.notes.extend(note),
            }
            return Ok(());
        };
        output.write(&certified.certificate().to_json())?;
        if let Output::File(path) = output {
            self.saved = Some(path.clone());
        }
        Ok(())
    }
}
