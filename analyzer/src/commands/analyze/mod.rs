//! `tickproof analyze`.

mod json;

use crate::answers::batch;
use crate::answers::finding::Finding;
use crate::answers::table::Table;
use crate::answers::verdict;
use crate::arguments::question::Question;
use crate::files::input::{self, EXTENSIONS, Input};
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
    /// Programs (.pw, .imp, .pgcl, .koat), folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the certificate here; with several programs, write NAME.json for each into this folder
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one line of JSON for each program
    #[arg(long)]
    json: bool,
    /// Give the best bounds at an initial state, such as x=1,n=100,p=3/10; other integers are 0
    #[arg(long, value_name = "STATE")]
    at: Vec<String>,
    /// Analyse this many programs at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Follow the search on standard error: each loop, each template tried, and why it failed or lost
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    question: Question,
}

/// One program's finding, and the file that its certificate is in.
struct Entry {
    finding: Finding,
    saved: Option<PathBuf>,
}

impl Analyze {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = input::expand(&self.files, EXTENSIONS)?;
        let several = inputs.len() > 1 || self.files.iter().any(|path| path.is_dir());
        let outputs = self.outputs(&inputs, several)?;
        let piped = outputs.contains(&Some(Output::Standard));
        let tasks: Vec<_> = inputs.iter().cloned().zip(outputs).collect();
        let (mut status, mut table) = (Status::Success, Table::default());
        let work = |(input, output): &(Input, Option<Output>), monitor| self.analyze(input, output.as_ref(), monitor);
        // The traces of several files would mix.
        let jobs = if self.verbose { Some(NonZeroUsize::MIN) } else { self.jobs };
        if self.verbose {
            verbose::start();
        }
        batch::run(&tasks, jobs, work, |entry| {
            status = status.max(entry.finding.status());
            entry.finding.warnings.iter().for_each(console::warn);
            if self.json {
                console::emit(
                    json::line(&entry.finding, entry.saved.as_deref(), self.question.has_claim()).as_bytes(),
                )?;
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
        if several && !self.json {
            console::print(&table.render())?;
        }
        Ok(status)
    }

    /// Where each input's certificate goes.
    fn outputs(&self, inputs: &[Input], several: bool) -> Result<Vec<Option<Output>>, Fault> {
        let Some(path) = &self.output else { return Ok(vec![None; inputs.len()]) };
        if path == Path::new("-") && (several || self.json) {
            return Err(Fault::bad_input("`-o -` prints one certificate, so it needs a single program and no --json"));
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
        input::distinct_names(inputs).into_iter().map(output).collect()
    }

    fn analyze(&self, input: &Input, output: Option<&Output>, monitor: Arc<dyn Monitor>) -> Entry {
        let _span = tracing::debug_span!("file", "{}", input.name()).entered();
        let mut entry = Entry { finding: self.question.ask(input, &self.at, monitor), saved: None };
        if let Some(Err(fault)) = output.map(|output| entry.save(output)) {
            entry.finding.answer = Err(fault);
        }
        entry
    }
}

impl Entry {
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
