//! The findings of a batch, as a table for a person.

use crate::answers::finding::{Answer, Finding};
use crate::answers::verdict::{Headline, elsewhere, legend, refuted, values};
use crate::terminal::console::printable;
use anstyle::Style;
use std::collections::BTreeMap;
use tickproof_present::growth::Growth;
use tickproof_present::notation::counted;
use tickproof_present::theorem;

use unicode_width::UnicodeWidthStr;

struct Row {
    file: String,
    headline: Headline,
    class: String,
    /// The last column, whose further lines stand under the first.
    details: Vec<String>,
}

/// The summary of a batch.
#[derive(Default)]
pub struct Table {
    rows: Vec<Row>,
    translated: bool,
    /// Whether some rows are a manifest's results, and not files.
    is_named: bool,
}

impl Table {
    pub fn add(&mut self, finding: &Finding) {
        let (class, mut details) = match &finding.answer {
            Ok(Answer::Certified(bound) | Answer::Infinite(bound) | Answer::Undecided(Ok(bound))) => {
                self.translated |= theorem::translation_caveat(bound.certified.certificate()).is_some();
                let theorem = bound.certified.theorem();
                let class = theorem::class(theorem).map(|_| Growth::of(theorem).qualified()).unwrap_or_default();
                let lines = theorem::bounds(theorem).into_iter().chain(elsewhere(bound));
                (class, lines.chain(values(bound)).chain(bound.provisos.clone()).collect())
            }
            Ok(Answer::Refuted(refutation, mended)) => (String::new(), refuted(refutation, mended.as_ref())),
            _ => (String::new(), Vec::new()),
        };
        self.is_named |= finding.result.is_some();
        details.extend(finding.notes.iter().map(|note| printable(note)));
        self.rows.push(Row { file: printable(finding.title()), headline: Headline::of(finding), class, details });
    }

    pub fn render(&self) -> String {
        let (title, one, many) = if self.is_named { ("name", "result", "results") } else { ("file", "file", "files") };
        let width = |title: &str, cell: fn(&Row) -> &str| {
            self.rows.iter().map(|row| cell(row).width()).fold(title.len(), usize::max) + 2
        };
        let file = width(title, |row| &row.file);
        let (result, class) = (width("result", |row| row.headline.words()), width("class", |row| &row.class));
        let bold = Style::new().bold();
        let mut text = format!("{bold}{:file$}{:result$}{:class$}bound{bold:#}\n", title, "result", "class");
        let mut counts = BTreeMap::new();
        for row in &self.rows {
            *counts.entry(row.headline).or_insert(0) += 1;
            let (words, style) = (row.headline.words(), row.headline.style());
            let (after_file, after_words) = (file - row.file.width(), result - words.len());
            let details = row.details.join(&format!("\n{}", " ".repeat(file + result + class)));
            let line = format!("{}{:after_file$}{style}{words}{style:#}{:after_words$}", row.file, "", "");
            text += format!("{line}{:class$}{details}", row.class).trim_end();
            text += "\n";
        }
        let counts: Vec<_> = counts.iter().map(|(headline, count)| format!("{count} {}", headline.words())).collect();
        text += &format!("\n{}: {}\n", counted(self.rows.len(), one, many), counts.join(", "));
        if let Some(legend) = legend(&text) {
            text += &format!("{legend}.\n");
        }
        if self.translated {
            text += "A translated program's theorem is about its .pw text. The translation is not checked.\n";
        }
        text
    }
}
