//! `tickproof analyze`.

mod json;

use crate::cli::diagnostic::Fault;
use crate::cli::finding::Finding;
use crate::cli::input::{self, EXTENSIONS, Input};
use crate::cli::output::{Output, cannot_write};
use crate::cli::question::Question;
use crate::cli::status::Status;
use crate::cli::table::Table;
use crate::cli::{batch, console, verbose, verdict};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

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
    /// Evaluate the bound at an initial state, such as x=1,n=100,p=3/10; other variables are 0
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

/// One program's finding, and the files that its certificates are in: its own, then the mean's for a variance.
struct Entry {
    finding: Finding,
    saved: Vec<PathBuf>,
}

impl Analyze {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = input::expand(&self.files, EXTENSIONS)?;
        let several = inputs.len() > 1 || self.files.iter().any(|path| path.is_dir());
        let outputs = self.outputs(&inputs, several)?;
        let piped = outputs.contains(&Some(Output::Standard));
        let tasks: Vec<_> = inputs.iter().cloned().zip(outputs).collect();
        let (mut status, mut table) = (Status::Success, Table::default());
        let work = |(input, output): &(Input, Option<Output>)| self.analyze(input, output.as_ref(), &inputs);
        // The traces of several files would mix.
        let jobs = if self.verbose { Some(NonZeroUsize::MIN) } else { self.jobs };
        if self.verbose {
            verbose::start();
        }
        batch::run(&tasks, jobs, work, |entry| {
            status = status.max(entry.finding.status());
            entry.finding.warnings.iter().for_each(console::warn);
            if self.json {
                console::emit(json::line(&entry.finding, &entry.saved, self.question.has_claim()).as_bytes())?;
            } else if several {
                table.add(&entry.finding);
            } else if piped {
                console::remark(&verdict::single(&entry.finding, &entry.saved));
            } else {
                console::print(&verdict::single(&entry.finding, &entry.saved))?;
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
        let output = |name| Output::new(Some(&path.join(format!("{name}.json"))), inputs).map(Some);
        input::distinct_names(inputs).into_iter().map(output).collect()
    }

    fn analyze(&self, input: &Input, output: Option<&Output>, inputs: &[Input]) -> Entry {
        let _span = tracing::debug_span!("file", "{}", input.name()).entered();
        let mut entry = Entry { finding: self.question.ask(input, &self.at), saved: Vec::new() };
        if let Some(Err(fault)) = output.map(|output| entry.save(output, inputs)) {
            entry.finding.answer = Err(fault);
        }
        entry
    }
}

impl Entry {
    fn save(&mut self, output: &Output, inputs: &[Input]) -> Result<(), Fault> {
        let Some(certified) = self.finding.certified() else { return Ok(()) };
        output.write(&certified.certificate().to_json())?;
        if let Output::File(path) = output {
            self.saved.push(path.clone());
        }
        // Nothing can stand beside standard output, a device or a pipe.
        let beside = self.saved.first().filter(|path| path.is_file()).map(|path| beside(path));
        let (Some(mean), Some(path)) = (self.finding.mean(), beside) else {
            self.finding.forget_variance();
            return Ok(());
        };
        Output::new(Some(&path), inputs)?.write(&mean.certificate().to_json())?;
        self.saved.push(path);
        Ok(())
    }
}

/// Where the certificate of the mean goes: `walk.mean.json` for `walk.json`.
fn beside(path: &Path) -> PathBuf {
    let is_json = path.extension().is_some_and(|extension| extension == "json");
    let mut name = if is_json { path.with_extension("") } else { path.into() }.into_os_string();
    name.push(".mean.json");
    name.into()
}
