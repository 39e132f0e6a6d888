//! `tickproof report`.

use crate::arguments::{state, sweep};
use crate::files::certificate;
use crate::files::input::Input;
use crate::files::output::Output;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use num_rational::BigRational;
use num_traits::Signed;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use tickproof_certificate::syntax::Variable;
use tickproof_present::report::{self, Sweep};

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
    /// Plot along this variable or parameter and range, such as n=0..50 or p=0.1..0.9 [default: chosen from the bound]
    #[arg(long, value_name = "NAME=FROM..TO", value_parser = range)]
    vary: Option<(Variable, RangeInclusive<BigRational>)>,
    /// Hold the other variables of the plot at this state, such as x=1,m=5
    #[arg(long, value_name = "STATE")]
    at: Option<String>,
    /// The seed of the plot's samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn range(text: &str) -> Result<(Variable, RangeInclusive<BigRational>), &'static str> {
    let parsed = text.split_once('=').and_then(|(name, range)| {
        let (from, to) = range.split_once("..")?;
        Some((Variable::new(name.trim()), sweep::number(from)?..=sweep::number(to)?))
    });
    let fits = |end: &BigRational| end.abs() <= BigRational::from_integer(i32::MAX.into());
    parsed
        .filter(|(_, range)| range.start() < range.end() && fits(range.start()) && fits(range.end()))
        .ok_or("expected a name and a rising range, such as n=0..50")
}

impl Report {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = [Input::new(&self.certificate)];
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?.in_format("HTML", FOR_PDF)?;
        let evidence = certificate::load(&inputs[0])?;
        certificate::warn(&evidence);
        let (name, known) = (inputs[0].name(), evidence.theorem().program().inputs());
        let base = self.at.map(|text| state::named(&text, &name, &known)).transpose()?;
        state::require_known(self.vary.iter().map(|(variable, _)| variable), &name, &known)?;
        let rational = &evidence.theorem().program().tree().declared.rational;
        if let Some((variable, range)) = &self.vary
            && !rational.contains(variable)
            && !(range.start().is_integer() && range.end().is_integer())
        {
            return Err(Fault::bad_input(format!(
                "--vary: `{}` is an integer, so its range needs whole ends",
                variable.name()
            )));
        }
        let sweep = Sweep::choose(evidence.theorem(), self.vary, base.clone());
        // The plot's own variable may be what brings a store within the assumptions.
        let program = evidence.theorem().program();
        let stores = sweep.stores().into_iter().map(|(_, store)| program.complete(&store, []));
        if let (Some(base), Some(Err(error))) = (&base, stores.reduce(|fit, next| fit.or(next))) {
            return Err(state::unfit(&name, base, program, error));
        }
        let page = report::page(&evidence, &sweep, self.seed).map_err(Fault::limit)?;
        output.write(&page).and(Ok(Status::Success))
    }
}
