//! Reading a program from a file.

use super::diagnostic::{Diagnostic, Excerpt, Fault};
use super::input::Input;
use super::option_text;
use tickproof::present::notation::state;
use tickproof::{Domain, KoatDraws, Options, ReadOptions, Source, dialect_of_path};
use tickproof_certificate::Dialect;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Place, Valuation};

/// The largest file that can hold a text within the limit: UTF-16 doubles ASCII, and has a mark.
const FILE_BYTES: usize = 2 * TEXT_BYTES + 2;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Pw,
    Imp,
    Pgcl,
    Koat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum BareDraws {
    Add,
    Assign,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Count what is added to this variable as the cost
    #[arg(long, value_name = "NAME")]
    cost_var: Option<String>,
    /// Charge 1 for each loop iteration
    #[arg(long)]
    count_iterations: bool,
    /// Ask only about initial states that satisfy this condition; may be repeated
    #[arg(long, value_name = "COND", allow_hyphen_values = true, value_parser = option_text::condition)]
    assume: Vec<String>,
    /// The language [default: by the extension, or else by the text]
    #[arg(long)]
    dialect: Option<Language>,
    /// Whether a bare draw in a .koat file is added to the argument or assigned [default: by the text]
    #[arg(long, value_name = "HOW")]
    koat_draws: Option<BareDraws>,
}

/// A program, and the file that it came from.
pub struct Loaded {
    pub name: String,
    pub bytes: Vec<u8>,
    text: String,
    pub source: Source,
}

impl Reading {
    pub fn load(&self, input: &Input) -> Result<Loaded, Fault> {
        let (name, bytes) = (input.name(), input.bytes(FILE_BYTES)?);
        let text = input.decode(&bytes)?;
        let source = Source::read(&text, &self.options(input)).map_err(|error| {
            let fault = if error.is_limit() { Fault::limit } else { Fault::bad_input };
            if text.trim_start().starts_with('{') && text.contains(tickproof_certificate::FORMAT) && !input.is_program()
            {
                Fault::bad_input(format!("{name} is a certificate, not a program: check it with `tickproof-check`"))
            } else if error.span == (0..0) {
                fault(format!("{name}: {error}"))
            } else {
                fault(error.to_string()).on(Excerpt::new(&name, &text, error.span))
            }
        })?;
        Ok(Loaded { name, bytes, text, source })
    }

    fn options(&self, input: &Input) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.cost_var = self.cost_var.clone();
        options.count_iterations = self.count_iterations;
        options.assume = self.assume.clone();
        options.koat_draws = self.koat_draws.map(|draws| match draws {
            BareDraws::Add => KoatDraws::Add,
            BareDraws::Assign => KoatDraws::Assign,
        });
        options.dialect = match (self.dialect, input) {
            (Some(Language::Pw), _) => Some(Dialect::Pw),
            (Some(Language::Imp), _) => Some(Dialect::Imp),
            (Some(Language::Pgcl), _) => Some(Dialect::Pgcl),
            (Some(Language::Koat), _) => Some(Dialect::Koat),
            (None, Input::File(path)) => dialect_of_path(path),
            (None, Input::Standard) => None,
        };
        options
    }
}

impl Loaded {
    /// The stores that `--at` names.
    pub fn stores(&self, at: &[String]) -> Result<Vec<Valuation>, Fault> {
        at.iter()
            .map(|text| super::state::valuation(text, &self.name, self.source.variables(), self.source.program()))
            .collect()
    }

    /// The options, with the file's own query if they ask for nothing but the expected cost.
    pub fn or_own_question(&self, mut options: Options) -> Options {
        if options.expect.is_none() && options.moment.is_none() && options.tail.is_none() {
            options.expect = self.source.default_expectation().map(String::from);
        }
        options
    }

    /// A command, in the text that the user wrote.
    pub fn excerpt(&self, place: Place) -> Excerpt {
        Excerpt::new(&self.name, &self.text, self.source.original_span(place))
    }

    /// The same program under its declared ranges, if it has any.
    pub fn within_ranges(&self) -> Option<Loaded> {
        let source = self.source.assuming(self.source.declared_ranges()?).ok()?;
        Some(Loaded { name: self.name.clone(), bytes: self.bytes.clone(), text: self.text.clone(), source })
    }

    /// A warning for each store from which a run halts at once.
    pub fn warnings_at(&self, stores: &[Valuation]) -> Vec<Diagnostic> {
        let domain = Domain::of(self.source.program());
        let warning = |store| {
            let (name, store) = (&self.name, state(store));
            Diagnostic::new(format!("{name}: --at {store} is outside the assumptions, so the value there says nothing"))
        };
        stores.iter().filter(|store| !domain.admits(store)).map(warning).collect()
    }

    /// The warnings that bear on a query for the cost, or for the final value of `expect`.
    pub fn warnings(&self, expect: Option<&str>) -> Vec<Diagnostic> {
        let relevant = self.source.warnings().iter().filter(|warning| expect.is_none() || !warning.is_about_cost());
        relevant.map(|warning| Diagnostic::new(format!("{}: {warning}", self.name))).collect()
    }
}
