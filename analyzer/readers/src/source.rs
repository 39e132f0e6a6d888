//! A program that has been read, and what is known of where it came from.

use super::error::{Cause, ReadError};
use super::options::{ASSUME, ReadOptions};
use super::print::SourceMap;
use super::text::{Token, division_comments, line_at, pw_tokens};
use super::translate::{Remarks, translate, warnings_of_pw};
use super::warning::Warning;
use super::{assumption, dialect, mistakes, refusals};
use num_traits::Signed;
use std::collections::BTreeSet;
use tickproof_algebra::budget::with_stack;

use tickproof_certificate::syntax::{
    Condition, Place, Problem, Program, Query, Span, SyntaxError, Valuation, Variable,
};
use tickproof_certificate::{Dialect, Original};

/// A program that is ready to be analysed.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    program: Program,
    original: Option<Original>,
    /// Present if the text was translated.
    translation: Option<(SourceMap, Remarks)>,
    /// The length of the assumptions' lines, with which the text starts.
    assumed_bytes: usize,
    variables: BTreeSet<Variable>,
    final_variables: BTreeSet<Variable>,
    /// The values that the program is specialised to, if it is.
    values: Option<Valuation>,
}

impl Source {
    /// Reads `.pw` text.
    pub fn from_pw(text: &str) -> Result<Self, SyntaxError> {
        let program = Program::parse(text)?;
        Ok(Source {
            text: text.into(),
            original: None,
            translation: None,
            assumed_bytes: 0,
            variables: program.inputs(),
            final_variables: program.inputs(),
            values: None,
            program,
        })
    }

    /// Reads a program in any of the four languages, and translates it to `.pw` if need be.
    ///
    /// ```
    /// use tickproof_readers::{ReadOptions, Source};
    ///
    /// let source = Source::read("def f():\n    tick n\n", &ReadOptions::default())?;
    /// assert_eq!(source.text(), "tick(n)\n");
    /// # Ok::<(), tickproof_readers::ReadError>(())
    /// ```
    pub fn read(text: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let dialect = options.dialect.unwrap_or_else(|| dialect::detect(text));
        let source = Self::unassumed(text, dialect, options)?;
        if let Some(slashes) = division_comments(text, dialect).into_iter().next() {
            return Err(
                ReadError::new(slashes.clone(), Cause::DivisionComment).mended(slashes.start..slashes.start + 2, "div")
            );
        }
        // Rewriting `.pw` drops what is never called, and a refusal may be about just that.
        let written = if dialect == Dialect::Pw { &Self::from_pw(text)? } else { &source };
        if let Some((span, cause)) = with_stack(|| refusals::first(&written.text, &written.program)) {
            return Err(ReadError::new(written.written_span(span).map_or(0..0, |span| first_line(text, span)), cause));
        }
        source.assuming_all(options)
    }

    fn unassumed(text: &str, dialect: Dialect, options: &ReadOptions) -> Result<Self, ReadError> {
        if dialect == Dialect::Pw && options.cost_flags().is_empty() {
            return Self::from_pw(text).map_err(|error| mistakes::explained(text, error));
        }
        with_stack(|| Self::translated(text, dialect, options))
    }

    fn assuming_all(self, options: &ReadOptions) -> Result<Self, ReadError> {
        options.assume.iter().try_fold(self, |source, condition| source.assuming(condition))
    }

    fn translated(text: &str, dialect: Dialect, options: &ReadOptions) -> Result<Self, ReadError> {
        let translation = translate(text, dialect, options)?;
        let program = Program::parse(&translation.text).map_err(|error| {
            let statement = translation.map.original(&error.span).unwrap_or(0..0);
            let cause = match error.problem {
                // Its advice is for `.pw`.
                Problem::Division => Cause::Refused("this division", "the language does not say how it rounds"),
                problem => problem.into(),
            };
            ReadError::new(first_line(text, statement), cause)
        })?;
        Ok(Source {
            text: translation.text,
            program,
            original: Some(Original { dialect, text: text.into(), options: options.flags(dialect) }),
            translation: Some((translation.map, translation.remarks)),
            assumed_bytes: 0,
            variables: translation.variables,
            final_variables: translation.final_variables,
            values: None,
        })
    }

    /// Reads again the original that a certificate records, with its options. Whether that gives the certificate's
    /// program is for the caller to compare.
    pub fn of_original(original: &Original) -> Result<Self, ReadError> {
        let unknown = |flag: &str| ReadError::new(0..0, Cause::UnknownOption(flag.into()));
        let options = ReadOptions::recorded(original).map_err(unknown)?;
        Self::unassumed(&original.text, original.dialect, &options)?.assuming_all(&options)
    }

    /// The same program, for the initial stores that also satisfy a `.pw` condition.
    ///
    /// ```
    /// let source = tickproof_readers::Source::from_pw("tick(n)")?.assuming("n >= 1")?;
    /// assert_eq!(source.text(), "assume(n >= 1);\ntick(n)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn assuming(&self, condition: &str) -> Result<Self, ReadError> {
        let condition = assumption::checked(&self.with_constants(condition), &self.variables)?;
        let line = assumption::line(&condition);
        let mut text = self.text.clone();
        text.insert_str(self.assumed_bytes, &line);
        let plain = || Original { dialect: Dialect::Pw, text: self.text.clone(), options: Vec::new() };
        let mut original = self.original.clone().unwrap_or_else(plain);
        original.options.extend([ASSUME.into(), condition]);
        Ok(Source {
            program: Program::parse(&text).map_err(|error| ReadError::new(0..0, error.problem))?,
            text,
            original: Some(original),
            translation: self.translation.clone(),
            assumed_bytes: self.assumed_bytes + line.len(),
            variables: self.variables.clone(),
            final_variables: self.final_variables.clone(),
            values: None,
        })
    }

    /// The same text, with the program whose cost is what the query asks for, if that takes metering.
    pub fn metered(&self, query: &Query) -> Option<Self> {
        Some(Source { program: self.program.metered(query)?, ..self.clone() })
    }

    /// The same text, with the program for the initial stores that have these values.
    pub fn at(&self, values: &Valuation) -> Result<Self, SyntaxError> {
        Ok(Source { program: Program::parse_at(&self.text, values)?, values: Some(values.clone()), ..self.clone() })
    }

    /// The same text, with the program for the initial stores that satisfy a condition.
    pub fn within(&self, condition: &Condition) -> Self {
        Source { program: self.program.assuming(condition), ..self.clone() }
    }

    /// The values that [`at`](Self::at) was given.
    pub fn values(&self) -> Option<&Valuation> {
        self.values.as_ref()
    }

    /// The same text, with the program whose cost is the probability of paying more than `steps`/`scale`.
    pub fn exceeding(&self, steps: u64, scale: u64) -> Self {
        Source { program: self.program.exceeding(&steps.into(), &scale.into()), ..self.clone() }
    }

    /// The same program, whose initial stores have a further variable.
    pub fn with_variable(mut self, variable: Variable) -> Self {
        self.variables.insert(variable);
        self
    }

    /// An expression about the program, with the value of each constant in place of its name.
    pub fn with_constants(&self, expression: &str) -> String {
        let mut text = expression.to_string();
        for (token, span) in pw_tokens(expression).unwrap_or_default().into_iter().rev() {
            if let Token::Name(name) = token
                && let Some(value) = self.program.tree().declared.constants.get(&Variable::new(name))
                && !expression[span.end..].starts_with('(')
            {
                let is_plain = value.is_integer() && !value.is_negative();
                text.replace_range(span, &if is_plain { value.to_string() } else { format!("({value})") });
            }
        }
        text
    }

    /// The `.pw` text that a certificate is about.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The parsed program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What the text was made from, if it was translated or has assumptions put before it.
    pub fn original(&self) -> Option<&Original> {
        self.original.as_ref()
    }

    /// Where a command stands in the text that was read, before any translation or assumption.
    pub fn original_span(&self, place: Place) -> Span {
        self.written_at(place).unwrap_or(0..self.written_text().len())
    }

    fn written_text(&self) -> &str {
        self.original.as_ref().map_or(&self.text, |original| &original.text)
    }

    /// The command's line in the text that was read, unless it comes from none in particular.
    pub fn line_of(&self, place: Place) -> Option<usize> {
        self.written_at(place).map(|span| line_at(self.written_text(), span.start))
    }

    /// Whether the command is a step of Absynth's counter, in which a negative amount is a refund.
    pub fn is_counter_step(&self, place: Place) -> bool {
        let steps = self.translation.as_ref().map_or(&[][..], |(_, remarks)| &remarks.counter_steps);
        !steps.is_empty() && self.written_at(place).is_some_and(|span| steps.contains(&span))
    }

    fn written_at(&self, place: Place) -> Option<Span> {
        self.written_span(self.program.span(place))
    }

    fn written_span(&self, Span { start, end }: Span) -> Option<Span> {
        let span = start.checked_sub(self.assumed_bytes)?..end - self.assumed_bytes;
        match &self.translation {
            Some((map, _)) => map.original(&span),
            None => Some(span),
        }
    }

    /// The language of the text that was read.
    pub fn dialect(&self) -> Dialect {
        self.original.as_ref().map_or(Dialect::Pw, |original| original.dialect)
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

    /// The ranges that a `.pgcl` file declares, as a condition. They restrict nothing unless assumed.
    pub fn declared_ranges(&self) -> Option<&str> {
        self.translation.as_ref()?.1.ranges.as_deref()
    }

    /// What a `.pgcl` file asks with `?Ex` or `?Pr`, unless the options gave the program a cost.
    pub fn own_query(&self) -> Option<&str> {
        self.translation.as_ref()?.1.query.as_deref()
    }

    /// What the program's author should know about how it was read.
    pub fn warnings(&self) -> Vec<Warning> {
        self.translation.as_ref().map_or_else(|| warnings_of_pw(&self.program), |(_, remarks)| remarks.warnings.clone())
    }
}

fn first_line(text: &str, span: Span) -> Span {
    span.start..text[span.clone()].find(['\n', '\r']).map_or(span.end, |length| span.start + length)
}
