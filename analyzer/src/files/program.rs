//! Reading a program from a file.

use crate::arguments::{option_text, state};
use crate::files::input::Input;
use crate::terminal::diagnostic::{Diagnostic, Excerpt, Fault};

use tickproof_certificate::Dialect;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Place, Span, Valuation};
use tickproof_engine::survey;
use tickproof_readers::{ImpZ, KoatDraws, PgclSubtraction, ReadError, ReadOptions, Source, Warning, dialect_of_path};

/// The largest file that can hold a text within the limit: UTF-16 doubles ASCII, and has a mark.
const FILE_BYTES: usize = 2 * TEXT_BYTES + 2;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Language {
    Pw,
    Imp,
    Pgcl,
    Koat,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum BareDraws {
    Add,
    Assign,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MeaningOfZ {
    Counter,
    Variable,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Subtraction {
    Truncated,
    Ordinary,
}

#[derive(Clone, Default, PartialEq, clap::Args)]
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
    /// Whether `z` in an .imp file counts cost or is a plain variable [default: by the text]
    #[arg(long, value_name = "WHAT")]
    imp_z: Option<MeaningOfZ>,
    /// Whether a subtraction in a .pgcl guard or expression stops at 0 [default: it must not matter]
    #[arg(long, value_name = "HOW")]
    pgcl_subtraction: Option<Subtraction>,
}

/// A program, and the file that it came from.
pub struct Loaded {
    pub name: String,
    pub bytes: Vec<u8>,
    pub text: String,
    pub source: Source,
}

impl Reading {
    /// `asks_value` says that the question is about a final value, and not about the cost.
    pub fn load(&self, input: &Input, asks_value: bool) -> Result<Loaded, Fault> {
        self.read(input, input.bytes(FILE_BYTES)?, asks_value)
    }

    /// All errors of a text that stands for the input.
    pub fn errors(&self, input: &Input, text: &str, asks_value: bool) -> Vec<ReadError> {
        tickproof_readers::errors(text, &self.options(input, asks_value))
    }

    /// As [`load`](Self::load), of bytes that stand for the input.
    pub fn read(&self, input: &Input, bytes: Vec<u8>, asks_value: bool) -> Result<Loaded, Fault> {
        let (name, text) = (input.name(), tickproof_certificate::decode(&bytes));
        let source = Source::read(&text, &self.options(input, asks_value)).map_err(|error| {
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

    fn options(&self, input: &Input, asks_value: bool) -> ReadOptions {
        let counts_nothing = asks_value && self.cost_var.is_none();
        ReadOptions {
            cost_var: self.cost_var.clone(),
            count_iterations: self.count_iterations,
            assume: self.assume.clone(),
            koat_draws: self.koat_draws.map(|draws| match draws {
                BareDraws::Add => KoatDraws::Add,
                BareDraws::Assign => KoatDraws::Assign,
            }),
            imp_z: self.imp_z.or(counts_nothing.then_some(MeaningOfZ::Variable)).map(|z| match z {
                MeaningOfZ::Counter => ImpZ::Counter,
                MeaningOfZ::Variable => ImpZ::Variable,
            }),
            pgcl_subtraction: self.pgcl_subtraction.map(|subtraction| match subtraction {
                Subtraction::Truncated => PgclSubtraction::Truncated,
                Subtraction::Ordinary => PgclSubtraction::Ordinary,
            }),
            dialect: match (self.dialect, input) {
                (Some(Language::Pw), _) => Some(Dialect::Pw),
                (Some(Language::Imp), _) => Some(Dialect::Imp),
                (Some(Language::Pgcl), _) => Some(Dialect::Pgcl),
                (Some(Language::Koat), _) => Some(Dialect::Koat),
                (None, Input::File(path)) => dialect_of_path(path),
                (None, Input::Standard) => None,
            },
        }
    }
}

impl Loaded {
    /// The stores that `--at` names.
    pub fn stores(&self, at: &[String]) -> Result<Vec<Valuation>, Fault> {
        let store = |text: &String| {
            let named = state::named(text, &self.name, self.source.variables())?;
            self.source
                .program()
                .complete(&named, [])
                .map_err(|error| state::unfit(&self.name, &named, self.source.program(), error))
        };
        at.iter().map(store).collect()
    }

    /// A command, in the text that the user wrote.
    pub fn excerpt(&self, place: Place) -> Excerpt {
        Excerpt::new(&self.name, &self.text, self.source.original_span(place))
    }

    /// The warnings that bear on a question.
    pub fn warnings(&self, is_about_cost: bool) -> Vec<Diagnostic> {
        let relevant = survey::placed_warnings(&self.source)
            .into_iter()
            .filter(|(warning, _)| is_about_cost || !warning.is_about_cost());
        let shown = |(warning, place): (Warning, Option<Place>)| Diagnostic {
            mark: place.map(|place| self.source.original_span(place)).or_else(|| self.mention(&warning)),
            ..Diagnostic::new(format!("{}: {warning}", self.name))
        };
        relevant.map(shown).collect()
    }

    /// The name that a warning is about, where it first stands, or else its line.
    fn mention(&self, warning: &Warning) -> Option<Span> {
        let offset = |part: &str| part.as_ptr().addr() - self.text.as_ptr().addr();
        let skipped = warning.line().map_or(0, |line| line - 1);
        let mut lines = tickproof_certificate::syntax::lines(&self.text).skip(skipped);
        let found = match warning.name() {
            Some(name) => {
                let code = lines.filter_map(|line| line.split('#').next()?.split("//").next());
                code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
                    .find(|word| *word == name)?
            }
            None => warning.line().and(lines.next())?.trim(),
        };
        Some(offset(found)..offset(found) + found.len())
    }
}
