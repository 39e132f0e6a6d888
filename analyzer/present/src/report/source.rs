//! The program as its author wrote it, with an invariant above each loop and a summary above each procedure.

use super::html::{Html, element, text};
use super::mathml;
use crate::evidence::Evidence;
use crate::invariants::{Annotation, Content};
use std::collections::BTreeMap;
use tickproof_certificate::syntax::lines;

pub fn listing(evidence: &Evidence, annotations: &[Annotation]) -> Html {
    let written = evidence.written_text();
    let mut by_line: BTreeMap<usize, Vec<&Annotation>> = BTreeMap::new();
    for annotation in annotations {
        let before = written.get(..annotation.span.start).unwrap_or_default();
        by_line.entry(lines(before).count()).or_default().push(annotation);
    }
    let mut rows = Vec::new();
    for (number, line) in (1..).zip(lines(written.trim_end())) {
        let here = by_line.remove(&number).unwrap_or_default();
        let margin = &line[..line.len() - line.trim_start().len()];
        for (index, Annotation { label, content, .. }) in (1..).zip(&here) {
            let ordinal = if here.len() == 1 { String::new() } else { format!(" {index}") };
            rows.push(row("invariant", "", [text(&format!("{margin}{label}{ordinal}: ")), shown(content)].into()));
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

fn shown(content: &Content) -> Html {
    match content {
        Content::Words(words) => text(words),
        Content::Formula(bound, goal) => {
            let purpose = goal.words().map(|words| element("span class=\"purpose\"", text(&format!("  {words}"))));
            [mathml::expression(bound), purpose.unwrap_or_default()].into()
        }
    }
}
