//! The page that lists an archive's results.

use super::html::{self, Html, element, link, text};
use super::{paragraph, statement};
use crate::notation::state;
use crate::results::{Proved, Row};
use crate::{symbols, theorem};

/// Each row comes with the paths of its report, its program and its certificate.
pub fn index<'r>(rows: impl Iterator<Item = (&'r Row, [String; 3])>) -> String {
    const ADVICE: &str = "This page is not itself evidence: README.md says how to check the certificates again. \
                          Each statement holds on every initial store that it does not exclude.";
    let (mut sections, mut formulas, mut proved_all) = (Vec::new(), String::new(), Vec::new());
    for (row, paths) in rows {
        let content = match &row.result {
            Err(reason) => element("p class=\"warning\"", text(&format!("No theorem: {reason}."))),
            Ok(proved) => {
                let bounds = statement::bounds(proved.evidence.theorem(), "bound");
                formulas += &bounds.words();
                proved_all.push(&proved.evidence);
                let links = paths.iter().zip(["report", "program", "certificate"]);
                let links = links.flat_map(|(path, words)| [link(path, text(words)), text(" ")]);
                [bounds, remarks(proved), element("p class=\"links\"", links.collect::<Html>())].into()
            }
        };
        sections.push(element("section", [element("h2", text(&row.name)), content]));
    }
    let key = [ADVICE].into_iter().chain(symbols::definitions(&formulas)).collect::<Vec<_>>().join(" ");
    let page = html::document("Certified results", [paragraph(&key)].into_iter().chain(sections).collect());
    proved_all.iter().fold(page, |page, evidence| evidence.doubtful_names().spell(&page))
}

fn remarks(Proved { evidence, values }: &Proved) -> Html {
    let theorem = evidence.theorem();
    let worst = (theorem.program().has_adversary() && theorem.upper().is_some())
        .then(|| "This is with the worst choice at each demonic branch.".into());
    let values = values.iter().map(|(_, values)| format!("At {}: {}.", state(&values.store), values.range()));
    let caveat = theorem::translation_caveat(evidence.certificate());
    let warnings = evidence.warnings().into_iter().map(|warning| format!("Warning: {warning}."));
    let lines = worst.into_iter().chain(values).chain(evidence.provisos()).chain(caveat).chain(warnings);
    lines.map(|line| element("div class=\"key\"", text(&line))).collect()
}
