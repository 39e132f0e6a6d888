//! `tickproof export`.

use crate::files::certificate;
use crate::files::input::{self, Input};
use crate::files::output::Output;
use crate::terminal::console;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use std::path::PathBuf;
use tickproof_present::evidence::Evidence;
use tickproof_present::{coq, latex, smt};

#[derive(clap::Subcommand)]
pub enum Export {
    /// A theorem with its invariants, or a table for several certificates
    Latex(Latex),
    /// The inequalities as SMT-LIB queries, each of which should be unsat: run z3, or cvc5 --incremental
    Smt(Single),
    /// A Coq theorem, which the development in formal/ proves from the certificate
    Coq(Single),
}

#[derive(clap::Args)]
pub struct Latex {
    /// Certificates, folders of them, or - for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a whole document, and not a part to paste
    #[arg(long)]
    standalone: bool,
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
    /// A table with a row missing could pass unnoticed, so one bad certificate means no output.
    fn run(self) -> Result<Status, Fault> {
        let inputs = input::expand(&self.certificates, &["json"])?;
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?;
        let output = output.in_format("LaTeX", "write a .tex file with --standalone, and run pdflatex on it")?;
        let (mut accepted, mut status) = (Vec::new(), Status::Success);
        for input in &inputs {
            match certificate::load(input) {
                Ok(evidence) => accepted.push(evidence),
                Err(fault) => {
                    console::complain(&fault);
                    status = status.max(fault.status);
                }
            }
        }
        if status == Status::Success {
            accepted.iter().for_each(certificate::warn);
            let body = match &accepted[..] {
                [only] if !self.certificates[0].is_dir() => latex::theorem(only).map_err(Fault::limit)?,
                several => latex::table(several),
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
