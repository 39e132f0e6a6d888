//! The program as its author wrote it, with one invariant above each loop.

use super::html::{Html, element, text};
use crate::evidence::Evidence;
use crate::formula::Reader;
use crate::invariants::{Invariant, principal_invariants};
use crate::notation::plain;
use std::collections::BTreeMap;
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::lines;
use tickproof_checker::command::rounded;

pub fn listing(evidence: &Evidence) -> Html {
    let written = evidence.written_text();
    let mut reader = Reader::new(evidence);
    let mut loops: Vec<_> = principal_invariants(evidence, &reader).into_iter().collect();
    loops.sort_by_cached_key(|(place, _)| evidence.written_span(*place).start);
    let mut by_line: BTreeMap<usize, Vec<Invariant>> = BTreeMap::new();
    for (place, step) in loops {
        let before = written.get(..evidence.written_span(place).start).unwrap_or_default();
        by_line.entry(lines(before).count()).or_default().push(step);
    }

    let mut rows = Vec::new();
    for (number, line) in (1..).zip(lines(written.trim_end())) {
        let steps = by_line.remove(&number).unwrap_or_default();
        let margin = &line[..line.len() - line.trim_start().len()];
        for (index, step) in (1..).zip(&steps) {
            let label = if steps.len() == 1 { "invariant".into() } else { format!("invariant of loop {index}") };
            rows.push(row("invariant", "", [text(margin), invariant(&label, step, &mut reader)].into()));
        }
        rows.push(row("code", &number.to_string(), text(line)));
    }
    element("div class=\"listing\"", rows.into_iter().collect::<Html>())
}

fn row(class: &str, number: &str, content: Html) -> Html {
    element(
        &format!("div class=\"{class}\""),
        [element("span class=\"number\"", text(number)), element("div", content)],
    )
}

fn invariant(label: &str, invariant: &Invariant, reader: &mut Reader) -> Html {
    let step = match invariant {
        Invariant::Step(step) => step,
        Invariant::Table(words) => return text(&format!("{label}: {words}")),
    };
    let mut written = |term| {
        let exact = plain(&reader.writer.in_full(&reader.term(term))?);
        Some(rounded(&exact).map_or(exact, |rough| format!("≈ {rough}")))
    };
    let Some(pre) = written(&step.pre) else {
        return text(&format!("{label}: too long to show here; see the annotated program"));
    };
    let post = written(&step.post).unwrap_or("what is still to come".into());
    let purpose = match step.mode {
        Mode::Cost if post == "0" => String::new(),
        Mode::Cost => format!("  for its cost plus {post} afterwards"),
        Mode::Value => format!("  for the value of {post} afterwards"),
    };
    [text(&format!("{label}: {pre}")), element("span class=\"purpose\"", text(&purpose))].into()
}
