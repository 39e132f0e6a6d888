//! `tickproof export`.

use crate::answers::batch;
use crate::arguments::task::{self, Asked, Task};
use crate::files::certificate;
use crate::files::input::{self, Input};
use crate::files::output::Output;
use crate::terminal::console;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use std::path::PathBuf;
use tickproof_present::evidence::Evidence;
use tickproof_present::results::Row;
use tickproof_present::{coq, latex, smt};

#[derive(clap::Subcommand)]
pub enum Export {
    /// A theorem with its invariants, or a table or macros for several certificates or a manifest
    Latex(Latex),
    /// The inequalities as SMT-LIB queries, each of which should be unsat: run z3, or cvc5 --incremental
    Smt(Single),
    /// A Coq theorem, which the development in formal/ proves from the certificate
    Coq(Single),
}

#[derive(clap::Args)]
pub struct Latex {
    /// Certificates, folders of them, a manifest (.toml), or - for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a whole document, and not a part to paste
    #[arg(long)]
    standalone: bool,
    /// Write macros that put each bound or value into running text
    #[arg(long, conflicts_with = "standalone")]
    macros: bool,
}

#[derive(clap::Args)]
pub struct Single {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Export {
    pub fn run(self) -> Result<Status, Fault> {
        match self {
            Export::Latex(command) => command.run(),
            Export::Smt(command) => {
                command.run("SMT-LIB", "name a .smt2 file", |evidence| smt::script(evidence).map_err(Fault::limit))
            }
            Export::Coq(command) => {
                command.run("Coq", "name a .v file", |evidence| coq::file(evidence.certificate()).map_err(Fault::limit))
            }
        }
    }
}

impl Latex {
    /// A table with a row missing could pass unnoticed, so one bad input means no output.
    fn run(self) -> Result<Status, Fault> {
        let inputs = input::expand(&self.certificates, &["json"])?;
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?;
        let output = output.in_format("LaTeX", "write a .tex file with --standalone, and run pdflatex on it")?;
        let (mut tasks, manifest) = Asked::default().tasks(&inputs)?;
        tasks.iter_mut().for_each(|task| task.is_finished = task.name.is_none());
        let tasks: Vec<_> = task::file_names(&tasks).into_iter().zip(tasks).collect();
        let (mut rows, mut status) = (Vec::new(), Status::Success);
        batch::run(
            &tasks,
            None,
            |(name, task): &(String, Task), monitor| task.settle(name, monitor),
            |(finding, row)| {
                status = status.max(finding.status());
                finding.warnings.iter().for_each(console::warn);
                finding.explain_failure();
                rows.extend(row);
                Ok(())
            },
        )?;
        if rows.len() == tasks.len() {
            let rows: Vec<_> = rows.iter().collect();
            let is_one = manifest.is_none() && !self.certificates[0].is_dir();
            let body = match rows[..] {
                _ if self.macros => latex::macros(&rows),
                [Row { result: Ok(only), .. }] if is_one => latex::theorem(&only.evidence).map_err(Fault::limit)?,
                _ => latex::table(&rows),
            };
            output.write(&if self.standalone { latex::standalone(&body) } else { body })?;
        }
        Ok(status)
    }
}

impl Single {
    fn run(self, format: &str, advice: &str, export: fn(&Evidence) -> Result<String, Fault>) -> Result<Status, Fault> {
        let inputs = [Input::new(&self.certificate)];
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?.in_format(format, advice)?;
        output.write(&export(&certificate::load(&inputs[0])?)?).and(Ok(Status::Success))
    }
}
