//! Errors and warnings, drawn on the source where they have a place.

use crate::terminal::escape::printable;
use crate::terminal::status::Status;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt::Display;
use tickproof_certificate::limits::Limit;
use tickproof_certificate::syntax::{Problem, Span, SyntaxError};
use tickproof_checker::{CheckError, Reason};

/// A range of a named text.
#[derive(Clone, Debug)]
pub struct Excerpt {
    name: String,
    text: String,
    span: Span,
}

impl Excerpt {
    /// Marks the first line of `span`: a loop is known by its head.
    pub fn new(name: &str, text: &str, span: Span) -> Self {
        let span = if text.get(span.clone()).is_some() { span } else { text.len()..text.len() };
        let first_line = text[span.clone()].split(['\n', '\r']).next().unwrap_or_default();
        // The renderer knows no line that ends in a lone CR. Swapping it for LF moves no offset.
        let text = text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n");
        Excerpt { name: name.into(), text, span: span.start..span.start + first_line.len() }
    }

    /// Its bytes, if it is of the text with this name.
    pub fn span_in(&self, name: &str) -> Option<Span> {
        (self.name == name).then(|| self.span.clone())
    }

    /// The line and column at which it starts, counted from 1.
    pub fn position(&self) -> (usize, usize) {
        let mut lines = self.text[..self.span.start].split('\n');
        (lines.clone().count(), lines.next_back().map_or(0, |line| line.chars().count()) + 1)
    }
}

/// A message for the user.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub message: String,
    pub excerpt: Option<Box<Excerpt>>,
    pub notes: Vec<String>,
    /// The bytes that an editor marks, where a terminal shows no excerpt.
    pub mark: Option<Span>,
}

impl Diagnostic {
    pub fn new(message: impl Display) -> Self {
        Diagnostic { message: message.to_string(), excerpt: None, notes: Vec::new(), mark: None }
    }

    pub fn on(self, excerpt: Excerpt) -> Self {
        Diagnostic { excerpt: Some(excerpt.into()), ..self }
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.notes.push(note.to_string());
        self
    }

    pub fn exits(self, status: Status) -> Fault {
        Fault { status, diagnostic: self.into() }
    }

    /// The drawing, in colour; the console strips that where it is not wanted.
    pub fn render(&self, level: Level) -> String {
        let mut group = Group::with_title(level.primary_title(printable(&self.message)));
        if let Some(excerpt) = &self.excerpt {
            let mark = AnnotationKind::Primary.span(excerpt.span.clone());
            let text = excerpt.text.replace(|c| ('\u{80}'..='\u{9f}').contains(&c), "¿");
            group = group.element(Snippet::source(text).path(printable(&excerpt.name)).annotation(mark));
        }
        let notes = self.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        Renderer::styled().render(&[group.elements(notes)])
    }
}

/// What stopped a command, or its work on one file.
#[derive(Clone, Debug)]
pub struct Fault {
    pub status: Status,
    pub diagnostic: Box<Diagnostic>,
}

impl Fault {
    pub fn bad_input(message: impl Display) -> Self {
        Diagnostic::new(message).exits(Status::BadInput)
    }

    pub fn limit(message: impl Display) -> Self {
        Diagnostic::new(message).exits(Status::Limit)
    }

    pub fn internal(message: impl Display) -> Self {
        Diagnostic::new(message)
            .note("this is a bug in Tickproof, and says nothing about the program")
            .exits(Status::Internal)
    }

    pub fn syntax(name: &str, text: &str, error: &SyntaxError) -> Self {
        match error.problem {
            Problem::Limit(Limit::TextSize) => Fault::limit(format!("{name}: {error}")),
            Problem::Limit(_) => Fault::limit(error).on(Excerpt::new(name, text, error.span.clone())),
            _ => Fault::bad_input(error).on(Excerpt::new(name, text, error.span.clone())),
        }
    }

    pub fn rejection(name: &str, error: &CheckError) -> Self {
        match error.reason {
            Reason::Limit(_) => Fault::limit(format!("{name}: the checker reached a limit: {error}")),
            Reason::Syntax { .. } => Fault::bad_input(format!("{name}: {error}")),
            _ => Diagnostic::new(format!("{name}: the checker rejected the certificate: {error}"))
                .exits(Status::Unproved),
        }
    }

    pub fn noting(self, notes: Vec<String>) -> Self {
        notes.into_iter().fold(*self.diagnostic, Diagnostic::note).exits(self.status)
    }

    pub fn on(self, excerpt: Excerpt) -> Self {
        self.diagnostic.on(excerpt).exits(self.status)
    }
}
