//! Tables of states, summarised: their rows are for the checker.

use super::formula::Reader;
use super::notation::counted;
use super::values::decimal;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{ProofNode, Row, Rule, Step};
use tickproof_engine::roles::is_reserved;

/// For each loop that a `table` step reaches, words such as `a table of 12 states of x, y, with values from 0 to 4.5`.
pub fn summaries(step: &Step, reader: &Reader) -> Vec<(Place, String)> {
    let listed = step.proofs.first().filter(|_| step.rule == Rule::Table).into_iter().flat_map(|proof| &proof.0);
    let summaries = listed.filter_map(|node| match node {
        ProofNode::Table { place, variables, rows } if !rows.is_empty() => {
            Some((*place, summary(variables, rows, reader)))
        }
        _ => None,
    });
    summaries.collect()
}

fn summary(variables: &[String], rows: &[Row], reader: &Reader) -> String {
    let mut words = format!("a table of {}", counted(rows.len(), "state", "states"));
    let written: Vec<_> = variables.iter().map(String::as_str).filter(|name| !is_reserved(name)).collect();
    if !written.is_empty() {
        words += &format!(" of {}", written.join(", "));
    }
    let values: Option<Vec<f64>> =
        rows.iter().map(|row| Some(reader.term(&row.value).as_constant()?.to_f64())).collect();
    let Some(values) = values else { return words + ", whose values depend on other variables" };
    let [least, most] =
        [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).map(decimal).unwrap_or_default());
    format!("{words}, with values from {least} to {most}")
}
