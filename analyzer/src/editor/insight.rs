//! What the analyzer has to say of one text, by byte offsets. Every formula in it is from an accepted certificate.

use super::edits::{Edit, head};
use super::positions::rest_of_line;
use crate::answers::finding::{Answer, Bound, Finding};
use crate::answers::verdict::{self, Headline};
use crate::arguments::task::Task;
use crate::terminal::console::printable;
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::status::Status;
use lsp_types::DiagnosticSeverity as Severity;
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Span;
use tickproof_present::evidence::Evidence;
use tickproof_present::invariants::{Annotation, Content, annotations};
use tickproof_present::notation::plain;
use tickproof_present::theorem;
use tickproof_readers::ReadError;

/// An error, a warning or a note, and the change that answers it.
#[derive(Clone)]
pub struct Remark {
    pub span: Span,
    pub severity: Severity,
    pub message: String,
    pub edit: Option<Edit>,
}

/// What the proof says of a loop or a procedure.
#[derive(Clone)]
pub struct Hint {
    pub head: Span,
    pub label: String,
    pub edit: Option<Edit>,
}

/// The theorem that answers one question.
#[derive(Clone)]
pub struct Theorem {
    /// On one line.
    pub label: String,
    /// With the lower bound, the class and all else.
    pub details: String,
}

#[derive(Clone, Default)]
pub struct Insight {
    pub remarks: Vec<Remark>,
    pub hints: Vec<Hint>,
    pub theorems: Vec<Theorem>,
}

impl Insight {
    /// Several questions may come upon the same thing.
    fn remark(&mut self, remark: Remark) {
        if !self.remarks.iter().any(|known| known.span == remark.span && known.message == remark.message) {
            self.remarks.push(remark);
        }
    }

    /// An error that has no place in the text.
    pub fn add_trouble(&mut self, text: &str, diagnostic: &Diagnostic) {
        self.remark(Remark::of(diagnostic, Severity::ERROR, text, ""));
    }

    pub fn add_errors(&mut self, text: &str, errors: Vec<ReadError>) {
        for error in errors {
            let span = if error.span == (0..0) { rest_of_line(text, 0) } else { error.span.clone() };
            let (message, edit) = (printable(&error.to_string()), error.fix.map(|fix| Edit::mending(text, *fix)));
            self.remark(Remark { span, severity: Severity::ERROR, message, edit });
        }
    }

    pub fn add_finding(&mut self, text: &str, task: &Task, finding: &Finding) {
        let remark = |diagnostic: &Diagnostic, severity| Remark::of(diagnostic, severity, text, &finding.name);
        finding.warnings.iter().for_each(|warning| self.remark(remark(warning, Severity::WARNING)));
        let headline = Diagnostic::new(Headline::of(finding).words());
        let notes = || finding.notes.iter().map(|note| note.to_string());
        let (diagnostic, severity) = match &finding.answer {
            Err(fault) => (Some((*fault.diagnostic).clone()), Severity::ERROR),
            Ok(Answer::Refuted(refutation, mended)) => (
                Some(verdict::refuted(refutation, mended.as_ref()).into_iter().fold(headline, Diagnostic::note)),
                Severity::ERROR,
            ),
            Ok(Answer::Unknown(reason) | Answer::Undecided(Err(reason))) => (Some(reason.clone()), Severity::WARNING),
            Ok(Answer::Undecided(Ok(_))) => (Some(notes().fold(headline, Diagnostic::note)), Severity::WARNING),
            Ok(Answer::Certified(_) | Answer::Infinite(_)) => (
                notes().next().map(|first| notes().skip(1).fold(Diagnostic::new(first), Diagnostic::note)),
                Severity::INFORMATION,
            ),
        };
        if let Some(diagnostic) = diagnostic {
            let severity = if finding.status() == Status::Success { Severity::INFORMATION } else { severity };
            let edit = finding.assumption.as_ref().and_then(|condition| Edit::assuming(text, condition));
            let Remark { span, message, .. } = remark(&diagnostic, severity);
            self.remark(Remark { span, severity, message: named(task, &message), edit });
        }
        if let Ok(Answer::Certified(bound) | Answer::Infinite(bound) | Answer::Undecided(Ok(bound))) = &finding.answer {
            self.theorems.push(Theorem::of(task, bound));
            if self.hints.is_empty() {
                self.hints = hints(text, bound);
            }
        }
    }
}

fn named(task: &Task, words: &str) -> String {
    printable(&task.name.iter().map(|name| format!("{name}: ")).collect::<String>()) + words
}

impl Remark {
    fn of(diagnostic: &Diagnostic, severity: Severity, text: &str, file: &str) -> Self {
        let excerpt = diagnostic.excerpt.as_ref().and_then(|excerpt| excerpt.span_in(file));
        let message = diagnostic.message.strip_prefix(&format!("{file}: ")).unwrap_or(&diagnostic.message);
        let lines: Vec<_> =
            [message].into_iter().chain(diagnostic.notes.iter().map(String::as_str)).map(printable).collect();
        let span = excerpt.or(diagnostic.mark.clone()).unwrap_or_else(|| rest_of_line(text, 0));
        Remark { span, severity, message: lines.join("\n"), edit: None }
    }
}

impl Theorem {
    pub fn of(task: &Task, bound: &Bound) -> Self {
        let lines = theorem::bounds(bound.certified.theorem())
            .into_iter()
            .chain(verdict::elsewhere(bound))
            .chain(verdict::values(bound));
        let caveat = (!bound.possible_faults.is_empty()).then(|| "a run may fault".into());
        let label = lines
            .chain(caveat)
            .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
            .collect::<Vec<_>>()
            .join("; ");
        let details: Vec<_> = verdict::statement(bound).iter().map(|line| printable(line)).collect();
        // A bound by cases starts on the line after its sign.
        let label =
            ["≤", "≥", "="].iter().fold(printable(&label), |label, sign| label.replace(&format!("{sign};"), sign));
        Theorem { label: named(task, &label), details: named(task, &details.join("\n")) }
    }
}

fn hints(text: &str, bound: &Bound) -> Vec<Hint> {
    let Ok(evidence) = Evidence::check("", bound.certified.certificate().clone()) else { return Vec::new() };
    let (principal, names) = (evidence.principal(), evidence.doubtful_names());
    let hint = |Annotation { span, label, content }| {
        let head = head(text, span.start);
        let (words, edit) = match content {
            Content::Words(words) => (words, None),
            Content::Formula(bound, goal) => {
                let is_statable = goal.is_own_cost()
                    || label == "invariant" && (goal.mode == Mode::Value || !evidence.theorem().query().is_signed());
                let edit = is_statable.then(|| Edit::stating(text, &head, &bound)).flatten();
                (plain(&bound) + &goal.words().map(|words| format!(" {words}")).unwrap_or_default(), edit)
            }
        };
        Hint { head, label: printable(&names.spell(&format!("{label}: {words}"))), edit }
    };
    // The places are those of this text only if the certificate's original gives its program.
    let annotations = annotations(principal).ok().filter(|_| principal.written_text() == text);
    annotations.into_iter().flatten().map(hint).collect()
}
