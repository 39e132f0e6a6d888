//! What an accepted certificate proves, in words and as the fields of a JSON line.

use super::failure::Failure;
use super::origin::{Origin, Translator};
use super::source::{Match, Source, Subject};
use super::statement::{FAULT_MEANING, NEGATIVE_TICK, Statement};
use crate::{Reason, Verified, check};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::{Command, Expr, FaultKind, Query, Valuation, lines, without_comments};
use tickproof_certificate::{Certificate, DoubtfulNames};

const OTHER_TRANSLATION: &str = "the recorded original does not translate to this program: \
                                 one of them was changed, or this version of Tickproof reads it differently";

#[derive(Serialize)]
pub struct Theorem {
    /// Without its comments, which could pass for code or for a verdict.
    #[serde(skip)]
    program: String,
    #[serde(skip)]
    names: DoubtfulNames,
    #[serde(skip)]
    has_varying_tick: bool,
    /// The variables that may be fractions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parameters: Vec<String>,
    #[serde(flatten)]
    statement: Statement,
    /// The further claims, but for those that only serve the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parts: Vec<Statement>,
    /// Where a run could fault, for all that is proved.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    may_fault: Vec<String>,
    translated: bool,
    /// What is known of the original, if the program is a translation.
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<Translation>,
    /// The conditions that stand before a `.pw` original.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumptions: Vec<String>,
    /// What each program file was found to be, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    compared: BTreeMap<String, Match>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

/// How far a translation was checked.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Translation {
    #[serde(rename = "recorded, not verified")]
    Recorded,
    #[serde(rename = "translated again")]
    Repeated,
}

impl Theorem {
    /// Checks a certificate, compares it with the sources and evaluates its bounds at the stores.
    pub fn check<'s>(
        json: &str,
        sources: impl Iterator<Item = &'s Source>,
        at: &[Valuation],
        translator: Option<&dyn Translator>,
    ) -> Result<Self, Failure> {
        let certificate = Certificate::from_json(json)?;
        let verified = check(&certificate)?;
        let program = verified.program();
        let origin = Origin::of(&certificate, program)?;
        let recorded = certificate.original.as_ref().filter(|_| matches!(origin, Origin::Translated));
        let repeater =
            recorded.and_then(|original| translator.filter(|it| it.translate(original).as_ref() == Some(program)));
        let original = recorded.map(|_| if repeater.is_some() { Translation::Repeated } else { Translation::Recorded });
        let subject = Subject { certificate: &certificate, program, origin: &origin, translator: repeater };
        let mut compared = BTreeMap::new();
        for source in sources {
            compared.insert(source.path.display().to_string(), source.compare(&subject)?);
        }

        let names =
            DoubtfulNames::of(program, verified.parts().iter().chain([&verified]).flat_map(Verified::expressions));
        let mut warnings = names.notes();
        if translator.is_some() && original == Some(Translation::Recorded) {
            warnings.push(OTHER_TRANSLATION.into());
        }
        for warning in translator.iter().flat_map(|translator| translator.warnings(&certificate)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        let assumptions = match origin {
            Origin::Assuming { conditions, .. } => conditions,
            Origin::Itself | Origin::Translated => Vec::new(),
        };
        let is_derived = matches!(verified.query(), Query::Tail(_)) || verified.query().is_signed();
        let parts = certificate.parts.iter().zip(verified.parts());
        let parts = parts.filter(|(_, part)| part.scope().is_some() || !is_derived && *part.query() != Query::Faults);
        let stores = |part: &Verified| if part.scope().is_some() { &[][..] } else { at };
        let is_varying =
            |command: &Command| matches!(command, Command::Tick(amount) if !matches!(amount, Expr::Number(_)));
        Ok(Theorem {
            program: without_comments(&certificate.program)
                .map_err(|error| Reason::syntax(&certificate.program, error))?,
            names,
            has_varying_tick: program
                .places()
                .any(|place| is_varying(&program[place]) && !program.charges().contains(&place)),
            parameters: program.tree().declared.rational.iter().map(|parameter| parameter.name().into()).collect(),
            statement: Statement::new(&certificate.claim, &verified, at)?,
            parts: parts
                .map(|(part, theorem)| Statement::new(&part.claim, theorem, stores(theorem)))
                .collect::<Result<_, _>>()?,
            may_fault: possible_faults(&verified, &certificate.program),
            translated: original.is_some(),
            original,
            assumptions,
            compared,
            warnings,
        })
    }

    pub fn status(&self) -> &'static str {
        self.statement.status()
    }

    /// How far the translation was checked, if the file is the original and not the program.
    pub fn translation_of(&self, file: &str) -> Option<Translation> {
        self.original.filter(|_| self.compared.get(file) == Some(&Match::Original))
    }

    /// The statement and the remarks on it, line by line.
    pub fn words(&self) -> Vec<String> {
        let mut words: Vec<_> = self.statement().iter().map(|line| self.names.spell(line)).collect();
        words.extend(self.translation_note().iter().map(|line| line.to_string()));
        words.extend(self.compared.iter().map(|(file, found)| self.comparison(file, *found)));
        words.extend(self.warnings.iter().map(|warning| format!("Warning: {}.", self.names.spell(warning))));
        words
    }

    /// The program's lines are marked, so none can pass for a verdict.
    fn statement(&self) -> Vec<String> {
        let mut words = vec!["For the program".to_string()];
        let code = (1..).zip(lines(&self.program)).filter(|(_, line)| !line.trim().is_empty());
        words.extend(code.map(|(number, line)| format!("{number:>4} | {}", line.trim_end())));
        words.extend(self.statement.words(""));
        words.extend(self.parts.iter().flat_map(|part| part.words("Also, ")));
        words.extend(self.may_fault.iter().map(|fault| format!("It is not proved that no run faults on {fault}.")));
        words.extend((!self.may_fault.is_empty()).then(|| format!("{FAULT_MEANING}.")));
        words.extend(self.has_varying_tick.then(|| format!("{NEGATIVE_TICK}.")));
        if !self.parameters.is_empty() {
            words
                .push(format!("A store gives any number to {}, and integers to the rest.", self.parameters.join(", ")));
        }
        for condition in &self.assumptions {
            words.push(format!("Assumption: {condition}. Nothing is proved of the source from other initial stores."));
        }
        words
    }

    fn translation_note(&self) -> &[&str] {
        match self.original {
            None => &[],
            Some(Translation::Recorded) => &[
                "This program is said to be a translation. Its original is recorded, not verified:",
                "the theorem is about the text above, and nothing is proved of the original.",
                "`tickproof check` translates the original again and compares.",
            ],
            Some(Translation::Repeated) => &[
                "The recorded original was translated again, and gives this program.",
                "The translator is outside the trusted code: the theorem is about the text above.",
            ],
        }
    }

    fn comparison(&self, file: &str, found: Match) -> String {
        match found {
            Match::Program => format!("{file} is this program, up to comments and layout."),
            Match::ProgramUnderAssumptions => {
                format!("{file} is this program without its assumptions, up to comments and layout.")
            }
            Match::Original if self.original == Some(Translation::Repeated) => {
                format!("{file} is that original, up to comments and layout.")
            }
            Match::Original => format!("{file} matches the original, which is recorded, not verified."),
        }
    }
}

/// Each line on which a run could fault, and how.
pub fn possible_faults(verified: &Verified, text: &str) -> Vec<String> {
    let is_line_end = |&(at, end): &(usize, &str)| end == "\n" || !text[at..].starts_with("\r\n");
    let ends: Vec<_> = text.match_indices(['\n', '\r']).filter(is_line_end).collect();
    let line = |place| 1 + ends.partition_point(|(end, _)| *end < verified.program().span(place).start);
    let faults: BTreeSet<(usize, FaultKind)> = verified.open_hazards().map(|(at, it)| (line(*at), it.kind)).collect();
    faults.iter().map(|(line, kind)| format!("line {line} ({kind})")).collect()
}
