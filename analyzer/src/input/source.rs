//! A program that has been read, and what is known of where it came from.

use super::print::SourceMap;
use super::translate::translate;
use super::{ReadError, Warning, dialect, warning};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Place, Program, Span, SyntaxError, Variable};
use tickproof_certificate::{Dialect, Original};

/// How to read a program. The default detects the language and takes only `tick` for a cost.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The language, or `None` to tell it from the text.
    pub dialect: Option<Dialect>,
    /// Turn each `z := z + e` of this variable into `tick(e)`.
    pub cost_var: Option<String>,
    /// Charge 1 at the start of each loop iteration.
    pub count_iterations: bool,
}

impl ReadOptions {
    /// The flags that ask for these changes to the program.
    fn flags(&self) -> Vec<String> {
        let cost_var = self.cost_var.iter().map(|name| format!("--cost-var={name}"));
        cost_var.chain(self.count_iterations.then(|| "--count-iterations".into())).collect()
    }
}

/// A program that is ready to be analysed.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    program: Program,
    original: Option<(Original, SourceMap)>,
    variables: BTreeSet<Variable>,
    final_variables: BTreeSet<Variable>,
    warnings: Vec<Warning>,
}

impl Source {
    /// Reads `.pw` text.
    pub fn from_pw(text: &str) -> Result<Self, SyntaxError> {
        let program = Program::parse(text)?;
        let (variables, warnings) = (program.inputs(), warning::of_pw(&program));
        let final_variables = variables.clone();
        Ok(Source { text: text.into(), program, original: None, variables, final_variables, warnings })
    }

    /// Reads a program in any of the three languages, and translates it to `.pw` if need be.
    ///
    /// ```
    /// use tickproof::{ReadOptions, Source};
    ///
    /// let source = Source::read("def f():\n    tick n\n", &ReadOptions::default())?;
    /// assert_eq!(source.text(), "tick(n)\n");
    /// # Ok::<(), tickproof::ReadError>(())
    /// ```
    pub fn read(text: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let (dialect, flags) = (options.dialect.unwrap_or_else(|| dialect::detect(text)), options.flags());
        if dialect == Dialect::Pw && flags.is_empty() {
            return Ok(Self::from_pw(text)?);
        }
        let translation = translate(text, dialect, options)?;
        let program = Program::parse(&translation.text).map_err(|error| {
            let statement = translation.map.original(&error.span).unwrap_or(0..0);
            ReadError::new(first_line(text, statement), error.problem)
        })?;
        Ok(Source {
            text: translation.text,
            program,
            original: Some((Original { dialect, text: text.into(), options: flags }, translation.map)),
            variables: translation.variables,
            final_variables: translation.final_variables,
            warnings: translation.warnings,
        })
    }

    /// The `.pw` text that a certificate is about.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The parsed program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What the text was translated from, if anything.
    pub fn original(&self) -> Option<&Original> {
        self.original.as_ref().map(|(original, _)| original)
    }

    /// Where a command stands in the text that was read, before any translation.
    pub fn original_span(&self, place: Place) -> Span {
        let span = self.program.span(place);
        match &self.original {
            Some((original, map)) => map.original(&span).unwrap_or(0..original.text.len()),
            None => span,
        }
    }

    /// The variables of an initial store: those declared or used, without the translation's own.
    pub fn variables(&self) -> &BTreeSet<Variable> {
        &self.variables
    }

    /// The [variables](Self::variables) whose final value can be asked for. The cost variable has
    /// none, nor have the locals of an entry procedure that stays a procedure.
    pub fn final_variables(&self) -> &BTreeSet<Variable> {
        &self.final_variables
    }

    /// What the program's author should know about how it was read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn first_line(text: &str, span: Span) -> Span {
    span.start..text[span.clone()].find(['\n', '\r']).map_or(span.end, |length| span.start + length)
}
