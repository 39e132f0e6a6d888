//! `tickproof report`.

use crate::cli::diagnostic::Fault;
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::status::Status;
use crate::cli::{certificate, state};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use tickproof::present::report::{self, Sweep};
use tickproof_certificate::syntax::Variable;

const FOR_PDF: &str = "name a .html file and print it from a browser, \
                       or typeset the output of `tickproof export latex --standalone`";

#[derive(clap::Args)]
pub struct Report {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write the HTML to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Plot along this variable and range, such as n=0..50 [default: chosen from the bound]
    #[arg(long, value_name = "NAME=FROM..TO", value_parser = range)]
    vary: Option<(Variable, RangeInclusive<i32>)>,
    /// Hold the other variables of the plot at this state, such as x=1,m=5
    #[arg(long, value_name = "STATE")]
    at: Option<String>,
    /// The seed of the plot's samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn range(text: &str) -> Result<(Variable, RangeInclusive<i32>), &'static str> {
    let parsed = text.split_once('=').and_then(|(name, range)| {
        let (from, to) = range.split_once("..")?;
        Some((Variable::new(name.trim()), from.trim().parse().ok()?..=to.trim().parse().ok()?))
    });
    parsed.filter(|(_, range)| range.start() < range.end()).ok_or("expected a name and a rising range, such as n=0..50")
}

impl Report {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = [Input::new(&self.certificate)];
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?.in_format("HTML", FOR_PDF)?;
        let evidence = certificate::load(&inputs[0])?;
        certificate::warn(&evidence);
        let (name, known) = (inputs[0].name(), evidence.theorem().program().inputs());
        let base =
            self.at.map(|text| state::valuation(&text, &name, &known, evidence.theorem().program())).transpose()?;
        state::require_known(self.vary.iter().map(|(variable, _)| variable), &name, &known)?;
        let sweep = Sweep::choose(evidence.theorem(), self.vary, base);
        let page = report::page(&evidence, &sweep, self.seed).map_err(Fault::limit)?;
        output.write(&page).and(Ok(Status::Success))
    }
}
