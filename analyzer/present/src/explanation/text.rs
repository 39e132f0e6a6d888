//! An explanation as plain text.

use super::annotation::RowKind;
use super::argument::Argument;
use super::whole::{ANNOTATION_KEY, ARGUMENT_KEY, Explanation, method};
use crate::evidence::Evidence;
use crate::limit::{TooLarge, within_limits};
use crate::theorem;

fn indented(depth: usize, text: &str) -> String {
    format!("{}{text}", "  ".repeat(depth))
}

/// Prose, one sentence to a line.
fn sentences(prose: &str) -> impl Iterator<Item = String> {
    prose.split_inclusive(". ").map(|sentence| indented(1, sentence.trim_end()))
}

impl Argument {
    /// The statement and its cases, as lines that are indented by their depth.
    pub fn lines(&self) -> Vec<(usize, String)> {
        let mut lines: Vec<_> = self.given.iter().map(|given| (0, format!("given {given}"))).collect();
        lines.push((0, self.inequality.clone()));
        for case in &self.cases {
            match &case.lines[..] {
                [only] => lines.push((case.depth + 1, format!("{}: {only}", case.heading))),
                several => {
                    lines.push((case.depth + 1, case.heading.clone()));
                    lines.extend(several.iter().map(|line| (case.depth + 2, line.clone())));
                }
            }
        }
        lines
    }
}

/// The theorem and its proof, line by line.
pub fn text(evidence: &Evidence) -> Result<Vec<String>, TooLarge> {
    let mut lines = vec![format!("{}: accepted by the checker", evidence.name())];
    lines.extend(statement(evidence, "Theorem"));
    lines.extend(theorem::at_stores(evidence.theorem()).iter().map(|line| indented(2, line)));
    lines.extend(evidence.provisos().iter().map(|proviso| indented(1, proviso)));
    lines.extend(theorem::translation_caveat(evidence.certificate()).map(|caveat| indented(1, &caveat)));
    lines.extend(evidence.warnings().iter().map(|warning| indented(1, &format!("Warning: {warning}."))));
    lines.extend(within_limits(|| Explanation::new(evidence))?.lines(evidence));
    let kind = if evidence.theorem().query().is_signed() { "Part" } else { "Moment" };
    for (number, premise) in (1..).zip(evidence.premises()) {
        lines.extend(statement(premise, &format!("{kind} {number}")));
        lines.extend(within_limits(|| Explanation::new(premise))?.lines(premise));
    }
    Ok(lines.iter().map(|line| evidence.doubtful_names().spell(line)).collect())
}

fn heading(title: &str) -> [String; 2] {
    [String::new(), title.into()]
}

fn statement(evidence: &Evidence, title: &str) -> Vec<String> {
    let mut lines = Vec::from(heading(title));
    lines.extend(sentences(theorem::scope(evidence.theorem())));
    lines.extend(theorem::bounds(evidence.theorem()).iter().map(|bound| indented(2, bound)));
    lines
}

impl Explanation {
    fn lines(&self, evidence: &Evidence) -> Vec<String> {
        let mut lines = Vec::from(heading("Annotated program"));
        lines.extend(method(evidence).map(|method| indented(1, &method)));
        lines.extend(sentences(ANNOTATION_KEY));
        if self.threads.len() > 1 {
            lines.extend(self.threads.iter().map(|thread| indented(1, thread)));
        }
        lines.push(String::new());
        for row in &self.rows {
            let number = if let RowKind::Code(number) = row.kind { number.to_string() } else { String::new() };
            lines.push(format!("{number:>5} | {}", indented(row.depth, &row.text)));
        }

        lines.extend(heading("Inequalities"));
        lines.extend(sentences(ARGUMENT_KEY));
        lines.extend(self.omitted().map(|omitted| indented(1, &omitted)));
        for section in self.sections.iter().filter(|section| !section.arguments.is_empty()) {
            lines.extend(heading(&section.title));
            for argument in &section.arguments {
                lines.push(indented(1, &argument.title));
                lines.extend(argument.lines().iter().map(|(depth, line)| indented(depth + 2, line)));
            }
        }
        if !self.definitions.is_empty() {
            lines.extend(heading("Named terms"));
            lines.extend(self.definitions.iter().map(|definition| indented(1, definition)));
        }
        lines
    }
}
